import { FileError, show } from '../../errors.js';
import { isMissing } from './geometry-cell.js';

/** The index of a column of geometries, or those of the x and y columns. */
export type GeometryColumns = [geometry: number] | [x: number, y: number];

const GEOMETRY_NAME =
  /^(the|wk[bt])?(geom|geometry|geo|geog|geography|geojson|e?wk[bt]|shape)(wk[bt]|hex)?$/;
export const LONGITUDE_NAME = /^(decimal)?(lon|lng|long|longitude)$/;
const COORDINATE_NAMES = [
  [LONGITUDE_NAME, /^(decimal)?(lat|latitude)$/],
  [/^(point)?x(coord)?$|^easting$/, /^(point)?y(coord)?$|^northing$/],
];

/** A name without its case, spacing and punctuation, or a unit in brackets. */
export function plainName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[([][^([]*[)\]]\s*$/, '')
    .replace(/[\s_.#-]/g, '');
}

/** The columns of a name: those that match exactly, or else those that differ in case or padding. */
export function findColumns(names: readonly string[], wanted: string): number[] {
  const exact = indicesOf(names, (name) => name === wanted);
  if (exact.length > 0) return exact;
  const fold = (name: string): string => name.trim().normalize().toLowerCase();
  const folded = fold(wanted);
  return indicesOf(names, (name) => fold(name) === folded);
}

/** Every reading of `names` as holding geometry: by what the user asked for, or by the usual names. */
export function geometryCandidates(
  names: readonly string[],
  asked: string | null,
): GeometryColumns[] {
  const pairs = (xs: number[], ys: number[]): GeometryColumns[] =>
    xs.slice(0, 2).flatMap((x) => ys.slice(0, 2).map((y): GeometryColumns => [x, y]));
  if (asked !== null) {
    const whole = findColumns(names, asked);
    const [x, y, more] = asked.split(',');
    if (whole.length > 0 || y === undefined || more !== undefined) return whole.map((i) => [i]);
    return pairs(findColumns(names, x), findColumns(names, y));
  }
  const matching = (pattern: RegExp): number[] =>
    indicesOf(names, (name) => pattern.test(plainName(name)));
  return [
    ...matching(GEOMETRY_NAME).map((i): GeometryColumns => [i]),
    ...COORDINATE_NAMES.flatMap(([x, y]) => pairs(matching(x), matching(y))),
  ];
}

/** A column of geometries wins over coordinates. Two of a kind are for the user to choose between. */
export function chooseGeometry(
  file: string,
  names: readonly string[],
  candidates: GeometryColumns[],
  asked: string | null,
): GeometryColumns {
  const single = candidates.filter((columns) => columns.length === 1);
  const best = single.length > 0 ? single : candidates;
  if (best.length === 1) return best[0];
  if (best.length === 0) {
    const reason =
      asked === null
        ? `no column holds geometries or coordinates. ${listColumns(names)}. Name one, or two as x,y, with --geometry-column`
        : `there is no column ${show(asked)}. ${listColumns(names)}`;
    throw new FileError('MISSING_COLUMN', file, reason);
  }
  const choices = best.map((columns) => show(columns.map((i) => names[i]).join(','))).join(' or ');
  const reason = `the geometry could be in ${choices}. Choose with --geometry-column`;
  throw new FileError('AMBIGUOUS_FILE', file, reason);
}

/** The indices and names of the columns to keep. With `keep` null, those are all but the geometry's. */
export function keptColumns(
  file: string,
  names: readonly string[],
  keep: readonly string[] | null,
  geometry: readonly number[] = [],
): { kept: number[]; columns: readonly string[] } {
  const others = indicesOf(names, (_, i) => geometry.length === 2 || geometry[0] !== i);
  const columns = keep ?? others.map((i) => names[i]).filter(Boolean);
  const kept = columns.map((wanted) => {
    const found = findColumns(names, wanted);
    if (found.length === 1) return found[0];
    if (found.length === 0) throw missingColumn(file, wanted, names);
    throw new FileError(
      'AMBIGUOUS_FILE',
      file,
      `${found.length} columns are named ${show(wanted)}`,
    );
  });
  return { kept, columns };
}

export function missingColumn(
  file: string,
  wanted: string,
  names: readonly string[] | null,
): FileError {
  const reason = `there is no column ${show(wanted)}${names ? `. ${listColumns(names)}` : ''}`;
  return new FileError('MISSING_COLUMN', file, reason);
}

function listColumns(names: readonly string[]): string {
  if (names.length === 0) return 'It has no columns';
  const list = names.slice(0, 30).map((name) => show(name));
  const advice = list.join().includes('\uFFFD') ? ' (not UTF-8, so give --encoding)' : '';
  return `Its columns are ${list.join(', ')}${names.length > 30 ? ', …' : ''}${advice}`;
}

function indicesOf(names: readonly string[], test: (name: string, i: number) => boolean): number[] {
  return names.flatMap((name, i) => (test(name, i) ? [i] : []));
}

/** The point at two cells, each a number or missing. An Error says why there is none. */
export function pointOf(x: unknown, y: unknown): unknown {
  const [a, b] = [x, y].map((value) => {
    if (typeof value === 'bigint') return Number(value);
    if (typeof value !== 'string') return Number.isNaN(value) ? null : (value ?? null);
    return isMissing(value)
      ? null
      : /^\s*[+-]?[\d.]+(e[+-]?\d+)?\s*$/i.test(value)
        ? Number(value)
        : value;
  });
  if (a === null && b === null) return null;
  if (typeof a === 'number' && typeof b === 'number') return { type: 'Point', coordinates: [a, b] };
  return new Error(`expected two coordinates, got ${show(x)} and ${show(y)}`);
}
