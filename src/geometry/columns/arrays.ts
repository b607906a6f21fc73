// GeoArrow's arrays, given as they are.
import { show } from '../../errors.js';
import { SHAPE_TYPES, typeOfEncoding } from '../shape-types.js';
import { checkLevels, columnError, itemsOf, levelsOf } from './chunk.js';
import type { Chunk, Level, Validity } from './chunk.js';
import type { ChunkRun } from './column.js';

export type NativeEncoding =
  'point' | 'linestring' | 'polygon' | 'multipoint' | 'multilinestring' | 'multipolygon';

type Numbers = Float64Array | Float32Array | readonly number[];
type Offsets = ArrayLike<number> | BigInt64Array;

/** Geometries of one type. Each array of offsets has one more value than there are lists. */
export interface GeometryArrays {
  encoding: NativeEncoding;
  /** x0, y0, x1, y1, …, or an array for each axis. */
  coordinates: Numbers | { x: Numbers; y: Numbers };
  /** The numbers in an interleaved position: 2 by default, 3 with Z or M, and 4 with both. */
  dimensions?: 2 | 3 | 4;
  /** Where each row starts in the next of these, or in the positions. Points have none. */
  geomOffsets?: Offsets;
  /** Where each line of a multilinestring starts, or each polygon of a multipolygon. */
  partOffsets?: Offsets;
  /** Where each ring starts. */
  ringOffsets?: Offsets;
  /** A bit for each row, lowest first, which is 0 for no geometry. */
  validity?: Uint8Array | null;
  /** The bit of the first row, 0 by default. */
  validityOffset?: number;
}

const KEYS = ['encoding', 'coordinates', 'dimensions', 'validity', 'validityOffset'];

/** Errors put `prefix` before the name of an array. */
export function runOfArrays(arrays: GeometryArrays, prefix: string = ''): ChunkRun {
  const { encoding } = arrays;
  const type = typeOfEncoding(encoding);
  if (!type) {
    const known = SHAPE_TYPES.map(({ name }) => name.toLowerCase()).join(', ');
    throw columnError(`${prefix}encoding must be one of ${known}, got ${show(encoding)}`);
  }
  const names = levelsOf(type);
  for (const [key, value] of Object.entries(arrays)) {
    if (value === undefined || KEYS.includes(key) || names.includes(key as Level)) continue;
    const known = [...KEYS, ...names].join(', ');
    throw columnError(`${prefix}${key} is no part of a ${encoding} column, which has ${known}`);
  }
  const lists = names.map((name) => checkArray(arrays[name], prefix + name));
  const { count, ...positions } = positionsOf(arrays, prefix);
  const sizes = [...lists.map(({ length }) => Math.max(length - 1, 0)), count];
  const levels = lists.map((values, i) => ({
    name: prefix + names[i],
    values,
    limit: sizes[i + 1],
    items: itemsOf(names[i + 1]),
  }));
  const [length] = sizes;
  const validity = [validityOf(arrays, length, prefix), ...names.map(() => null)];
  const chunk = { type, offsets: checkLevels(levels, length), validity, ...positions };
  return { length, chunk, first: 0 };
}

function checkArray(value: unknown, name: string): ArrayLike<number> {
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value)) {
    return value as ArrayLike<number>;
  }
  throw columnError(`${name} must be an array of numbers, got ${show(value)}`);
}

function doublesOf(value: unknown, name: string): Float64Array {
  if (value instanceof Float64Array) return value;
  return Float64Array.from(checkArray(value, name), (number, i) => {
    if (typeof number === 'number') return number;
    throw columnError(`${name}[${i}] must be a number, got ${show(number)}`);
  });
}

function positionsOf(
  { coordinates, dimensions: stride = 2 }: GeometryArrays,
  prefix: string,
): Pick<Chunk, 'x' | 'y' | 'stride'> & { count: number } {
  const name = `${prefix}coordinates`;
  if (![2, 3, 4].includes(stride)) {
    throw columnError(`${prefix}dimensions must be 2, 3 or 4, got ${show(stride)}`);
  }
  if ('x' in Object(coordinates)) {
    const [x, y] = ['x', 'y'].map((axis) =>
      doublesOf(Object(coordinates)[axis], `${name}.${axis}`),
    );
    if (x.length === y.length) return { x, y, stride: 1, count: x.length };
    throw columnError(`${name}.x has ${x.length} numbers, but ${name}.y has ${y.length}`);
  }
  const x = doublesOf(coordinates, name);
  if (x.length % stride === 0) return { x, y: x.subarray(1), stride, count: x.length / stride };
  throw columnError(`${name} has ${x.length} numbers, but each position needs ${stride}`);
}

function validityOf(arrays: GeometryArrays, rows: number, prefix: string): Validity | null {
  const { validity: bits = null, validityOffset: offset = 0 } = arrays;
  if (bits === null) return null;
  if (!Number.isInteger(offset) || offset < 0) {
    throw columnError(`${prefix}validityOffset must be a whole number from 0, got ${show(offset)}`);
  }
  if (!(bits instanceof Uint8Array)) {
    throw columnError(`${prefix}validity must be a Uint8Array of bits, got ${show(bits)}`);
  }
  const needed = Math.ceil((offset + rows) / 8);
  // Arrow gives a column with no nulls an empty bitmap.
  if (bits.length === 0) return null;
  if (bits.length >= needed) return { bits, offset };
  throw columnError(`${prefix}validity has ${bits.length} bytes, but ${rows} rows need ${needed}`);
}
