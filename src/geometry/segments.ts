import { POINTS } from './flat.js';
import type { FlatGeometry } from './flat.js';

/** A point is a segment of no length. */
export function forEachSegment(
  flat: FlatGeometry,
  path: number,
  visit: (ax: number, ay: number, bx: number, by: number) => void,
): void {
  const { xy } = flat;
  const back = flat.kinds[path] === POINTS ? 0 : 2;
  for (let i = 2 * flat.start(path) + back; i < 2 * flat.ends[path]; i += 2) {
    visit(xy[i - back], xy[i - back + 1], xy[i], xy[i + 1]);
  }
}

/** Whether the segment from a to b crosses the ray from a point to the right. */
export function crossesRay(
  x: number,
  y: number,
  ax: number,
  ay: number,
  bx: number,
  by: number,
): boolean {
  return ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax);
}

/** The squared distance from a point to the segment from a to b. */
export function squareToSegment(
  x: number,
  y: number,
  ax: number,
  ay: number,
  bx: number,
  by: number,
): number {
  const ex = bx - ax;
  const ey = by - ay;
  const t = Math.min(1, Math.max(0, ((x - ax) * ex + (y - ay) * ey) / (ex * ex + ey * ey) || 0));
  return (x - ax - t * ex) ** 2 + (y - ay - t * ey) ** 2;
}

/** The squared distance between the segment from a to b and that from c to d. */
export function squareBetweenSegments(
  ax: number,
  ay: number,
  bx: number,
  by: number,
  cx: number,
  cy: number,
  dx: number,
  dy: number,
): number {
  const ex = bx - ax;
  const ey = by - ay;
  const fx = dx - cx;
  const fy = dy - cy;
  const crosses =
    (ex * (cy - ay) - ey * (cx - ax)) * (ex * (dy - ay) - ey * (dx - ax)) < 0 &&
    (fx * (ay - cy) - fy * (ax - cx)) * (fx * (by - cy) - fy * (bx - cx)) < 0;
  if (crosses) return 0;
  return Math.min(
    squareToSegment(ax, ay, cx, cy, dx, dy),
    squareToSegment(bx, by, cx, cy, dx, dy),
    squareToSegment(cx, cy, ax, ay, bx, by),
    squareToSegment(dx, dy, ax, ay, bx, by),
  );
}
