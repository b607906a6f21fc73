import { GeometryError, messageOf, show } from '../errors.js';
import { LIMITS } from '../limits.js';
import { HOLE, HOLE_WITHOUT_SHELL, LINE, POINTS, SHELL } from './flat.js';
import { checkDepth, coordinateError, isCoordinate } from './flat.js';
import type { FlatGeometry, PathKind } from './flat.js';
import { scanGeometry } from './geojson-text.js';
import { LazyGeometry } from './lazy.js';
import { isSerialized, readWellKnown } from './well-known.js';

export type Convertible = { toGeoJSON(): unknown };

/** The member in which each type of GeoJSON object, but for a Feature, has its content. */
const CONTENT = new Map<unknown, string>([
  ['Point', 'coordinates'],
  ['LineString', 'coordinates'],
  ['Polygon', 'coordinates'],
  ['MultiPoint', 'coordinates'],
  ['MultiLineString', 'coordinates'],
  ['MultiPolygon', 'coordinates'],
  ['GeometryCollection', 'geometries'],
  ['FeatureCollection', 'features'],
]);

/** Members of collections seen in the current geometry. Objects can be shared, or form a cycle. */
let memberCount = 0;

/** Reads a GeoJSON geometry, Feature or FeatureCollection, or a record. */
export function readGeoJson(value: unknown, flat: FlatGeometry): void {
  memberCount = 0;
  readObject(value, flat, 0);
}

/**
 * Whether an object stands for its `geometry`, as a Feature does. A record's `type` may be anything,
 * even "Polygon", so only GeoJSON that has content of its own is not one.
 */
export function isRecord(object: object): object is { geometry: unknown } {
  if (!('geometry' in object)) return false;
  const members = object as Record<string, unknown>;
  const content = CONTENT.get(members.type);
  return content === undefined || !Array.isArray(members[content]);
}

export function isJsonText(input: unknown): input is `{${string}` {
  return typeof input === 'string' && /^\s*\{/.test(input);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ' '));
  } catch (error) {
    throw new GeometryError('INVALID_GEOJSON', `the text is not JSON: ${messageOf(error)}`);
  }
}

export function isConvertible(input: object): input is Convertible {
  return typeof (input as Convertible).toGeoJSON === 'function';
}

export function convert(input: Convertible): unknown {
  try {
    return input.toGeoJSON();
  } catch (cause) {
    const reason = `toGeoJSON() failed: ${messageOf(cause)}`;
    throw new GeometryError('INVALID_GEOJSON', reason, '', 0, undefined, { cause });
  }
}

function readObject(value: unknown, flat: FlatGeometry, depth: number): void {
  if (typeof value !== 'object' || value === null) throw expected('a GeoJSON object', value);
  const object = value as Record<string, unknown>;
  const { type } = object;
  if (type === undefined && isConvertible(value)) {
    if (value instanceof LazyGeometry) {
      if (!value.appendTo(flat)) readObject(value.toGeoJSON(), flat, depth);
      return;
    }
    checkDepth(depth + 1, '');
    return readObject(convert(value), flat, depth + 1);
  }
  let key = 'coordinates';
  try {
    switch (isRecord(object) ? 'Feature' : type) {
      case 'Point':
        readPoint(object.coordinates, flat);
        return;
      case 'LineString':
        readPath(object.coordinates, flat, LINE);
        return;
      case 'Polygon':
        return readPolygon(object.coordinates, flat);
      case 'MultiPoint':
        return readEach(object.coordinates, flat, readPoint);
      case 'MultiLineString':
        return readEach(object.coordinates, flat, readLine);
      case 'MultiPolygon':
        return readEach(object.coordinates, flat, readPolygon);
      case 'Feature':
        key = 'geometry';
        return readFeature(object, flat, depth);
      case 'GeometryCollection':
      case 'FeatureCollection':
        key = type === 'FeatureCollection' ? 'features' : 'geometries';
        return readMembers(object[key], flat, depth + 1);
      default:
        key = 'type';
        throw expected('a GeoJSON type such as "Point" or "Feature"', type);
    }
  } catch (error) {
    throw within(key, error);
  }
}

