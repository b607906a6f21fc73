export type Point = [x: number, y: number];
export type Region = [x0: number, y0: number, x1: number, y1: number];

export const METRES_PER_DEGREE = 111_320;

export function boundsOf(points: readonly Point[]): Region {
  const bounds: Region = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    bounds[0] = Math.min(bounds[0], x);
    bounds[1] = Math.min(bounds[1], y);
    bounds[2] = Math.max(bounds[2], x);
    bounds[3] = Math.max(bounds[3], y);
  }
  return bounds;
}

/** The same angle in degrees, within 180 of `centre`. */
export function wrap(angle: number, centre: number = 0): number {
  return angle - 360 * Math.round((angle - centre) / 360);
}

/** Longitudes are kept near the first point's, so that the box can cross the antimeridian. */
export function lonLatBoundsOf(points: readonly Point[]): Region {
  const [first] = points[0];
  return boundsOf(points.map(([lon, lat]) => [wrap(lon, first), lat]));
}

/** The box around some points. A side of no length is widened by `margin` at both ends. */
export function regionAround(points: readonly Point[], lonLat: boolean, margin: number): Region {
  const [x0, y0, x1, y1] = lonLat ? lonLatBoundsOf(points) : boundsOf(points);
  const pad = lonLat ? margin / METRES_PER_DEGREE : margin;
  const [dx, dy] = [x0 === x1 ? pad : 0, y0 === y1 ? pad : 0];
  return [x0 - dx, y0 - dy, x1 + dx, y1 + dy];
}

/** The distance from a region to the box around a segment, and so at most that to the segment. */
export function gapTo(region: Region, ax: number, ay: number, bx: number, by: number): number {
  const dx = Math.max(0, Math.min(ax, bx) - region[2], region[0] - Math.max(ax, bx));
  const dy = Math.max(0, Math.min(ay, by) - region[3], region[1] - Math.max(ay, by));
  return Math.sqrt(dx * dx + dy * dy);
}

export function fitsDegrees([x0, y0, x1, y1]: Region): boolean {
  return x0 >= -180 && x1 <= 360 && y0 >= -90 && y1 <= 90;
}
