// Reads and writes WKT, WKB and GeoJSON. A missing geometry gives null.
import { GeometryError, messageOf, show } from '../errors.js';
import { checkChoice, checkFlag, checkKeys, invalidOption } from '../options/check.js';
import { broadcast, eachShape, items, locate } from './broadcast.js';
import type { Each, Geometries, Made, Many } from './broadcast.js';
import type { Geometry } from './class-types.js';
import { pointerOf } from './geos/cache.js';
import { borrow, call, heap, takeString, withObject } from './geos/runtime.js';
import { enumOption, integerOption, onByDefault } from './options.js';
import { isBytes, shapeFromJson, shapeFromWkb, shapeFromWkt } from './read.js';
import type { Shape } from './shape.js';
import { wrap } from './value.js';

type OnInvalid = 'raise' | 'warn' | 'ignore' | 'fix';
type Bytes = Uint8Array | ArrayBuffer;

export interface ReadOptions<Mode extends OnInvalid = OnInvalid> {
  /**
   * `'raise'` (the default) throws. `'warn'` and `'ignore'` give null. `'fix'` closes open rings,
   * and gives null for any other fault.
   */
  onInvalid?: Mode;
}

type Read<Input, Mode> = Made<Input, Mode extends 'raise' ? Geometry : Geometry | null>;

export interface WktOptions {
  /** Decimals to keep, or -1 for all. Default 6. */
  roundingPrecision?: number;
  /** False pads numbers with zeros. */
  trim?: boolean;
  /** The most numbers in a vertex. Default 4. */
  outputDimension?: 2 | 3 | 4;
  /** Writes `POINT (1 2 3)` in place of `POINT Z (1 2 3)`. */
  old3d?: boolean;
}

export interface WkbOptions<Hex extends boolean = boolean> {
  /** Gives a string of hex digits in place of bytes. */
  hex?: Hex;
  /** The most numbers in a vertex. Default 4. */
  outputDimension?: 2 | 3 | 4;
  /** 0 is big-endian. 1 and -1 (the default) are little-endian. */
  byteOrder?: -1 | 0 | 1;
  /** Writes the SRID, if the geometry has one. Needs the extended flavor. */
  includeSrid?: boolean;
  /** How Z and M are flagged: as PostGIS does (`'extended'`, the default) or as ISO does. */
  flavor?: 'extended' | 'iso';
}

/** Reads WKT or EWKT, as text or UTF-8 bytes. */
export function fromWkt<T extends Many<string | Bytes | null>, Mode extends OnInvalid = 'raise'>(
  text: T,
  options: ReadOptions<Mode> = {},
): Read<T, Mode> {
  return readEach(text, options, (item, closeRings) => {
    const value = decoded(item);
    if (typeof value !== 'string') throw wrongForm('WKT as text or bytes', item);
    return shapeFromWkt(value, closeRings);
  });
}

/** Reads WKB or EWKB, as bytes or in hex. */
export function fromWkb<T extends Many<string | Bytes | null>, Mode extends OnInvalid = 'raise'>(
  data: T,
  options: ReadOptions<Mode> = {},
): Read<T, Mode> {
  return readEach(data, options, (item, closeRings) => {
    if (typeof item !== 'string' && !isBytes(item)) throw wrongForm('WKB as bytes or hex', item);
    // Bytes of WKB start with 0 or 1, and those of its hex with the character "0".
    const isHex = item instanceof Uint8Array && item[0] === 0x30;
    return shapeFromWkb(isHex ? (decoded(item) as string) : item, closeRings);
  });
}

/**
 * Reads GeoJSON, as text, UTF-8 bytes or an object. A Feature gives its geometry, and a
 * FeatureCollection gives one GeometryCollection.
 */
