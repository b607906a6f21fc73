export type Point = [x: number, y: number];
export type Region = [x0: number, y0: number, x1: number, y1: number];

const METRES_PER_DEGREE = 111_320;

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

/** The box around some points. A side of no length is widened by `margin` at both ends. */
export function regionAround(points: readonly Point[], lonLat: boolean, margin: number): Region {
  const [first] = points[0];
  // Longitudes count from the first point's, so that the box can cross the antimeridian.
  const unwrap = ([x, y]: Point): Point => [x - 360 * Math.round((x - first) / 360), y];
  const [x0, y0, x1, y1] = boundsOf(lonLat ? points.map(unwrap) : points);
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
