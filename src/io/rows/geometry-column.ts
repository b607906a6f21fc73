// Chooses, once for a file, where a table's geometries are.
import { show } from '../../errors.js';
import type { Origin } from './batch.js';
import {
  LONGITUDE_NAME,
  chooseGeometry,
  geometryCandidates,
  plainName,
} from '../columns/columns.js';
import type { GeometryColumns } from '../columns/columns.js';
import { isMissing, looksLikeGeometry } from '../columns/geometry-cell.js';
import type { Reading } from './options.js';
import { rowAt } from './rows.js';
import type { Source } from './source.js';

export interface InputTable {
  names: readonly string[];
  /** The first values of a column. */
  sample(column: number): unknown[] | Promise<unknown[]>;
  /** Whether those are all its values. */
  isWhole: boolean;
  /** The columns that the file says hold geometries. */
  declared?: number[];
  /** The one of them that it puts first. */
  primary?: number;
}

/** Each costs a pass over the file. */
const MAX_SEARCHES = 8;

/**
 * What the file declares wins, then a column with a usual name, then coordinates, then any column
 * of geometries. The others are named in a warning.
 */
export async function findGeometry(
  source: Pick<Source, 'name' | 'again'>,
  table: InputTable,
  { geometryColumn: asked, warn }: Reading,
): Promise<GeometryColumns> {
  const { names, declared = [], primary } = table;
  const named = geometryCandidates(names, asked);
  if (asked !== null) return chooseGeometry(source.name, names, named, asked);

  const pairs = named.filter((columns) => columns.length === 2);
  const usual = named.filter((columns) => columns.length === 1).map(([i]) => i);
  const filled = [...declared];
  const blank: number[] = [];
  for (const i of declared.length > 0 ? [] : names.keys()) {
    const values = (await table.sample(i)).filter((value) => !isBlank(value));
    if (values.length === 0) blank.push(i);
    else if (values.some(looksLikeGeometry)) filled.push(i);
  }
  // A column that starts empty is searched further, if it could change the choice.
  const rivals = filled.length + pairs.length;
  const doubtful = blank.filter((i) => (rivals > 0 ? usual.includes(i) : usual.length === 0));
  for (const i of table.isWhole || primary !== undefined ? [] : doubtful.slice(0, MAX_SEARCHES)) {
    const isFilled = await holdsGeometry(source, names[i]);
    if (isFilled ?? (/geom|wk[bt]/i.test(names[i]) && !filled.some((k) => usual.includes(k))))
      filled.push(i);
  }

  const singles = (columns: number[]): GeometryColumns[] => columns.map((i) => [i]);
  const ranks = [
    singles(primary === undefined ? declared : [primary]),
    singles(usual.filter((i) => filled.includes(i))),
    pairs,
    singles(filled),
    singles(usual),
  ];
  const best = ranks.find((rank) => rank.length > 0) ?? [];
  const chosen = chooseGeometry(source.name, names, best, null);
  const label = (columns: GeometryColumns): string => show(columns.map((i) => names[i]).join());
  const others = [...singles(filled), ...(declared.length > 0 ? [] : pairs)]
    .map(label)
    .filter((other) => other !== label(chosen));
  if (others.length > 0) {
    warn(
      `${source.name}: the geometry is read from ${label(chosen)}, but could be in ${others.join(' or ')}. Choose with --geometry-column.`,
    );
  }
  return chosen;
}

/** What a choice of columns tells of a file. */
export function describeChoice(
  names: readonly string[],
  [x, y]: GeometryColumns,
): Pick<Origin, 'geometryColumn' | 'degrees'> {
  if (y === undefined) return { geometryColumn: names[x] };
  const degrees = LONGITUDE_NAME.test(plainName(names[x])) ? 'likely' : undefined;
  return { geometryColumn: `${names[x]},${names[y]}`, degrees };
}

function isBlank(value: unknown): boolean {
  return typeof value === 'string' ? isMissing(value) : value === null || value === undefined;
}

/** Reads on to a column's first value. Null for a pipe, which cannot be read ahead. */
async function holdsGeometry(source: Pick<Source, 'again'>, name: string): Promise<boolean | null> {
  const options = { geometryColumn: name, keep: [] };
  const batches = source.again(options);
  if (!batches) return null;
  for await (const batch of batches) {
    for (let i = 0; i < batch.items.length; i++) {
      const { geometry } = rowAt(batch, i, options);
      if (geometry !== null && !(geometry instanceof Error)) return looksLikeGeometry(geometry);
    }
  }
  return false;
}
