// The classes' types, for the functions that the classes import and that so cannot import them.
import type { Classes } from './value.js';

export type Geometry = Classes['Geometry'];
export type Point = Classes['Point'];
export type LineString = Classes['LineString'];
export type LinearRing = Classes['LinearRing'];
export type Polygon = Classes['Polygon'];
export type MultiPoint = Classes['MultiPoint'];
export type MultiLineString = Classes['MultiLineString'];
export type MultiPolygon = Classes['MultiPolygon'];
export type GeometryCollection = Classes['GeometryCollection'];
