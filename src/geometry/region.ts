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

/** The narrowest box around some points, whatever their order. It may reach beyond ±180. */
export function lonLatBoundsOf(points: readonly Point[]): Region {
  const [first] = points[0];
  const box = boundsOf(points.map(([lon, lat]) => [wrap(lon, first), lat]));
  if (box[2] - box[0] < 180) return box;
  // The box leaves out the widest gap between longitudes, which may now lie anywhere.
  const lons = Float64Array.from(points, ([lon]) => wrap(lon)).sort();
  let [west, east] = [lons[0], lons[lons.length - 1]];
  for (let i = 1; i < lons.length; i++) {
    if (lons[i - 1] + 360 - lons[i] < east - west) [west, east] = [lons[i], lons[i - 1] + 360];
  }
  const turn = east > 360 ? 360 : 0;
  return [west - turn, box[1], east - turn, box[3]];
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
