// The systems of EPSG and Esri, from lines of fields that `build/generate/registry.ts` writes:
// the id, the definition, flags, and the keys of its names.
import generated from './generated.cjs';

export interface RegisteredSystem {
  /** As a PROJ string, which may leave out the datum. */
  definition: string;
  isNorthFirst: boolean;
  /** Whether it counts 400 to a circle, as old French systems do. A PROJ string cannot say so. */
  isInGrads: boolean;
}

/** `id` is such as `EPSG:4326` or `ESRI:54009`. */
export function findSystem(id: string): RegisteredSystem | null {
  const table = generated.registry();
  const start = table.indexOf(`\n${id}|`) + 1;
  if (start === 0) return null;
  const [, definition, flags] = table.slice(start, table.indexOf('\n', start)).split('|');
  return { definition, isNorthFirst: flags.includes('N'), isInGrads: flags.includes('G') };
}

/** The ids of the systems that have a name, in any spelling, with the deprecated last. */
export function idsNamed(name: string): string[] {
  const [table, key] = [generated.registry(), nameKey(name)];
  const ids: string[] = [];
  for (let at = 0; key !== '' && (at = table.indexOf(`|${key}|`, at + 1)) > 0; ) {
    const start = table.lastIndexOf('\n', at) + 1;
    ids.push(table.slice(start, table.indexOf('|', start)));
  }
  return ids;
}

/** What the spellings of a name share, as `GCS_ATF_Paris` and `ATF (Paris)`. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/^gcs_|[^a-z\d]/g, '');
}
