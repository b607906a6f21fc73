// What `keep: ['*']` reads.
import { show } from '../../errors.js';
import { freeName } from '../columns/names.js';
import type { Origin } from './batch.js';
import type { Reading } from './options.js';
import type { Row } from './records.js';

export const ALL = '*';

/** Every value of a row, in the file's order and under the file's names. */
export interface AllColumns {
  values: Map<string, unknown>;
  /** The one of them whose text is the geometry, which an output with geometries does not need. */
  geometry?: string;
  /** The one that is a Feature's own id, which GeoJSON does not need. */
  id?: string;
}

export function keepsAll(keep: unknown): boolean {
  return Array.isArray(keep) && keep.includes(ALL);
}

export function columnsToRead(keep: Reading['keep']): Pick<Reading, 'keep' | 'keepsAll'> {
  return keepsAll(keep) ? { keep: null, keepsAll: true } : { keep };
}

export function allColumnsOf({ properties, id, geometry }: Row, origin: Origin): AllColumns {
  const all: AllColumns = { values: new Map() };
  const has = (name: string): boolean => Object.hasOwn(properties, name);
  if (id !== undefined && !(has('id') && properties.id === id)) {
    all.id = has('id') ? freeName('feature_id', has) : 'id';
    all.values.set(all.id, id);
  }
  let source = origin.holds === 'geometry' ? origin.geometryColumn : origin.record?.keys.join();
  if (!origin.format && properties.geometry === geometry) source = 'geometry';
  // An object would put the names that are numbers first.
  for (const name of origin.columns ?? Object.keys(properties)) {
    if (name === source && typeof properties[name] !== 'string') continue;
    if (name === source) all.geometry = name;
    all.values.set(name, properties[name]);
  }
  return all;
}

/** All the columns of a text table. One that has no name, or the name of another, gets its own. */
export function wholeHeader(
  file: string,
  names: readonly string[],
  warn: (message: string) => void,
): { kept: number[]; columns: string[] } {
  const [given, used] = [new Set(names), new Set<string>()];
  const columns = names.map((name, i) => {
    const isFree = name !== '' && !used.has(name);
    const own = isFree ? name : freeName(name || `field_${i + 1}`, (each) => given.has(each));
    if (name !== '' && !isFree)
      warn(
        `${file}: column ${i + 1} is kept as ${show(own)}, since another is named ${show(name)}.`,
      );
    given.add(own);
    used.add(own);
    return own;
  });
  return { kept: [...names.keys()], columns };
}
