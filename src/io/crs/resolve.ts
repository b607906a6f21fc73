// Finds what PROJ makes of a declared system.
import type { Crs } from './crs.js';
import { proj } from './proj.js';
import type { Handle } from './proj.js';
import { findSystem, idsNamed } from './registry.js';

/** In characters. The longest in the registry has under 20,000. */
const MAX_DEFINITION = 2 ** 18;

/** The registry's entry if it has one, and otherwise as defined. Null if PROJ cannot read it. */
export function resolve({ id, name, definition }: Crs): Handle | null {
  if (id && (!definition || findSystem(id))) return fromId(id);
  const system = definition ? parse(definition) : null;
  const isEsri = /^(PROJ|GEOG)CS(?![^]*(AXIS|TOWGS84|EXTENSION)\s*\[)/i.test(definition ?? '');
  return (system && isEsri && identify(system, name)) || system;
}

/** Reads a PROJ string, WKT or PROJJSON. */
export function parse(definition: string): Handle | null {
  if (definition.length > MAX_DEFINITION) return null;
  const system = proj().make('create', definition.replace(/^\+.*/s, '$& +type=crs'));
  return system && proj().call('is_crs', system) ? system : null;
}

/**
 * A `.prj` file has no code, and Esri's dialect loses axes, areas of use and more. So a text is taken
 * for the entry of its name, if it says just what that entry would say in the dialect.
 */
function identify(system: Handle, name: string): Handle | undefined {
  for (const id of idsNamed(name)) {
    const entry = fromId(id) as Handle;
    const text = proj().asWkt(entry, 'Esri');
    const written = text && parse(text);
    if (written && proj().isEquivalent(written, system)) return entry;
  }
  return undefined;
}

function fromId(id: string): Handle | null {
  const [authority, code = ''] = id.split(':');
  return proj().fromRegistry(authority, code);
}
