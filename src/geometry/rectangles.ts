import type { FlatGeometry } from './flat.js';
import { convexHull } from './hull.js';

/** A rectangle around a shape. `width` runs along the direction (`cos`, `sin`). */
export interface Rectangle {
  cos: number;
  sin: number;
  width: number;
  height: number;
  /** Its centre. */
  x: number;
  y: number;
}

/** Differences below this share of a shape's size are taken for rounding. */
export const TIE = 1e-6;

/**
 * The enclosing rectangles of least area, each with its longer side as the width: several if they tie,
 * as all three of an acute triangle do, and none for a single point. Each lies along an edge of the hull.
 */
export function smallestRectangles(flat: FlatGeometry): Rectangle[] {
  const hull = convexHull(flat);
  const count = hull.length;
  if (count < 2) return [];
  const { xy } = flat;
  const found: Rectangle[] = [];
  let front = 0;
  let top = 0;
  let back = 0;
  let least = Infinity;
  let margin = 0;
  for (let i = 0; i < count; i++) {
    const ax = xy[2 * hull[i]];
    const ay = xy[2 * hull[i] + 1];
    const b = 2 * hull[i + 1 === count ? 0 : i + 1];
    const dx = xy[b] - ax;
    const dy = xy[b + 1] - ay;
    const length = Math.sqrt(dx * dx + dy * dy);
    const cos = dx / length;
    const sin = dy / length;
    // An edge so short that its square underflows has no direction.
    if (!Number.isFinite(cos + sin)) continue;
    front = advance(xy, hull, front, cos, sin);
    top = advance(xy, hull, i === 0 ? front : top, -sin, cos);
    back = advance(xy, hull, i === 0 ? top : back, -cos, -sin);
    const ahead = (xy[2 * hull[front]] - ax) * cos + (xy[2 * hull[front] + 1] - ay) * sin;
    const behind = (xy[2 * hull[back]] - ax) * cos + (xy[2 * hull[back] + 1] - ay) * sin;
    const up = Math.abs((xy[2 * hull[top] + 1] - ay) * cos - (xy[2 * hull[top]] - ax) * sin);
    const along = ahead - behind;
    // Measured on the shape itself, this margin does not depend on which edge comes first.
    margin = Math.max(margin, TIE * Math.max(along * along, up * up));
    least = Math.min(least, along * up);
    if (along * up > least + 4 * margin) continue;
    const x = ax + (cos * (ahead + behind) - sin * up) / 2;
    const y = ay + (sin * (ahead + behind) + cos * up) / 2;
    found.push(
      along >= up
        ? { cos, sin, width: along, height: up, x, y }
        : { cos: -sin, sin: cos, width: up, height: along, x, y },
    );
  }
  return found.length < 2 ? found : found.filter((r) => r.width * r.height <= least + margin);
}

/** Rotating calipers: goes on from a corner of the hull to the one furthest in a direction. */
function advance(xy: Float64Array, hull: number[], from: number, dx: number, dy: number): number {
  for (let at = from, left = hull.length; ; left--) {
    const next = at + 1 === hull.length ? 0 : at + 1;
    const a = 2 * hull[at];
    const b = 2 * hull[next];
    if (left === 0 || (xy[b] - xy[a]) * dx + (xy[b + 1] - xy[a + 1]) * dy <= 0) return at;
    at = next;
  }
}
