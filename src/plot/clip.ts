import type { Point, Region } from '../geometry/region.js';

/**
 * Sutherland–Hodgman: what lies outside the box is replaced by runs along its sides, which keeps
 * a ring's fill inside the box. Renderers lose paths whose ends are millions of pixels away.
 */
export function clip(path: Point[], box: Region, isRing: boolean): Point[] {
  return box.reduce((points, limit, side) => {
    const axis = side % 2;
    const isIn = (point: Point): boolean =>
      side < 2 ? point[axis] >= limit : point[axis] <= limit;
    if (points.every(isIn)) return points;
    const kept: Point[] = [];
    let last = points[isRing ? points.length - 1 : 0];
    for (const point of points) {
      if (isIn(point) !== isIn(last)) {
        // Counting from the inner end keeps the rounding of a far one out of the result.
        const [from, to] = isIn(point) ? [point, last] : [last, point];
        const share = (limit - from[axis]) / (to[axis] - from[axis]);
        const other = from[1 - axis] + share * (to[1 - axis] - from[1 - axis]);
        kept.push(axis === 0 ? [limit, other] : [other, limit]);
      }
      if (isIn(point)) kept.push(point);
      last = point;
    }
    return kept;
  }, path);
}
