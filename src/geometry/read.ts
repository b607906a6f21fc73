import { GeometryError, OptionError, show } from '../errors.js';
import { listColumns } from './columns/list.js';
import type { GeometryColumns } from './columns/list.js';
import type { FlatGeometry } from './flat.js';
import { convert, isConvertible, isJsonText, parseJson, readGeoJson } from './geojson.js';
import type { Convertible } from './geojson.js';
import { scanFeatures, scanGeometry } from './geojson-text.js';
import { LazyGeometry } from './lazy.js';
import { isSerialized, readWellKnown } from './well-known.js';

/**
 * WKT or EWKT, WKB or EWKB (bytes or hex), GeoJSON (object or text), an object with `toGeoJSON()`
 * such as a wkx geometry, a record with one of these as its `geometry`, or null for no geometry.
 */
export type Geometry =
  string | Uint8Array | ArrayBuffer | GeoJsonLike | Convertible | GeometryRecord | null;

/** Loose, so that literals and the types of Turf and `@types/geojson` all fit. */
type GeoJsonLike = { type: string } | { type: string; [member: string]: unknown };

/** Such as `readFeatures` yields. It stands for its geometry, as a Feature does. */
type GeometryRecord = { geometry: Geometry } | { geometry: Geometry; [key: string]: unknown };

/** An array or other iterable of geometries, a FeatureCollection (object or text), or columns. */
export type Geometries =
  | Iterable<Geometry>
  | { type: string; features: readonly Geometry[] }
  | Convertible
  | GeometryColumns;

export { packedOf } from './columns/list.js';

/** Replaces the contents of `flat` with a geometry in any supported form. */
export function readGeometry(input: unknown, flat: FlatGeometry): void {
  flat.clear();
  if (input === null) return;
  if (isJsonText(input)) {
    if (!scanGeometry(input, flat)) readGeoJson(scanFeatures(input) ?? parseJson(input), flat);
    return;
  }
  if (isSerialized(input)) return readWellKnown(input, flat);
  if (typeof input === 'object') {
    if (isConvertible(input)) {
      return readGeoJson(input instanceof LazyGeometry ? input : convert(input), flat);
    }
    if ((input as GeoJsonLike).type !== undefined || 'geometry' in input) {
      return readGeoJson(input, flat);
    }
  }
  const reason = `expected WKT, WKB, GeoJSON or null, got ${show(input)}`;
  throw new GeometryError('NOT_A_GEOMETRY', reason);
}

/** The rows of a batch. One geometry is refused: a string or bytes would iterate as nonsense. */
export function listGeometries(input: unknown): readonly unknown[] {
  if (Array.isArray(input)) return input;
  const rows = typeof input === 'object' && input !== null && listColumns(input);
  if (rows) return rows;
  let list = input;
  if (isJsonText(input)) list = scanFeatures(input) ?? parseJson(input);
  if (typeof list === 'object' && list !== null && !ArrayBuffer.isView(list)) {
    if (Symbol.iterator in list) return Array.from(list as Iterable<unknown>);
    const { type, features } = Object(isConvertible(list) ? convert(list) : list);
    if (type === 'FeatureCollection' && Array.isArray(features)) return features;
  }
  const advice =
    Symbol.asyncIterator in Object(input)
      ? 'Collect a stream into an array first, with `for await`.'
      : 'To pass one geometry, put it in an array.';
  const message = `Expected a list of geometries or a FeatureCollection, got ${show(input)}.`;
  throw new OptionError('INVALID_ARGUMENT', `${message} ${advice}`);
}
