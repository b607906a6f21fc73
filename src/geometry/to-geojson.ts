import type { Geometry, Position } from 'geojson';
import { HOLE, LINE, POINTS } from './flat.js';
import type { FlatGeometry } from './flat.js';

/** The simplest GeoJSON geometry that holds all the paths. Without any it is an empty collection. */
export function toGeoJson(flat: FlatGeometry): Geometry {
  const points: Position[] = [];
  const lines: Position[][] = [];
  const polygons: Position[][][] = [];
  for (let path = 0; path < flat.pathCount; path++) {
    const kind = flat.kinds[path];
    const positions: Position[] = kind === POINTS ? points : [];
    for (let i = 2 * flat.start(path); i < 2 * flat.ends[path]; i += 2) {
      positions.push([flat.xy[i], flat.xy[i + 1]]);
    }
    if (kind === LINE) lines.push(positions);
    else if (kind === HOLE) polygons[polygons.length - 1].push(positions);
    else if (kind !== POINTS) polygons.push([positions]);
  }
  const geometries = Object.entries({ Point: points, LineString: lines, Polygon: polygons })
    .filter(([, parts]) => parts.length > 0)
    .map(([type, parts]) =>
      parts.length === 1
        ? { type, coordinates: parts[0] }
        : { type: `Multi${type}`, coordinates: parts },
    ) as Geometry[];
  return geometries.length === 1 ? geometries[0] : { type: 'GeometryCollection', geometries };
}
