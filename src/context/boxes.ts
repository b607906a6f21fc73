// Boxes for the index. A chord between any two vertices of a run stays in the run's box, and so does
// the inside of a ring. In degrees the west is from -180 up to 180, and the east may be beyond 180.
import { wrap } from '../geometry/region.js';
import type { Point, Region } from '../geometry/region.js';

const RADIANS = Math.PI / 180;
/** The Earth's smallest radius of curvature, so that no angle comes out too small. */
const LEAST_RADIUS = 6_335_000;
/** Vertices that span more longitude than this may enclose a pole. */
const WIDEST = 170;

/** The box around the vertices from `first` up to `end`. */
export function boxAround(xy: Float64Array, first: number, end: number, lonLat: boolean): Region {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 2 * first; i < 2 * end; i += 2) {
    const x = lonLat ? wrap(xy[i], xy[2 * first]) : xy[i];
    x0 = Math.min(x0, x);
    x1 = Math.max(x1, x);
    y0 = Math.min(y0, xy[i + 1]);
    y1 = Math.max(y1, xy[i + 1]);
  }
  if (!lonLat) return [x0, y0, x1, y1];
  if (x1 - x0 > WIDEST) return [-180, y0 > 0 ? y0 : -90, 180, y1 < 0 ? y1 : 90];
  // A geodesic bulges towards the pole. The tenth is for the ellipsoid.
  const bulge = (lat: number): number => {
    if (lat <= 0) return lat;
    const top = Math.atan(Math.tan(lat * RADIANS) / Math.cos(((x1 - x0) / 2) * RADIANS)) / RADIANS;
    return Math.min(90, lat + 1.1 * Math.max(0, top - lat));
  };
  const turns = wrap(x0) - x0;
  return [x0 + turns, -bulge(-y0), x1 + turns, bulge(y1)];
}

/** The box around everything within so many metres of a point in degrees. */
export function boxOfCap([lon, lat]: Point, radius: number): Region {
  const angle = radius / LEAST_RADIUS;
  const [south, north] = [lat - angle / RADIANS, lat + angle / RADIANS];
  if (south <= -90 || north >= 90) return [-180, south, 180, north];
  const half = Math.asin(Math.min(1, Math.sin(angle) / Math.cos(lat * RADIANS))) / RADIANS;
  const west = wrap(lon - half);
  return [west, south, west + 2 * half, north];
}

/** How degrees answer to metres in the plane about a point. */
export interface Rule {
  perMetreX: number;
  perMetreY: number;
  /** The most metres that this is off. */
  error: number;
}

/** The rule within a box. Null if that is so large, or so near a pole, that its meridians converge. */
export function ruleWithin(box: Region, lat: number): Rule | null {
  const far = Math.max(-box[0], box[2]) + Math.max(-box[1], box[3]);
  const cos = Math.cos(lat * RADIANS);
  if (far > 0.002 * LEAST_RADIUS * cos) return null;
  const perMetreY = 1 / (RADIANS * LEAST_RADIUS);
  // Beside the meridians, the radius of curvature varies by 1%.
  return { perMetreX: perMetreY / cos, perMetreY, error: 0.015 * far };
}

export function squareAbout(centre: Point, radius: number): Region {
  return [centre[0] - radius, centre[1] - radius, centre[0] + radius, centre[1] + radius];
}

/** Counts a box from an origin, and widens it by more than float32 will round it. */
export function widen([x0, y0, x1, y1]: Region, [x, y]: Point): Region {
  const out = (value: number, sign: number): number =>
    value + sign * (1.2e-7 * Math.abs(value) + 1e-30);
  return [out(x0 - x, -1), out(y0 - y, -1), out(x1 - x, 1), out(y1 - y, 1)];
}
