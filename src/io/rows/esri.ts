// Tells Esri JSON from other JSON, and makes a row of one of its features.
import { FileError } from '../../errors.js';
import { crsOfEsri, fromEsriGeometry, isEsriGeometry } from '../columns/esri-geometry.js';
import type { Origin } from './batch.js';
import { NONE, isFields } from './records.js';
import type { Fields, Row } from './records.js';

/** Members of a feature set that no GeoJSON has. */
const HEADER_KEYS = ['spatialReference', 'geometryType', 'objectIdFieldName', 'displayFieldName'];
const FEATURE_KEYS = ['attributes', 'geometry', 'centroid', 'symbol', 'popupInfo', 'popupTemplate'];
const PATH_KEY = /^(rings|paths|curve(Rings|Paths)|has[ZM])$/;
/** The span of a Date, in milliseconds. */
const MAX_TIME = 8.64e15;

/** For an object that has `features` and no `type`, by its other members and its first feature. */
export function isFeatureSet(header: Fields, first: unknown): boolean {
  if (isEsriRow(first)) return true;
  const isHeader = HEADER_KEYS.some((key) => key in header);
  if (!isFields(first)) return isHeader && !first;
  const isGeoJson = first.geometry && !isEsriGeometry(first.geometry) && !first.attributes;
  return (
    !isGeoJson &&
    !('properties' in first) &&
    (isHeader || (isFields(first.attributes) && !first.geometry))
  );
}

/** A feature or a geometry. Other records have `x` or `points` too, but name no such system. */
export function isEsriRow(value: unknown): boolean {
  if (!isFields(value)) return false;
  const { geometry, spatialReference } = value;
  const keys = Object.keys(value);
  if (geometry) return isEsriGeometry(geometry) && keys.every((key) => FEATURE_KEYS.includes(key));
  return (
    isEsriGeometry(value) && (isFields(spatialReference) || keys.every((key) => PATH_KEY.test(key)))
  );
}

/** A point that is not in a feature may have columns beside its `x` and `y`. */
export function partsOf(value: Fields): { given: unknown; properties: Fields } {
  const { geometry } = value;
  const own = value.attributes ?? ('x' in value ? value : null);
  return {
    given: isEsriGeometry(value) ? value : geometry,
    properties: isFields(own) ? own : NONE,
  };
}

/** Dates become ISO text, as those of other formats do. */
export function fromEsriRow(value: Fields, set: NonNullable<Origin['esri']>): Row {
  const { given, properties } = partsOf(value);
  if (given === undefined && properties === NONE && Object.keys(value).length > 0)
    return { properties, geometry: new Error('it has neither "geometry" nor "attributes"') };
  for (const name of set.dates ?? []) {
    const time = properties[name];
    if (typeof time === 'number' && Math.abs(time) <= MAX_TIME)
      properties[name] = new Date(time).toISOString();
  }
  if (!isEsriGeometry(given)) {
    const isNone = isFields(given) && Object.keys(given).every((key) => key === 'spatialReference');
    return { properties, geometry: isNone ? null : (given ?? null) };
  }
  const geometry = fromEsriGeometry(given, set);
  return { properties, geometry, crs: crsOfEsri(given.spatialReference) };
}

/** What ArcGIS sends in place of a feature set, or wraps around one. */
export function refuseEsriWrapper(file: string, value: Fields): void {
  const { code, message } = Object(value.error);
  if (typeof code === 'number' && typeof message === 'string') {
    const reason = `it is a server's error ${code} in place of data, as in Esri JSON: ${JSON.stringify(message.slice(0, 200))}`;
    throw new FileError('INVALID_FILE', file, reason);
  }
  const path = 'geometry' in value ? null : pathToFeatureSet(value, 0);
  if (!path) return;
  const reason = `it is Esri JSON with features further in. Take them out: jq '${path}' FILE | geo-encodings encode - …`;
  throw new FileError('UNSUPPORTED_FORMAT', file, reason);
}

/** A web map has them deepest, in `.operationalLayers[0].featureCollection.layers[0].featureSet`. */
function pathToFeatureSet(value: unknown, depth: number): string | null {
  if (typeof value !== 'object' || value === null || depth > 6) return null;
  const { features } = value as Fields;
  if (Array.isArray(features) && isFeatureSet(value as Fields, features[0])) return '';
  const keys = Array.isArray(value)
    ? value.slice(0, 100).keys()
    : Object.keys(value).filter((key) => /^\w+$/.test(key));
  for (const key of keys) {
    const rest = pathToFeatureSet((value as Fields)[key], depth + 1);
    if (rest !== null) return (typeof key === 'number' ? `[${key}]` : `.${key}`) + rest;
  }
  return null;
}
