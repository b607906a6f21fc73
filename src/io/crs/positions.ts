import { isJsonText, parseJson } from '../../geometry/geojson.js';
import type { Geometry } from '../../geometry/read.js';
import type { Point } from '../../geometry/region.js';
import { LIMITS } from '../../limits.js';
import { asGeoJson } from '../output/geometry.js';

/** The numbers after the x and y of the first vertex of WKT. */
const FURTHER = /\(\s*[-+.\d][^\s,()]*\s+[^\s,()]+((?:\s+[^\s,()]+)*)/;

/** A valid geometry in any form as GeoJSON, with its heights and its own type. */
export function withPositions(geometry: unknown): unknown {
  if (isJsonText(geometry)) return withPositions(parseJson(geometry));
  const members = Object(geometry);
  if ('coordinates' in members || 'geometries' in members) return geometry;
  if ('geometry' in members) return withPositions(members.geometry);
  return asGeoJson(typeof geometry === 'string' ? tagged(geometry) : (geometry as Geometry));
}

/** wkx reads only capitals, and only heights that a tag announces. PostGIS writes no tag. */
function tagged(text: string): string {
  const further = FURTHER.exec(text)?.[1];
  if (further === undefined) return text;
  const tag = ['', ' Z', ' ZM'][further.split(/\s+/).length - 1];
  const wkt = text.toUpperCase().replace(/(?<=[\d.])E/g, 'e');
  return wkt.replace(/(?<=POINT|STRING|POLYGON|COLLECTION)\s*\(/g, `${tag}(`);
}

/** A copy of a GeoJSON geometry with x and y changed. What is not GeoJSON stays, for its reader to refuse. */
export function mapPositions(
  geometry: unknown,
  change: (point: Point) => Point,
  depth: number = 0,
): unknown {
  if (typeof geometry !== 'object' || geometry === null || depth > LIMITS.nesting + 8)
    return geometry;
  const within = (part: unknown): unknown => mapPositions(part, change, depth + 1);
  if (Array.isArray(geometry)) {
    const [x, y] = geometry;
    if (typeof x !== 'number' || typeof y !== 'number') return geometry.map(within);
    return [...change([x, y]), ...geometry.slice(2)];
  }
  const { type, coordinates, geometries } = geometry as Record<string, unknown>;
  if (!Array.isArray(geometries)) return { type, coordinates: within(coordinates) };
  return { type, geometries: geometries.map(within) };
}
