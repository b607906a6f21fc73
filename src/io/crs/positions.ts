import type { Point } from '../../geometry/region.js';
import { LIMITS } from '../../limits.js';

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
