// Turns each form of input into a shape. The encoders' readers go first: they hold input to the
// limits and name the place of a fault. They drop types, Z and M, so the shape comes from GEOS.
import { GeometryError } from '../errors.js';
import { FlatGeometry } from '../geometry/flat.js';
import { convert, isConvertible, isJsonText, parseJson } from '../geometry/geojson.js';
import { readGeometry } from '../geometry/read.js';
import { isSerialized } from '../geometry/well-known.js';
import type { Serialized } from '../geometry/well-known.js';
import { readHexWkb, readWkb } from '../geometry/wkb.js';
import { readWkt } from '../geometry/wkt.js';
import { GeosError } from './errors.js';
import { shapeFromGeoJson } from './geojson.js';
import { borrowCopy, call, withObject } from './geos/runtime.js';
import { take } from './geos/transfer.js';
import type { Shape } from './shape.js';
import { unwrap } from './value.js';

/** What we use of a wkx geometry, from any copy of that library. */
interface Wkx {
  srid?: number;
  toWkb(): Uint8Array;
}

const flat = new FlatGeometry();

/** Any geometry that the encoders take. As there, an open ring is closed. */
export function readShape(input: unknown): Shape | null {
  return unwrap(input) ?? (input === null ? null : readForeign(input));
}

function readForeign(input: unknown): Shape | null {
  if (isSerialized(input)) return readSerialized(input, true);
  return isWkx(input) ? shapeFromWkx(input) : shapeFromJson(input, true);
}

function readSerialized(input: Serialized, closeRings: boolean): Shape | null {
  if (isJsonText(input)) return shapeFromJson(input, closeRings);
  const isWkt = typeof input === 'string' && !/^\s*[0\\]/.test(input);
  return isWkt ? shapeFromWkt(input, closeRings) : shapeFromWkb(input, closeRings);
}

export function isBytes(input: unknown): input is ArrayBufferView | ArrayBuffer {
  return ArrayBuffer.isView(input) || input instanceof ArrayBuffer;
}

export function isWkx(input: unknown): input is Wkx {
  return typeof input === 'object' && input !== null && 'toEwkb' in input && 'toWkb' in input;
}

export function shapeFromWkt(text: string, closeRings: boolean): Shape {
  flat.clear();
  readWkt(text, flat);
  const [prefix, srid] = /^\s*(?:SRID\s*=\s*(-?\d+)\s*;)?/i.exec(text) as RegExpExecArray;
  if (srid && Math.abs(Number(srid)) >= 2 ** 31) {
    throw new GeometryError('INVALID_WKT', `the SRID must fit in 32 bits, got ${srid}`);
  }
  // GEOS writes a Z on a collection of which only some members have Z, and then refuses to read it.
  const body = text.slice(prefix.length).replace(/(?<=COLLECTION)\s*Z\b|[\v\f]/gi, ' ');
  const shape = parse('WKT', body, closeRings);
  return srid ? shape.withSrid(Number(srid)) : shape;
}

export function shapeFromWkb(input: Serialized, closeRings: boolean): Shape {
  flat.clear();
  if (typeof input === 'string') {
    readHexWkb(input, flat);
    return parse('WKB', input.trim().replace(/^[\\0]x/i, ''), closeRings);
  }
  const bytes = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : new Uint8Array(input);
  readWkb(bytes, flat);
  return parse('WKB', bytes, closeRings);
}

export function shapeFromWkx(geometry: Wkx): Shape {
  const shape = shapeFromWkb(geometry.toWkb(), true);
  return geometry.srid ? shape.withSrid(geometry.srid) : shape;
}

/** GeoJSON as text, as an object or behind `toGeoJSON()`. A Feature or a record may have none. */
export function shapeFromJson(input: unknown, closeRings: boolean): Shape | null {
  readGeometry(input, flat);
  const object = (isJsonText(input) ? parseJson(input) : input) as object;
  const json = isConvertible(object) ? convert(object) : object;
  return shapeFromGeoJson(json, closeRings, readSerialized);
}

function parse(format: 'WKT' | 'WKB', data: string | Uint8Array, closeRings: boolean): Shape {
  const read = format === 'WKB' && typeof data === 'string' ? 'readHEX' : 'read';
  try {
    return take(
      withObject(`${format}Reader`, { FixStructure: closeRings }, (reader) =>
        borrowCopy(data, (copy) => call(`${format}Reader_${read}`, reader, copy, data.length)),
      ),
    );
  } catch (error) {
    if (!(error instanceof GeosError) || error.code !== 'GEOS_FAILED') throw error;
    throw new GeometryError(`INVALID_${format}`, error.reason);
  }
}
