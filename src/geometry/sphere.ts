import { GeometryError } from '../errors.js';
import { POINTS } from './flat.js';
import type { FlatGeometry } from './flat.js';
import { wrap } from './region.js';
import type { Point } from './region.js';

/** The Earth's mean radius, in metres. */
export const EARTH_RADIUS = 6_371_008.8;
export const RADIANS = Math.PI / 180;
/** The metres in a degree of a great circle. */
export const DEGREE = EARTH_RADIUS * RADIANS;

/** Ends within this many degrees of opposite, 11 cm, are taken to be so. */
const OPPOSITE = 1e-6;

export type Vector = [x: number, y: number, z: number];

export function toVector(lon: number, lat: number): Vector {
  const cos = Math.cos(lat * RADIANS);
  return [cos * Math.cos(lon * RADIANS), cos * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
}

/** The vector may have any length. */
export function toLonLat([x, y, z]: Vector): Point {
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.sqrt(x * x + y * y)) / RADIANS];
}

/** Refuses an edge between antipodes, which every great circle through them fits equally well. */
export function checkArcs(flat: FlatGeometry): FlatGeometry {
  const { xy, kinds, ends, pathCount } = flat;
  for (let path = 0, start = 0; path < pathCount; start = ends[path++]) {
    for (let i = 2 * start + 2; kinds[path] !== POINTS && i < 2 * ends[path]; i += 2) {
      if (Math.abs(xy[i + 1] + xy[i - 1]) > OPPOSITE) continue;
      const aside = wrap(xy[i] - xy[i - 2] + 180) * Math.cos(xy[i + 1] * RADIANS);
      if (Math.abs(aside) > OPPOSITE) continue;
      const reason =
        `the edge from (${xy[i - 2]}, ${xy[i - 1]}) to (${xy[i]}, ${xy[i + 1]}) joins opposite ` +
        'points of the globe, so it has no shortest way. Add a vertex between them';
      throw new GeometryError('INVALID_COORDINATE', reason, `vertex ${i / 2 + 1}`);
    }
  }
  return flat;
}
