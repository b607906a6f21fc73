// Converts between shapes and GeoJSON objects.
import { GeometryError, show } from '../errors.js';
import { convert, isConvertible, isRecord } from '../geometry/geojson.js';
import { isSerialized } from '../geometry/well-known.js';
import type { Serialized } from '../geometry/well-known.js';
import { GEOMETRYCOLLECTION, LINEARRING, LINESTRING, POINT, POLYGON } from './shape.js';
import { MULTIPOINT, MULTIPOLYGON, Shape, TYPE_NAMES } from './shape.js';
import type { Position } from './shape.js';
import { unwrap } from './value.js';

export type GeoJsonGeometry =
  | { type: 'Point'; coordinates: Position }
  | { type: 'LineString'; coordinates: Position[] }
  | { type: 'Polygon'; coordinates: Position[][] }
  | { type: 'MultiPoint'; coordinates: Position[] }
  | { type: 'MultiLineString'; coordinates: Position[][] }
  | { type: 'MultiPolygon'; coordinates: Position[][][] }
  | { type: 'GeometryCollection'; geometries: GeoJsonGeometry[] };

interface Checked {
  type: string;
  coordinates: unknown[];
  geometries: (Checked | null)[];
  features: (Checked | null)[];
}

/** `value` has passed the encoders' reader. `readSerialized` reads a record's text or bytes. */
export function shapeFromGeoJson(
  value: unknown,
  closeRings: boolean,
  readSerialized: (input: Serialized, closeRings: boolean) => Shape | null,
): Shape | null {
  if (value === null) return null;
  if (isSerialized(value)) return readSerialized(value, closeRings);
  const read = (inner: unknown): Shape | null =>
    shapeFromGeoJson(inner, closeRings, readSerialized);
  const object = value as Checked;
  if (object.type === undefined && isConvertible(object)) {
    return unwrap(object) ?? read(convert(object));
  }
  if (isRecord(object)) return read(object.geometry);
  if (object.type.endsWith('Collection')) {
    const members = object.type === 'FeatureCollection' ? object.features : object.geometries;
    const parts = members.flatMap((member) => read(member) ?? []);
    return Shape.of(GEOMETRYCOLLECTION, parts);
  }
  const type = (TYPE_NAMES as readonly string[]).indexOf(object.type);
  return readCoordinates(type, object.coordinates, closeRings);
}

function readCoordinates(type: number, coordinates: unknown[], closeRings: boolean): Shape {
  if (coordinates.length === 0) return Shape.empty(type);
  if (type === POINT) return readPath(POINT, [coordinates as Position]);
  if (type === LINESTRING) return readLine(coordinates as Position[]);
  if (type === LINEARRING) return readRing(coordinates as Position[], closeRings);
  const partType =
    type === POLYGON ? LINEARRING : type === MULTIPOLYGON ? POLYGON : type - MULTIPOINT;
  const parts = coordinates.map((part) => readCoordinates(partType, part as unknown[], closeRings));
  return Shape.of(type, parts);
}

function readLine(positions: Position[]): Shape {
  if (positions.length < 2) throw invalid('line', positions, 'it needs two positions or more');
  return readPath(LINESTRING, positions);
}

function readRing(positions: Position[], closeRings: boolean): Shape {
  const [first, last] = [positions[0], positions[positions.length - 1]];
  const isOpen = first[0] !== last[0] || first[1] !== last[1];
  if (isOpen && !closeRings)
    throw invalid('ring', positions, `it is open, ending at ${show(last)}`);
  const ring = isOpen ? [...positions, first] : positions;
  if (ring.length < 3) throw invalid('ring', positions, 'it needs three positions or more');
  return readPath(LINEARRING, ring);
}

/** A path has Z if any position does. GeoJSON gives a fourth number no meaning. */
function readPath(type: number, positions: Position[]): Shape {
  const hasZ = positions.some((position) => typeof position[2] === 'number');
  const ordinates: number[] = [];
  for (const position of positions) {
    ordinates.push(position[0], position[1]);
    if (hasZ) ordinates.push(typeof position[2] === 'number' ? position[2] : NaN);
  }
  return Shape.path(type, ordinates, hasZ);
}

function invalid(kind: string, [first]: Position[], reason: string): GeometryError {
  return new GeometryError('INVALID_GEOJSON', reason, `the ${kind} from ${show(first)}`);
}

/** GeoJSON has no M, and no LinearRing: that becomes a LineString. */
export function shapeToGeoJson(shape: Shape): GeoJsonGeometry {
  if (shape.type === GEOMETRYCOLLECTION) {
    return { type: 'GeometryCollection', geometries: shape.parts.map(shapeToGeoJson) };
  }
  const type = TYPE_NAMES[shape.isLine ? LINESTRING : shape.type];
  return { type, coordinates: writeCoordinates(shape) } as GeoJsonGeometry;
}

function writeCoordinates(shape: Shape): unknown[] {
  if (shape.type === POLYGON && shape.isEmpty) return [];
  if (!shape.isPath) return shape.parts.map(writeCoordinates);
  const positions = shape.positions();
  if (shape.stride > 2) {
    for (const p of positions) p.length = shape.hasZ && !Number.isNaN(p[2]) ? 3 : 2;
  }
  return shape.type === POINT ? (positions[0] ?? []) : positions;
}
