// Consecutive rows of one type in GeoArrow's layout. A chunk is plain data, so threads can share it.
import { OptionError, show } from '../../errors.js';
import { HOLE, POINTS, SHELL, isCoordinate } from '../flat.js';
import type { FlatGeometry, PathKind } from '../flat.js';
import { LazyGeometry } from '../lazy.js';
import type { ShapeType } from '../shape-types.js';

/** Item `i` is null if bit `offset + i` is not set, counted from the lowest. */
export interface Validity {
  bits: Uint8Array;
  offset: number;
}

/**
 * Level 0 has the rows, and level `type.depth` the positions. List `i` of a level holds the items of
 * the next from `offsets[level][i]` up to `offsets[level][i + 1]`.
 */
export interface Chunk {
  type: ShapeType;
  offsets: Int32Array[];
  /** By level. Null if nothing there is. */
  validity: (Validity | null)[];
  /** Position `i` is at `stride * i` in each. */
  x: Float64Array;
  y: Float64Array;
  stride: number;
}

export function isNull(validity: Validity | null, index: number): boolean {
  if (validity === null) return false;
  const bit = validity.offset + index;
  return ((validity.bits[bit >> 3] >> (bit & 7)) & 1) === 0;
}

export function columnError(message: string): OptionError {
  return new OptionError('INVALID_ARGUMENT', message);
}

export type Level = 'geomOffsets' | 'partOffsets' | 'ringOffsets';

/** The names of a type's arrays of offsets, outermost first. */
export function levelsOf({ depth, kind }: ShapeType): Level[] {
  if (kind === SHELL && depth === 2) return ['geomOffsets', 'ringOffsets'];
  return (['geomOffsets', 'partOffsets', 'ringOffsets'] as const).slice(0, depth);
}

/** What an inner level lists. The last has no offsets. */
export function itemsOf(level: Level | undefined): string {
  return level?.replace('Offsets', 's') ?? 'positions';
}

/** An array of offsets as it was given, its name for errors, and the size of what it points into. */
export interface GivenOffsets {
  name: string;
  values: ArrayLike<number | bigint>;
  limit: number;
  /** What `limit` counts. */
  items: string;
}

/** Checks the offsets of the lists from `first` up to `end`. */
export function checkOffsets(given: GivenOffsets, first: number, end: number): Int32Array {
  const { name, values, items } = given;
  const limit = Math.min(given.limit, 2 ** 31 - 1);
  // Arrow lets an array with no lists have no offsets.
  if (end === 0) return new Int32Array(1);
  if (values.length <= end) {
    throw columnError(`${name} has ${values.length} values, but ${end} lists need ${end + 1}`);
  }
  let offsets = values as Int32Array;
  if (!(values instanceof Int32Array)) {
    offsets = new Int32Array(end + 1);
    for (let i = first; i <= end; i++) {
      const value = typeof values[i] === 'bigint' ? Number(values[i]) : (values[i] as number);
      offsets[i] = Number.isInteger(value) && value >= 0 && value <= limit ? value : -1;
    }
  }
  for (let i = first, previous = 0; i <= end; previous = offsets[i++]) {
    if (offsets[i] >= previous && offsets[i] <= limit) continue;
    const rule =
      values[i] > limit
        ? `there are only ${limit} ${items}`
        : offsets[i] < 0
          ? 'an offset is a whole number from 0'
          : `the one before it is ${previous}, and offsets never fall`;
    throw columnError(`${name}[${i}] is ${show(values[i])}, but ${rule}`);
  }
  return offsets;
}

/** Checks all the offsets that some rows lead to, outermost first. */
export function checkLevels(levels: GivenOffsets[], rows: number): Int32Array[] {
  let [first, end] = [0, rows];
  return levels.map((given) => {
    const offsets = checkOffsets(given, first, end);
    [first, end] = [offsets[first], offsets[end]];
    return offsets;
  });
}

/** Where the items that come of a row start, in a level. */
export function startOf({ offsets }: Chunk, row: number, level: number = offsets.length): number {
  for (let i = 0; i < level; i++) row = offsets[i][row];
  return row;
}

/** The geometry in a row that is not null. */
export class ChunkRow extends LazyGeometry {
  constructor(
    private readonly chunk: Chunk,
    private readonly row: number,
  ) {
    super();
  }

