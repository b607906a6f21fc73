// How a feature's columns are found.
import type { GeoJsonProperties } from 'geojson';
import { nameRow } from '../../errors.js';
import type { Geometry } from '../../geometry/read.js';

/** A GeoJSON Feature, what `readFeatures` yields, or any other record with a geometry. */
export interface LabelledFeature {
  geometry: Geometry;
  properties?: GeoJsonProperties;
  id?: unknown;
}

/** Under this key a feature may say where it came from, such as `roads.csv, line 12`. */
export const PLACE = Symbol('place');
/** And under this one, that commas parted its cells. */
export const COMMA_DELIMITED = Symbol('comma-delimited');
/** And under this one, what its file declares of its coordinates. */
export const SYSTEM = Symbol('system');

export interface DeclaredSystem {
  /** The system's code or definition. */
  crs: string | null;
  /** Whether coordinates are degrees, or null if the file does not say. */
  lonLat: boolean | null;
}

export function placeOf(feature: unknown, row: number): string {
  return Object(feature)[PLACE] ?? nameRow(row);
}

/** A property, or else a member of the record itself. Undefined if there is neither. */
export function columnOf(feature: unknown, name: string): unknown {
  const own = (record: unknown): unknown =>
    Object.hasOwn(Object(record), name) ? Object(record)[name] : undefined;
  const property = own(Object(feature).properties);
  const isStructure = name === 'geometry' || (name === 'type' && own(feature) === 'Feature');
  return property !== undefined || isStructure ? property : own(feature);
}

export function columnsOf(feature: unknown): string[] {
  const names = Object.keys({ ...Object(Object(feature).properties), ...Object(feature) });
  return names.filter((name) => name !== 'properties' && columnOf(feature, name) !== undefined);
}
