// The EPSG registry, from lines of fields that `build/generate/epsg.ts` writes.
import loadTable from './epsg-table.cjs';

export interface EpsgSystem {
  /** As PROJ writes it, without any change of datum. */
  definition: string;
  /** The code of the geographic system that it rests on. */
  base: number;
  isNorthFirst: boolean;
}

export interface EpsgDatum {
  /** That of its geographic system. */
  code: number;
  name: string;
  /** Its offset from WGS 84 in metres, as `x,y,z`, or `''`. */
  shift: string;
  needsGrid: boolean;
}

let datums: Map<string | number, EpsgDatum> | undefined;

export function findSystem(code: number): EpsgSystem | null {
  const { systems } = loadTable();
  const start = systems.indexOf(`\n${code}|`) + 1;
  if (start === 0) return null;
  const [, definition, base, order] = systems.slice(start, systems.indexOf('\n', start)).split('|');
  return { definition, base: Number(base), isNorthFirst: order === 'N' };
}

/** By the code or the name of a geographic system, or by the name of its datum. */
export function findDatum(key: string | number): EpsgDatum | undefined {
  if (!datums) {
    datums = new Map();
    for (const line of loadTable().datums.trim().split('\n')) {
      const [code, name, datumName, shift, grid] = line.split('|');
      const own = { code: Number(code), name, shift, needsGrid: grid === 'G' };
      for (const each of [own.code, datumKey(name), datumKey(datumName)])
        if (each !== '' && !datums.has(each)) datums.set(each, own);
    }
  }
  if (typeof key === 'number') return datums.get(key);
  // Newer registries give countries their own names for ETRS89.
  return (
    datums.get(datumKey(key)) ??
    (/^(euref|etrs89)/.test(datumKey(key)) ? datums.get(4258) : undefined)
  );
}

/** What the spellings of a name share, as `D_North_American_1983` and `North American Datum 1983`. */
export function datumKey(name: string): string {
  return name
    .toLowerCase()
    .replace(/^(d|gcs)_|datum|ensemble|[^a-z\d+]/g, '')
    .replace(/19(\d\d)/, '$1')
    .replace('worldgeodeticsystem', 'wgs');
}
