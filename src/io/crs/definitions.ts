// A system's full definition, as files store it.
import { compareProjections } from './compare.js';
import { crsOfCode } from './crs.js';
import type { Crs } from './crs.js';
import { proj } from './proj.js';
import type { Handle } from './proj.js';
import { Projection } from './projection.js';
import { parse, resolve } from './resolve.js';

/** Null for a code that the registry lacks, or a definition that PROJ cannot read. */
export async function projJsonOf(crs: Crs): Promise<object | null> {
  const system = toWrite(crs);
  const text = system && proj().text('as_projjson', proj().context, system, 0);
  if (!text) return null;
  const json = JSON.parse(text);
  const base = json.base_crs?.name;
  // These codes meant ETRS89 until lately, and PROJ 9.5 does not find them in the new form.
  if (json.id && base === 'EUREF-FIN') {
    const { $schema, ...etrs89 } = Object(await projJsonOf(crsOfCode(4258)));
    return { ...json, $schema, name: json.name.replace(base, 'ETRS89'), base_crs: etrs89 };
  }
  return json;
}

/** On one line: OGC's WKT 1 if that can state the system, and otherwise WKT 2. Null as above. */
export async function wktOf(crs: Crs): Promise<string | null> {
  const system = toWrite(crs);
  if (!system) return null;
  const old = proj().asWkt(system, 'OGC 1');
  const readBack = old && parse(old);
  return readBack && proj().isEquivalent(readBack, system) ? old : proj().asWkt(system, 'OGC 2');
}

/**
 * The registry's entry, unless that has had its datum renamed since the file was made, as EPSG:3067
 * went from ETRS89 to EUREF-FIN. Programs as old as the file would not know the new form for the same.
 */
function toWrite(crs: Crs): Handle | null {
  const entry = resolve(crs);
  const text = crs.stated ?? (crs.id === null ? crs.definition : undefined);
  const own = entry && text && parseAsItIs(text);
  const code = entry && proj().text('get_id_code', entry, 0);
  if (!own || !code || proj().call('get_type', own) !== proj().call('get_type', entry))
    return entry;
  const [p, q] = [own, entry].map((system) => new Projection(system));
  const isRenamed =
    proj().text('get_name', p.datum.handle) !== proj().text('get_name', q.datum.handle) &&
    p.isNorthFirst === q.isNorthFirst &&
    compareProjections(crs.kind, p, q) === 'same';
  const authority = proj().text('get_id_auth_name', entry, 0) as string;
  return isRenamed ? proj().make('alter_id', own, authority, code) : entry;
}

/** PROJ brings WKT up to date if it knows its name or its code, so it is not shown those. */
function parseAsItIs(text: string): Handle | null {
  const [, start, name, rest] =
    /^(\w+\s*\[\s*")([^"]*)(.*),\s*(?:AUTHORITY|ID)\[[^\]]*\]\s*\]$/is.exec(text) ?? [];
  if (!start) return parse(text);
  const system = parse(`${start}unnamed${rest}]`);
  return system && proj().make('alter_name', system, name);
}
