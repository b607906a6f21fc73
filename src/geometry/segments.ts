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
