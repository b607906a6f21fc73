import type { FlatGeometry } from './flat.js';

/** A vertex nearer to an edge of the hull than this share of the hull's size is no corner. */
const FLAT = 1e-12;

/** Indices of vertices, reused from shape to shape. */
let candidates = new Int32Array(64);

/**
 * The corners of the convex hull, anticlockwise, as indices of vertices. One point gives one corner,
 * and a straight line two. This is Quickhull, which drops most of a real shape in its first passes.
 */
export function convexHull({ xy, vertexCount }: FlatGeometry): number[] {
  if (vertexCount === 0) return [];
  if (candidates.length < vertexCount) candidates = new Int32Array(2 * vertexCount);
  let [left, right, bottom, top] = [0, 0, xy[1], xy[1]];
  for (let i = 0; i < vertexCount; i++) {
    const x = xy[2 * i];
    const y = xy[2 * i + 1];
    if (x < xy[2 * left] || (x === xy[2 * left] && y < xy[2 * left + 1])) left = i;
    if (x > xy[2 * right] || (x === xy[2 * right] && y > xy[2 * right + 1])) right = i;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
    candidates[i] = i;
  }
  const hull = [left];
  if (left === right) return hull;
  const margin = FLAT * Math.max(xy[2 * right] - xy[2 * left], top - bottom);
  const rest = addCorners(xy, left, right, 0, vertexCount, margin, hull);
  hull.push(right);
  addCorners(xy, right, left, rest, vertexCount, margin, hull);
  return hull;
}

/**
 * Adds the corners between vertices a and b. Of the candidates from `first` up to `end`, those to the
 * right of that edge are moved to the front. Returns where the others start.
 */
function addCorners(
  xy: Float64Array,
  a: number,
  b: number,
  first: number,
  end: number,
  margin: number,
  hull: number[],
): number {
  const ax = xy[2 * a];
  const ay = xy[2 * a + 1];
  const dx = xy[2 * b] - ax;
  const dy = xy[2 * b + 1] - ay;
  const least = margin * Math.sqrt(dx * dx + dy * dy);
  let corner = -1;
  let furthest = least;
  let rest = first;
  for (let i = first; i < end; i++) {
    const vertex = candidates[i];
    const out = (xy[2 * vertex] - ax) * dy - (xy[2 * vertex + 1] - ay) * dx;
    if (out <= least) continue;
    candidates[i] = candidates[rest];
    candidates[rest++] = vertex;
    if (out > furthest) {
      furthest = out;
      corner = vertex;
    }
  }
  if (corner < 0) return rest;
  const middle = addCorners(xy, a, corner, first, rest, margin, hull);
  hull.push(corner);
  addCorners(xy, corner, b, middle, rest, margin, hull);
  return rest;
}
