// Finds the nearest edge to every reference point, by walking a tree of blocks of points and
// dropping at each block the edges that cannot be nearest anywhere in it.
//
// Let q be the shape's nearest point to the block's centre. The places that are nearer to q than
// to some other point form a half-plane, which is convex. So if all four corners of the block are
// nearer to q than to an edge, the whole block is, and the edge can go.
import { along, longestSquare, norm, squaresTo } from './edges';
import { extent, growBox, nearest, nodes, quads, squares, xs, ys } from './memory';

// A node describes four blocks. Each of its fields is four numbers, at these byte offsets.
const X0 = 0;
const Y0 = 16;
const X1 = 32;
const Y1 = 48;
const FIRST_QUAD = 64;
const END_QUAD = 80;
/** The node that divides the block further, or 0. */
const CHILD = 96;
const LEFT = 112;
const BOTTOM = 128;
const RIGHT = 144;
const TOP = 160;
const NODE_BYTES = 176;

/** With no more edges than this, measuring a block costs less than dividing it. */
const FEW_EDGES: usize = 2;
/** Pruning costs as much as measuring one quad. No block this small has a child. */
const FEW_QUADS: usize = 2;
/** Rounding errors are below this share of the lengths involved. Close calls keep the edge. */
const ROUNDING: f32 = 1e-6;

let reach: f32 = 0;
let slack: f32 = 0;
let tracking = false;

/**
 * Fills `squares` for the points within `limit` of the listed edges. With `track`, it only lowers
 * the values already there, and notes the edges in `nearest`.
 */
export function search(list: usize, end: usize, limit: f32, track: bool): void {
  if (list == end) return;
  reach = limit;
  tracking = track;
  slack = ROUNDING * (extent + sqrt(longestSquare));
  visit(nodes, list, end);
}

/** Lists for deeper levels are stacked from `end`. Three vectors are kept there first. */
function visit(node: usize, list: usize, end: usize): void {
  findNearestToCentres(node, list, end);
  const kept = end + 48;
  for (let lane: usize = 0; lane < 16; lane += 4) {
    const block = node + lane;
    const first = quads + 4 * load<i32>(block, FIRST_QUAD);
    const last = quads + 4 * load<i32>(block, END_QUAD);
    if (first == last) break;

    const width = load<f32>(block, X1) - load<f32>(block, X0);
    const height = load<f32>(block, Y1) - load<f32>(block, Y0);
    const radius = <f32>0.5 * sqrt(width * width + height * height);
    const distance = load<f32>(end + lane, 32);
    if (distance * (1 - ROUNDING) - radius - slack > reach) continue;

    const child = load<i32>(block, CHILD);
    const worthPruning = last - first > 4 * FEW_QUADS;
    const qx = load<f32>(end + lane);
    const qy = load<f32>(end + lane, 16);
    const from = worthPruning ? kept : list;
    const to = worthPruning ? prune(block, qx, qy, list, end, kept) : end;
    if (child != 0 && (to - from > 4 * FEW_EDGES || distance + radius > reach)) {
      visit(nodes + child * NODE_BYTES, from, to);
      continue;
    }
    if (tracking) track(first, last, from, to);
    else measure(first, last, from, to);
    growBox(
      load<i32>(block, LEFT),
      load<i32>(block, BOTTOM),
      load<i32>(block, RIGHT),
      load<i32>(block, TOP),
    );
  }
}