  appendTo(flat: FlatGeometry): boolean {
    const { chunk, row } = this;
    const { pathCount } = flat;
    if (appendItem(chunk, 0, row, chunk.type.kind, flat)) return true;
    flat.truncate(pathCount);
    return false;
  }

  toGeoJSON(): object {
    return { type: this.chunk.type.name, coordinates: coordinatesOf(this.chunk, 0, this.row) };
  }
}

export function geometryAt(chunk: Chunk, row: number): ChunkRow | null {
  return isNull(chunk.validity[0], row) ? null : new ChunkRow(chunk, row);
}

function appendItem(
  chunk: Chunk,
  level: number,
  index: number,
  kind: PathKind,
  flat: FlatGeometry,
): boolean {
  const { depth } = chunk.type;
  if (level === depth) {
    if (!isEmptyPoint(chunk, index)) return appendPath(chunk, index, index + 1, POINTS, flat);
    return level === 0 || !isNull(chunk.validity[level], index);
  }
  if (isNull(chunk.validity[level], index)) return false;
  const first = chunk.offsets[level][index];
  const end = chunk.offsets[level][index + 1];
  if (level === depth - 1 && kind !== POINTS) return appendPath(chunk, first, end, kind, flat);
  const isPolygon = level === depth - 2 && kind === SHELL;
  const { pathCount } = flat;
  let lacksShell = false;
  for (let i = first; i < end; i++) {
    if (!appendItem(chunk, level + 1, i, isPolygon && i > first ? HOLE : kind, flat)) return false;
    if (i === first) lacksShell = isPolygon && flat.pathCount === pathCount;
  }
  return !lacksShell || flat.pathCount === pathCount;
}

function appendPath(
  chunk: Chunk,
  first: number,
  end: number,
  kind: PathKind,
  flat: FlatGeometry,
): boolean {
  const { x, y, stride } = chunk;
  const validity = chunk.validity[chunk.type.depth];
  const xy = flat.reserve(end - first);
  for (let i = first, at = 2 * flat.vertexCount; i < end; i++, at += 2) {
    xy[at] = x[stride * i];
    xy[at + 1] = y[stride * i];
    if (!isCoordinate(xy[at]) || !isCoordinate(xy[at + 1]) || isNull(validity, i)) return false;
  }
  flat.vertexCount += end - first;
  flat.endPath(kind);
  return true;
}

/** GeoArrow spells an empty point as NaN, NaN. */
function isEmptyPoint({ x, y, stride }: Chunk, index: number): boolean {
  return Number.isNaN(x[stride * index]) && Number.isNaN(y[stride * index]);
}

function coordinatesOf(chunk: Chunk, level: number, index: number): unknown[] | null {
  const { type, offsets, x, y, stride } = chunk;
  if (isNull(chunk.validity[level], index)) return null;
  if (level === type.depth) {
    const isEmpty = type.kind === POINTS && isEmptyPoint(chunk, index);
    return isEmpty ? [] : [x[stride * index], y[stride * index]];
  }
  const items = [];
  for (let i = offsets[level][index]; i < offsets[level][index + 1]; i++) {
    items.push(coordinatesOf(chunk, level + 1, i));
  }
  return items;
}

/** A copy of some rows that holds nothing of the others, to be sent to another thread. */
export function copyRows(chunk: Chunk, first: number, end: number): Chunk {
  const validity = chunk.validity.map((given, level): Validity | null => {
    if (!given) return null;
    const [from, to] = [first, end].map((row) => given.offset + startOf(chunk, row, level));
    return {
      bits: new Uint8Array(given.bits.subarray(from >> 3, (to + 7) >> 3)),
      offset: from & 7,
    };
  });
  const offsets = chunk.offsets.map((all, level) => {
    const from = startOf(chunk, first, level);
    return all.subarray(from, startOf(chunk, end, level) + 1).map((at) => at - all[from]);
  });
  const from = startOf(chunk, first);
  const count = startOf(chunk, end) - from;
  const [x, y] = [chunk.x, chunk.y].map((all) => {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = all[chunk.stride * (from + i)];
    return values;
  });
  return { type: chunk.type, offsets, validity, x, y, stride: 1 };
}
