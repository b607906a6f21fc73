// Distances between edges in the space of space.ts. An edge is six numbers: its start and its end.
// On the sphere it is a great-circle arc of less than a right angle, and distances are chords.
import { squareBetweenSegments, squareToSegment } from './segments.js';
import { EARTH_RADIUS } from './sphere.js';

/** Rounding keeps a point on an arc less than this many metres from it. */
export const ON_ARC = 1e-7;

/** The squared distance from the point at `p[i]` to the edge at `e[j]`. */
export function squareToEdge(
  p: Float64Array,
  i: number,
  e: Float64Array,
  j: number,
  lonLat: boolean,
): number {
  const ends = Math.min(squareBetween(p, i, e, j), squareBetween(p, i, e, j + 3));
  const ex = e[j + 3] - e[j];
  const ey = e[j + 4] - e[j + 1];
  const ez = e[j + 5] - e[j + 2];
  if (!lonLat) {
    const along = (p[i] - e[j]) * ex + (p[i + 1] - e[j + 1]) * ey;
    if (along <= 0 || along >= ex * ex + ey * ey) return ends;
    return Math.min(ends, squareToSegment(p[i], p[i + 1], e[j], e[j + 1], e[j + 3], e[j + 4]));
  }
  const nx = e[j + 1] * ez - e[j + 2] * ey;
  const ny = e[j + 2] * ex - e[j] * ez;
  const nz = e[j] * ey - e[j + 1] * ex;
  if (ahead(nx, ny, nz, e, j, p, i) <= 0 || ahead(nx, ny, nz, e, j + 3, p, i) >= 0) return ends;
  const square = side(e, j, p, i) ** 2;
  const level = Math.sqrt(Math.max(0, EARTH_RADIUS * EARTH_RADIUS - square));
  return Math.min(ends, (2 * EARTH_RADIUS * square) / (EARTH_RADIUS + level));
}

/** The squared distance between two edges. They can cross only if their boxes meet. */
export function squareBetweenEdges(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  lonLat: boolean,
  boxesMeet: boolean,
): number {
  if (squareBetween(a, i, a, i + 3) === 0) return squareToEdge(a, i, b, j, lonLat);
  if (squareBetween(b, j, b, j + 3) === 0) return squareToEdge(b, j, a, i, lonLat);
  if (boxesMeet && (lonLat ? arcsCross(a, i, b, j) : segmentsMeet(a, i, b, j))) return 0;
  return Math.min(
    squareToEdge(a, i, b, j, lonLat),
    squareToEdge(a, i + 3, b, j, lonLat),
    squareToEdge(b, j, a, i, lonLat),
    squareToEdge(b, j + 3, a, i, lonLat),
  );
}

/** The squared distance between two points. */
export function squareBetween(a: Float64Array, i: number, b: Float64Array, j: number): number {
  const dx = a[i] - b[j];
  const dy = a[i + 1] - b[j + 1];
  const dz = a[i + 2] - b[j + 2];
  return dx * dx + dy * dy + dz * dz;
}

function segmentsMeet(a: Float64Array, i: number, b: Float64Array, j: number): boolean {
  return !squareBetweenSegments(
    a[i],
    a[i + 1],
    a[i + 3],
    a[i + 4],
    b[j],
    b[j + 1],
    b[j + 3],
    b[j + 4],
  );
}

function arcsCross(a: Float64Array, i: number, b: Float64Array, j: number): boolean {
  // Great circles cross twice, so the arcs must also be on one side of the globe.
  const isNear = squareBetween(a, i, b, j) < 3 * EARTH_RADIUS * EARTH_RADIUS;
  return isNear && straddles(a, i, b, j) && straddles(b, j, a, i);
}

/** Whether arc b has an end clearly on each side of the circle of arc a. */
function straddles(a: Float64Array, i: number, b: Float64Array, j: number): boolean {
  const from = side(a, i, b, j);
  const to = side(a, i, b, j + 3);
  return from * to < 0 && Math.min(Math.abs(from), Math.abs(to)) > ON_ARC / 2;
}

/** How far a point is to the left of the plane of an arc. */
function side(e: Float64Array, j: number, p: Float64Array, i: number): number {
  const ex = e[j + 3] - e[j];
  const ey = e[j + 4] - e[j + 1];
  const ez = e[j + 5] - e[j + 2];
  const nx = e[j + 1] * ez - e[j + 2] * ey;
  const ny = e[j + 2] * ex - e[j] * ez;
  const nz = e[j] * ey - e[j + 1] * ex;
  const height = nx * (p[i] - e[j]) + ny * (p[i + 1] - e[j + 1]) + nz * (p[i + 2] - e[j + 2]);
  return height / Math.sqrt(nx * nx + ny * ny + nz * nz);
}

/** Positive if a point is ahead of the vertex at `e[j]`, on the circle with the normal n. */
function ahead(
  nx: number,
  ny: number,
  nz: number,
  e: Float64Array,
  j: number,
  p: Float64Array,
  i: number,
): number {
  return (
    (ny * e[j + 2] - nz * e[j + 1]) * (p[i] - e[j]) +
    (nz * e[j] - nx * e[j + 2]) * (p[i + 1] - e[j + 1]) +
    (nx * e[j + 1] - ny * e[j]) * (p[i + 2] - e[j + 2])
  );
}
