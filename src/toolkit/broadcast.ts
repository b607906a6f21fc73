// Applies an operation over arrays of arguments, by NumPy's rules.
import { GeometryError, OptionError } from '../errors.js';
import type { Geometry as Input } from '../geometry/read.js';
import { GeosError, invalidArgument } from './errors.js';
import type { Geometry } from './class-types.js';
import { readShape } from './read.js';
import type { Shape } from './shape.js';

type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array;
type List = readonly unknown[] | NumberArray;
type Item<T> = T extends readonly (infer E)[] ? E : T extends NumberArray ? number : T;

/** One value, or an array of them, nested to any depth. */
export type Many<T> = T | readonly Many<T>[];
/** Whatever the encoders take as one geometry, or arrays of that. */
export type Geometries = Many<Input>;
export type Numbers = Many<number | NumberArray>;

/** `Result`, in as many arrays as the deepest of `Args`. A null among them may give `Missing`. */
export type Each<Args, Result, Missing = Result> = 0 extends 1 & Args
  ? Args
  : [Extract<Args, List>] extends [never]
    ? Result | (null extends Args ? Missing : never)
    : Each<Item<Args>, Result, Missing>[];

/** One new geometry for each of `Args`. */
export type Made<Args, Result = Geometry> = Each<Args, Result, null>;

/** An argument, with the way to read one item of it. An item that reads as null is missing. */
export interface Operand<T> {
  value: unknown;
  /** The levels of array around the items. */
  depth: number;
  read: (item: unknown, row: number) => T | null;
}

type Operate = (...args: unknown[]) => unknown;

const UNUSED = [undefined];

export function isNumberList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** The levels of array around the first item. */
export function depthOf(value: unknown, isList: typeof isNumberList = Array.isArray): number {
  let depth = 0;
  for (let item = value; isList(item); item = item[0]) {
    if (++depth > 32) throw invalidArgument('An array', 'nested at most 32 deep', value);
  }
  return depth;
}

export function items<T>(value: unknown, read: Operand<T>['read']): Operand<T> {
  return { value, depth: depthOf(value), read };
}

export function shapes(value: unknown): Operand<Shape> {
  return items(value, readShape);
}

/** NaN is a missing number, as in Shapely. */
export function numbers(name: string, value: unknown): Operand<number> {
  const read = (item: unknown): number | null => {
    if (typeof item !== 'number') throw invalidArgument(name, 'a number', item);
    return Number.isNaN(item) ? null : item;
  };
  return { value, depth: depthOf(value, isNumberList), read };
}

/**
 * Runs `operate` on each combination of items, or gives `missing` where one of them is missing.
 * The caller's signature says how deep in arrays the result is.
 */
export function broadcast<Args extends unknown[], Result>(
  operands: { [K in keyof Args]: Operand<Args[K]> },
  missing: Result | null,
  operate: (...args: Args) => Result,
): never {
  const values = operands.map(({ value, depth, read }) => readAll(value, depth, read));
  const depths = operands.map(({ depth }) => depth);
  return walk(values, depths, missing, operate as Operate) as never;
}

/** `broadcast` for the usual case of one geometry argument. */
export function eachShape<Result>(
  geometry: unknown,
  missing: Result | null,
  operate: (shape: Shape) => Result,
): never {
  return broadcast([shapes(geometry)], missing, operate);
}

/** Each item is read once, however many others it is paired with. */
function readAll(
  value: unknown,
  depth: number,
  read: Operand<unknown>['read'],
  row?: number,
): unknown {
  if (depth === 0) return read(value, row ?? 0);
  if (!isNumberList(value)) throw invalidArgument('Each item', 'an array, as the first is', value);
  const results = new Array<unknown>(value.length);
  let i = 0;
  try {
    for (; i < results.length; i++) results[i] = readAll(value[i], depth - 1, read, row ?? i);
  } catch (error) {
    throw row === undefined ? locate(error, i) : error;
  }
  return results;
}

function walk(
  values: unknown[],
  depths: number[],
  missing: unknown,
  operate: Operate,
  isOutermost: boolean = true,
): unknown {
  const depth = Math.max(...depths);
  if (depth === 0) return values.includes(null) ? missing : operate(...values);
  // At this level, a shallower argument is a list of one.
  const lists = values.map((value, k) => (depths[k] === depth ? (value as unknown[]) : [value]));
  const inner = depths.map((own) => Math.min(own, depth - 1));
  const results = new Array<unknown>(commonLength(lists));
  let i = 0;
  try {
    if (depth > 1) {
      for (; i < results.length; i++) {
        const row = lists.map((list) => itemOf(list, i));
        results[i] = walk(row, inner, missing, operate, false);
      }
      return results;
    }
    // The hot loop, spelt out for up to four arguments so that it allocates nothing.
    const [first, second = UNUSED, third = UNUSED, fourth = UNUSED] = lists;
    for (; i < results.length; i++) {
      const a = itemOf(first, i);
      const b = itemOf(second, i);
      const c = itemOf(third, i);
      const d = itemOf(fourth, i);
      const isMissing = a === null || b === null || c === null || d === null;
      results[i] = isMissing ? missing : operate(a, b, c, d);
    }
    return results;
  } catch (error) {
    throw isOutermost ? locate(error, i) : error;
  }
}

function itemOf(list: unknown[], i: number): unknown {
  return list[list.length > 1 ? i : 0];
}

function commonLength(lists: unknown[][]): number {
  let length = 1;
  for (const list of lists) {
    if (list.length === 1) continue;
    if (length !== 1 && length !== list.length) {
      const message = `Arrays of ${length} and ${list.length} items cannot be paired`;
      throw new OptionError('INVALID_ARGUMENT', message);
    }
    length = list.length;
  }
  return length;
}

/** The same error, naming the row that caused it. */
export function locate(error: unknown, row: number): unknown {
  const options = error instanceof Error && error.cause ? { cause: error.cause } : undefined;
  if (error instanceof GeometryError) {
    return new GeometryError(error.code, error.reason, error.place, row, undefined, options);
  }
  if (error instanceof GeosError && error.code === 'GEOS_FAILED') {
    return new GeosError(error.code, error.reason, row, options);
  }
  if (error instanceof OptionError) {
    return new OptionError(error.code, `Row ${row}: ${error.message}`);
  }
  return error;
}
