// A system's full definition, as PROJ holds it and as files store it.
import type { Crs } from './crs.js';
import { proj } from './proj.js';
import type { Handle } from './proj.js';
import { findSystem } from './registry.js';

/** Values of PJ_WKT_TYPE. */
const [WKT2_2019, WKT1_GDAL] = [2, 4];
/** In characters. The longest in the registry has about 10,000. */
const MAX_DEFINITION = 2 ** 18;

/** Null for a code that the registry lacks, or a definition that PROJ cannot read. */
export async function projJsonOf(crs: Crs): Promise<object | null> {
  const system = handleOf(crs);
  const text = system && proj().text('as_projjson', proj().context, system, 0);
  return text ? JSON.parse(text) : null;
}

/** On one line: OGC's WKT 1 if that can state the system, and otherwise WKT 2. Null as above. */
export async function wktOf(crs: Crs): Promise<string | null> {
  const system = handleOf(crs);
  if (!system) return null;
  const write = (form: number): string | null =>
    proj().text('as_wkt', proj().context, system, form, 0)?.replace(/\n */g, '') ?? null;
  const old = write(WKT1_GDAL);
  const readBack = old && proj().make('create', old);
  return readBack && isEquivalent(readBack, system) ? old : write(WKT2_2019);
}

export function handleOf({ id, definition }: Crs): Handle | null {
  if (id && (!definition || findSystem(id))) {
    const [authority, code = ''] = id.split(':');
    return proj().fromRegistry(authority, code);
  }
  if (!definition || definition.length > MAX_DEFINITION) return null;
  const system = proj().make('create', definition.replace(/^\+.*/s, '$& +type=crs'));
  return system && proj().call('is_crs', system) ? system : null;
}

/** Whether two systems, or two datums, differ in nothing that matters to coordinates. */
export function isEquivalent(a: Handle, b: Handle): boolean {
  const PJ_COMP_EQUIVALENT = 1;
  return proj().call('is_equivalent_to_with_ctx', proj().context, a, b, PJ_COMP_EQUIVALENT) === 1;
}
