// Geometries as RFC 7946 has them: rings closed and wound by the right hand, and degrees cut at 180°.
import type { Geometry, MultiPolygon, Position } from 'geojson';
import { cutLine, cutPolygon, wrapPoint } from './write-antimeridian.js';
import type { Turf } from './write-antimeridian.js';

/** `degrees` are those with straight edges, and `geodesic` those whose edges take the shorter way. */
export type Surface = 'plane' | 'degrees' | 'geodesic';

/** Turf is slow to load, and only polygons need it. */
let turf: Turf;

export async function loadTurfFor(geometries: readonly (Geometry | null)[]): Promise<void> {
  if (geometries.some((geometry) => /Polygon|Collection/.test(geometry?.type ?? '')))
    turf ??= await import('@turf/turf');
}

/** Call `loadTurfFor` first. The given geometry is not changed. */
export function conformed(geometry: Geometry, surface: Surface): Geometry {
  const point = (position: Position): Position =>
    surface === 'plane' ? position : wrapPoint(position);
  const lines = (line: Position[]): Position[][] =>
    surface === 'plane' ? [line] : cutLine(line, surface === 'geodesic');
  const polygons = (given: Position[][]): Position[][][] => {
    const rings = given.filter((ring) => ring.length > 0).map(closed);
    if (rings.length === 0) return [];
    const parts = surface === 'plane' ? [rings] : cutPolygon(rings, surface === 'geodesic', turf);
    return (turf.rewind({ type: 'MultiPolygon', coordinates: parts }) as MultiPolygon).coordinates;
  };
  const { type } = geometry;
  switch (type) {
    case 'GeometryCollection':
      return { type, geometries: geometry.geometries.map((part) => conformed(part, surface)) };
    case 'Point':
      return { type, coordinates: point(geometry.coordinates) };
    case 'MultiPoint':
      return { type, coordinates: geometry.coordinates.map(point) };
    case 'LineString':
      return ofParts(type, lines(geometry.coordinates));
    case 'MultiLineString':
      return { type, coordinates: geometry.coordinates.flatMap(lines) };
    case 'Polygon':
      return ofParts(type, polygons(geometry.coordinates));
    case 'MultiPolygon':
      return { type, coordinates: geometry.coordinates.flatMap(polygons) };
  }
}

function ofParts(type: 'LineString' | 'Polygon', parts: unknown[]): Geometry {
  return (
    parts.length > 1
      ? { type: `Multi${type}`, coordinates: parts }
      : { type, coordinates: parts[0] ?? [] }
  ) as Geometry;
}

function closed(ring: Position[]): Position[] {
  const [first, last] = [ring[0], ring[ring.length - 1]];
  return first[0] === last[0] && first[1] === last[1] ? ring : [...ring, first];
}