export function fromGeojson<T extends Geometries, Mode extends OnInvalid = 'raise'>(
  json: T,
  options: ReadOptions<Mode> = {},
): Read<T, Mode> {
  return readEach(json, options, (item, closeRings) => {
    const value = decoded(item);
    if (typeof value === 'string' && !/^\s*\{/.test(value)) {
      throw new GeometryError('INVALID_GEOJSON', `expected a JSON object, got ${show(value)}`);
    }
    return shapeFromJson(value, closeRings);
  });
}

/** @internal */
export function wrongForm(expected: string, got: unknown): GeometryError {
  return new GeometryError('NOT_A_GEOMETRY', `expected ${expected}, got ${show(got)}`);
}

function decoded(item: unknown): unknown {
  return isBytes(item) ? new TextDecoder().decode(item as Bytes) : item;
}

function readEach(
  input: unknown,
  options: ReadOptions,
  parse: (item: unknown, closeRings: boolean) => Shape | null,
): never {
  checkKeys(options, ['onInvalid']);
  const mode = checkChoice('onInvalid', options.onInvalid, ['raise', 'warn', 'ignore', 'fix']);
  const read = (item: unknown, row: number): Shape | null => {
    try {
      return item === null ? null : parse(item, mode === 'fix');
    } catch (error) {
      if (mode === 'raise' || !(error instanceof GeometryError)) throw error;
      if (mode === 'warn') console.warn(`${messageOf(locate(error, row))}. It is read as null.`);
      return null;
    }
  };
  return broadcast([items(input, read)], null, (shape) => wrap(shape));
}

export function toWkt<G extends Geometries>(
  geometry: G,
  options: WktOptions = {},
): Each<G, string, null> {
  checkKeys(options, ['roundingPrecision', 'trim', 'outputDimension', 'old3d']);
  const settings = {
    RoundingPrecision: integerOption('roundingPrecision', options.roundingPrecision, 6, [-1, 50]),
    Trim: onByDefault('trim', options.trim),
    OutputDimension: checkChoice('outputDimension', options.outputDimension, [4, 3, 2]),
    Old3D: checkFlag('old3d', options.old3d),
  };
  const { RoundingPrecision: decimals, Trim: isTrimmed } = settings;
  const mend = isTrimmed && (decimals === 2 || decimals === 3) ? fractionMender(decimals) : null;
  return withObject('WKTWriter', settings, (writer) => {
    const write = (shape: Shape): string =>
      takeString(call('WKTWriter_write', writer, pointerOf(shape)));
    return eachShape(geometry, null, (shape) => {
      if (!mend) return write(shape);
      call('WKTWriter_setRoundingPrecision', writer, -1);
      const exact = write(shape);
      call('WKTWriter_setRoundingPrecision', writer, decimals);
      return mend(write(shape), exact);
    });
  });
}

/**
 * Asked for fewer than four decimals, GEOS 3.13.0 cuts a number below 1 to a single digit, so that
 * 0.333 becomes 0.3. The function returned rounds those again, from the same text in full.
 */
function fractionMender(decimals: number): (rounded: string, exact: string) => string {
  const numbers = /-?\d[\d.e+-]*/g;
  const rounding = { maximumFractionDigits: decimals, roundingMode: 'halfEven' } as const;
  const { format } = new Intl.NumberFormat('en-US', rounding);
  return (rounded, exact) => {
    const values = exact.matchAll(numbers);
    return rounded.replace(numbers, (token) => {
      const value = Number(values.next().value);
      return Math.abs(value) < 1 && Math.abs(value) >= 10 ** (1 - decimals) ? format(value) : token;
    });
  };
}

/** WKB has no LinearRing, so that is written as a LineString. */
export function toWkb<G extends Geometries, Hex extends boolean = false>(
  geometry: G,
  options: WkbOptions<Hex> = {},
): Each<G, Hex extends true ? string : Uint8Array, null> {
  checkKeys(options, ['hex', 'outputDimension', 'byteOrder', 'includeSrid', 'flavor']);
  const hex = checkFlag('hex', options.hex);
  const settings = {
    OutputDimension: checkChoice('outputDimension', options.outputDimension, [4, 3, 2]),
    ByteOrder: checkChoice('byteOrder', options.byteOrder, [-1, 0, 1]) !== 0,
    IncludeSRID: checkFlag('includeSrid', options.includeSrid),
    Flavor: enumOption('flavor', options.flavor, { extended: 1, iso: 2 }),
  };
  if (settings.IncludeSRID && settings.Flavor === 2) {
    throw invalidOption('includeSrid', 'false with the flavor "iso"', true);
  }
  return withObject('WKBWriter', settings, (writer) =>
    eachShape(geometry, null, (shape) => {
      const bytes = writeWkb(hex ? 'WKBWriter_writeHEX' : 'WKBWriter_write', writer, shape);
      return hex ? new TextDecoder().decode(bytes) : bytes;
    }),
  );
}

function writeWkb(name: string, writer: number, shape: Shape): Uint8Array {
  const pointer = pointerOf(shape);
  return borrow(4, (size) => {
    const start = call(name, writer, pointer, size);
    try {
      return heap().HEAPU8.slice(start, start + heap().HEAPU32[size / 4]);
    } finally {
      heap()._free(start);
    }
  });
}

/** GeoJSON text, on one line unless `indent` is given. For an object, use `mapping`. */
export function toGeojson<G extends Geometries>(
  geometry: G,
  options: { indent?: number | null } = {},
): Each<G, string, null> {
  checkKeys(options, ['indent']);
  const isCompact = options.indent === undefined || options.indent === null;
  const indent = isCompact ? -1 : integerOption('indent', options.indent, 0, [0, 100]);
  return withObject('GeoJSONWriter', {}, (writer) =>
    eachShape(geometry, null, (shape) =>
      takeString(call('GeoJSONWriter_writeGeometry', writer, pointerOf(shape), indent)),
    ),
  );
}
