import { LINE, POINTS, SHELL } from './flat.js';
import type { PathKind } from './flat.js';

/** A type of geometry other than a collection, which GeoJSON and GeoArrow nest alike. */
export interface ShapeType {
  /** As in GeoJSON. GeoArrow has it in lower case. */
  name: string;
  /** The lists around a position. */
  depth: number;
  /** That of its paths. Each shell may be followed by holes. */
  kind: PathKind;
}

export const SHAPE_TYPES: readonly ShapeType[] = [
  { name: 'Point', depth: 0, kind: POINTS },
  { name: 'LineString', depth: 1, kind: LINE },
  { name: 'Polygon', depth: 2, kind: SHELL },
  { name: 'MultiPoint', depth: 1, kind: POINTS },
  { name: 'MultiLineString', depth: 2, kind: LINE },
  { name: 'MultiPolygon', depth: 3, kind: SHELL },
];

/** By GeoArrow's name for it, such as `multipolygon`. */
export function typeOfEncoding(encoding: string): ShapeType | undefined {
  return SHAPE_TYPES.find(({ name }) => name.toLowerCase() === encoding);
}
