import type { FlatGeometry } from './flat.js';

/** A vertex nearer to an edge of the hull than this share of the hull's size is no corner. */
const FLAT = 1e-12;

/** Indices of vertices, reused from shape to shape. */
let candidates = new Int32Array(64);

/**
 * The corners of the convex hull, anticlockwise, as indices of vertices. One point gives one corner,
 * and a straight line two. This is Quickhull, which drops most of a real shape in its first passes.
 */
export function convexHull(flat: FlatGeometry): number[] {
  const { xy, vertexCount } = flat;
  if (vertexCount === 0) return [];
  if (candidates.length < vertexCount) candidates = new Int32Array(2 * vertexCount);
  // It starts from the ends of the longer axis. Those of the other may be anywhere on a straight line.
  const box = flat.bounds();
  const along = box[2] - box[0] >= box[3] - box[1] ? 0 : 1;
  const low = box[along];
  const high = box[along + 2];
  let first = -1;
  let last = -1;
  for (let i = 0; i < vertexCount; i++) {
    const place = xy[2 * i + along];
    const across = xy[2 * i + 1 - along];
    if (place === low && (first < 0 || across < xy[2 * first + 1 - along])) first = i;
    if (place === high && (last < 0 || across > xy[2 * last + 1 - along])) last = i;
    candidates[i] = i;
  }
  const hull = [first];
  if (first === last) return hull;
  const margin = FLAT * (high - low);
  const rest = addCorners(xy, first, last, 0, vertexCount, margin, hull);
  hull.push(last);
  addCorners(xy, last, first, rest, vertexCount, margin, hull);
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
  const list = candidates;
  for (let i = first; i < end; i++) {
    const vertex = list[i];
    const out = (xy[2 * vertex] - ax) * dy - (xy[2 * vertex + 1] - ay) * dx;
    if (out <= least) continue;
    list[i] = list[rest];
    list[rest++] = vertex;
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