/** Stores at `end` the x and y of q, and its distance, for each of the node's blocks. */
function findNearestToCentres(node: usize, list: usize, end: usize): void {
  const half = f32x4.splat(0.5);
  const x = f32x4.mul(half, f32x4.add(v128.load(node, X0), v128.load(node, X1)));
  const y = f32x4.mul(half, f32x4.add(v128.load(node, Y0), v128.load(node, Y1)));
  let best = f32x4.splat(Infinity);
  let bestX = f32x4.splat(0);
  let bestY = f32x4.splat(0);
  for (let at = list; at < end; at += 4) {
    const edge = load<usize>(at);
    const dx = f32x4.sub(x, v128.load32_splat(edge));
    const dy = f32x4.sub(y, v128.load32_splat(edge, 4));
    const t = inline.always(along(edge, dx, dy));
    const rx = f32x4.sub(dx, f32x4.mul(t, v128.load32_splat(edge, 8)));
    const ry = f32x4.sub(dy, f32x4.mul(t, v128.load32_splat(edge, 12)));
    const square = inline.always(norm(rx, ry));
    const nearer = f32x4.lt(square, best);
    best = f32x4.pmin(best, square);
    bestX = v128.bitselect(rx, bestX, nearer);
    bestY = v128.bitselect(ry, bestY, nearer);
  }
  v128.store(end, f32x4.sub(x, bestX));
  v128.store(end, f32x4.sub(y, bestY), 16);
  v128.store(end, f32x4.sqrt(best), 32);
}

/** Copies to `kept` the edges that may be nearest in the block, and returns the end of the copy. */
function prune(block: usize, qx: f32, qy: f32, list: usize, end: usize, kept: usize): usize {
  const x0 = load<f32>(block, X0);
  const y0 = load<f32>(block, Y0);
  const x1 = load<f32>(block, X1);
  const y1 = load<f32>(block, Y1);
  const x = f32x4(x0, x1, x0, x1);
  const y = f32x4(y0, y0, y1, y1);
  const toQ = f32x4.sqrt(norm(f32x4.sub(x, f32x4.splat(qx)), f32x4.sub(y, f32x4.splat(qy))));
  // q was found from the centre, so its error grows with the block's size, which `slack` covers.
  const bound = f32x4.add(f32x4.mul(toQ, f32x4.splat(1 + ROUNDING)), f32x4.splat(slack));
  const limit = f32x4.mul(bound, bound);
  for (let at = list; at < end; at += 4) {
    const edge = load<usize>(at);
    store<usize>(kept, edge);
    kept += 4 * <usize>v128.any_true(f32x4.le(inline.always(squaresTo(edge, x, y)), limit));
  }
  return kept;
}

/** Measures each quad of points against each edge, two quads at a time. */
function measure(first: usize, last: usize, list: usize, end: usize): void {
  const px = xs;
  const py = ys;
  const out = squares;
  for (let quad = first; quad < last; quad += 8) {
    const a = load<usize>(quad);
    const b = load<usize>(min(quad + 4, last - 4));
    const ax = v128.load(px + a);
    const ay = v128.load(py + a);
    const bx = v128.load(px + b);
    const by = v128.load(py + b);
    let bestA = f32x4.splat(Infinity);
    let bestB = bestA;
    for (let at = list; at < end; at += 4) {
      const edge = load<usize>(at);
      bestA = f32x4.pmin(bestA, inline.always(squaresTo(edge, ax, ay)));
      bestB = f32x4.pmin(bestB, inline.always(squaresTo(edge, bx, by)));
    }
    v128.store(out + a, bestA);
    v128.store(out + b, bestB);
  }
}

function track(first: usize, last: usize, list: usize, end: usize): void {
  for (let quad = first; quad < last; quad += 4) {
    const offset = load<usize>(quad);
    const x = v128.load(xs + offset);
    const y = v128.load(ys + offset);
    let best = v128.load(squares + offset);
    let sample = v128.load(nearest + offset);
    for (let at = list; at < end; at += 4) {
      const edge = load<usize>(at);
      const square = inline.always(squaresTo(edge, x, y));
      sample = v128.bitselect(v128.load32_splat(edge, 24), sample, f32x4.lt(square, best));
      best = f32x4.pmin(best, square);
    }
    v128.store(squares + offset, best);
    v128.store(nearest + offset, sample);
  }
}