function readFeature(feature: Record<string, unknown>, flat: FlatGeometry, depth: number): void {
  let { geometry } = feature;
  if (isJsonText(geometry)) {
    if (scanGeometry(geometry, flat)) return;
    geometry = parseJson(geometry);
  }
  if (geometry === null) return;
  if (isSerialized(geometry)) return readWellKnown(geometry, flat);
  if (typeof geometry !== 'object') throw expected('WKT, WKB, GeoJSON or null', geometry);
  if (feature.type === 'Feature' && (geometry as typeof feature).type === 'Feature') {
    throw expected('a geometry', 'Feature');
  }
  // A record may hold a Feature, and so itself.
  const inner = isRecord(geometry) ? depth + 1 : depth;
  checkDepth(inner, '');
  readObject(geometry, flat, inner);
}

function readMembers(members: unknown, flat: FlatGeometry, depth: number): void {
  readEach(members, flat, (member) => {
    checkDepth(depth, '');
    if (++memberCount > LIMITS.verticesPerGeometry) {
      const reason = `the geometry has more than ${LIMITS.verticesPerGeometry} members`;
      throw new GeometryError('TOO_MANY_VERTICES', reason);
    }
    if (member !== null) readObject(member, flat, depth);
  });
}

function readEach(
  items: unknown,
  flat: FlatGeometry,
  read: (item: unknown, flat: FlatGeometry) => void,
): void {
  if (!Array.isArray(items)) throw expected('an array', items);
  let i = 0;
  try {
    for (; i < items.length; i++) read(items[i], flat);
  } catch (error) {
    throw within(`[${i}]`, error);
  }
}

function readPolygon(rings: unknown, flat: FlatGeometry): void {
  if (!Array.isArray(rings)) throw expected('an array of rings', rings);
  let i = 0;
  try {
    const hasShell = rings.length > 0 && readPath(rings[0], flat, SHELL);
    for (i = 1; i < rings.length; i++) {
      if (readPath(rings[i], flat, HOLE) && !hasShell) {
        throw new GeometryError('INVALID_GEOJSON', HOLE_WITHOUT_SHELL);
      }
    }
  } catch (error) {
    throw within(`[${i}]`, error);
  }
}

function readLine(positions: unknown, flat: FlatGeometry): void {
  readPath(positions, flat, LINE);
}

function readPoint(position: unknown, flat: FlatGeometry): void {
  if (Array.isArray(position) && position.length === 0) return;
  if (!copyPosition(position, flat.reserve(1), 2 * flat.vertexCount)) {
    throw positionError(position, '');
  }
  flat.vertexCount++;
  flat.endPath(POINTS);
}

function readPath(positions: unknown, flat: FlatGeometry, kind: PathKind): boolean {
  if (!Array.isArray(positions)) throw expected('an array of positions', positions);
  const count = positions.length;
  const xy = flat.reserve(count);
  for (let i = 0, at = 2 * flat.vertexCount; i < count; i++, at += 2) {
    if (!copyPosition(positions[i], xy, at)) throw positionError(positions[i], `[${i}]`);
  }
  flat.vertexCount += count;
  return flat.endPath(kind);
}

function copyPosition(position: unknown, xy: Float64Array, at: number): boolean {
  if (position === null || position === undefined) return false;
  const x = (position as unknown[])[0];
  const y = (position as unknown[])[1];
  // More than x, y, Z and M means a flat list of several vertices.
  if (typeof x !== 'number' || typeof y !== 'number' || (position as unknown[]).length > 4) {
    return false;
  }
  xy[at] = x;
  xy[at + 1] = y;
  return isCoordinate(x) && isCoordinate(y);
}

function positionError(position: unknown, place: string): GeometryError {
  const [x, y] = Array.isArray(position) && position.length <= 4 ? position : [];
  if (typeof x === 'number' && typeof y === 'number') return coordinateError(x, y, place);
  return expected('a position of 2 to 4 numbers', position, place);
}

function expected(what: string, got: unknown, place: string = ''): GeometryError {
  return new GeometryError('INVALID_GEOJSON', `expected ${what}, got ${show(got)}`, place);
}

/** An error's path is built on its way out, so that reading valid input builds no strings. */
function within(step: string, error: unknown): unknown {
  if (!(error instanceof GeometryError)) return error;
  const rest = error.code === 'TOO_DEEP' && error.place.length > 60 ? '…' : error.place;
  const joint = /^(character|byte) /.test(rest) ? ', ' : /^\w/.test(rest) ? '.' : '';
  return new GeometryError(error.code, error.reason, step + joint + rest);
}
