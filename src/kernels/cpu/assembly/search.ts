// Finds the nearest edge to every reference point, by walking a tree of blocks of points and
// dropping at each block the edges that cannot be nearest anywhere in it.
//
// Let q be the shape's nearest point to the block's centre. The places that are nearer to q than
// to some other point form a half-plane, which is convex. So if all four corners of the block are
// nearer to q than to an edge, the whole block is, and the edge can go.
import { EDGE_BYTES, LENGTH, along, clamp, longest, norm, squaresTo } from './edges';
import { ROUNDING, descendBlock, descendQuads, measureQuads, upperBounds } from './leaves';
import { box, growBox, wholeBox } from './boxes';
import { columns, extent, nodes, quads, reach, rows, stepY } from './header';
import { buildRuns, comesWithin, listParts, padToFours } from './runs';
import { measureBlock } from './strips';
import { measureWhole } from './whole';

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
const HALF_DIAGONAL = 176;
const NODE_BYTES = 192;

// These were tuned on the benchmark workloads, and change no value. The last three bound the lists,
// for which `../machine.ts` leaves room.
/** An even grid with no more points than this is measured whole, even if little of it is in reach. */
const SMALL_GRID = 512;
/** With no more edges than this, measuring a block costs less than dividing it. */
const FEW_EDGES: usize = 6;
/** Pruning costs as much as measuring one quad. No block this small has a child. */
const FEW_QUADS: usize = 2;
/** A shape with more edges than this is grouped into runs. */
const MANY_EDGES: usize = 64;
/** A list of no more runs than this is opened into their parts before it is pruned. */
const FEW_RUNS: usize = 32;
/** An undivided block goes on pruning as a whole while it has no more runs than this. */
const BLOCK_RUNS: usize = 32;

let slack: f32 = 0;
let tracking = false;

/**
 * Lowers `squares` for the points within reach of the edges, which are followed by free memory. With
 * `track`, it notes the edges in `nearest`.
 */
export function search(first: usize, end: usize, track: bool): void {
  if (first == end) return;
  if (!track && isCheapToFill() && measureWhole(first, end)) {
    v128.store(box, wholeBox());
    return;
  }
  tracking = track;
  slack = ROUNDING * (extent + longest);
  let level = 0;
  for (; end - first > EDGE_BYTES * MANY_EDGES; level++) {
    const runs = padToFours(first, end);
    end = buildRuns(first, runs, level == 0, ROUNDING);
    first = runs;
  }
  let listEnd = end;
  for (; first < end; first += EDGE_BYTES, listEnd += 4) store<usize>(listEnd, first);
  visit(nodes, end, listEnd, level);
}

/** Whether the points are an even grid with few or none that a search could pass over. */
export function isCheapToFill(): bool {
  return stepY != 0 && (columns * rows <= SMALL_GRID || reach > extent);
}

/** The list holds edges at level 0, and runs above it. Further lists are stacked from `end`. */
function visit(node: usize, list: usize, end: usize, level: i32): void {
  for (; level > 0 && end - list <= 4 * FEW_RUNS; level--) {
    const parts = end;
    for (; list < parts; list += 4, end += 16) listParts(load<usize>(list), end);
  }
  findNearestToCentres(node, list, end, level);
  const kept = end + 48;
  for (let lane: usize = 0; lane < 16; lane += 4) {
    const block = node + lane;
    const first = quads + 4 * load<i32>(block, FIRST_QUAD);
    const last = quads + 4 * load<i32>(block, END_QUAD);
    if (first == last) break;

    const x0 = load<f32>(block, X0);
    const y0 = load<f32>(block, Y0);
    const x1 = load<f32>(block, X1);
    const y1 = load<f32>(block, Y1);
    const radius = load<f32>(block, HALF_DIAGONAL);
    const distance = load<f32>(end + lane, 32);
    const margin = (reach + radius + slack) * (1 + ROUNDING);
    let from = kept;
    let to: usize;
    if (distance > margin) {
      // Out of reach, unless a run comes nearer than its first vertex does.
      if (level == 0) continue;
      const x = f32x4.splat(0.5 * (x0 + x1));
      to = prune(list, end, level, x, f32x4.splat(0.5 * (y0 + y1)), f32x4.splat(margin), kept);
      if (to == kept) continue;
    } else if (level == 0 && last - first <= 4 * FEW_QUADS) {
      from = list;
      to = end;
    } else {
      to = pruneByCorners(block, lane, list, end, level);
    }

    const child = load<i32>(block, CHILD);
    if (child != 0 && (level > 0 || to - from > 4 * FEW_EDGES || distance + radius > reach)) {
      visit(nodes + child * NODE_BYTES, from, to, level);
      continue;
    }
    const points = i32x4(
      load<i32>(block, LEFT),
      load<i32>(block, BOTTOM),
      load<i32>(block, RIGHT),
      load<i32>(block, TOP),
    );
    let left = level;
    for (; left > 0 && to - from <= 4 * BLOCK_RUNS; left--) {
      const parts = to;
      for (; from < parts; from += 4, to += 16) listParts(load<usize>(from), to);
      findNearestToCentres(node, parts, to, left - 1);
      from = to + 48;
      to = pruneByCorners(block, lane, parts, to, left - 1);
    }
    if (stepY != 0 && !tracking) {
      if (left > 0) descendBlock(points, from, to, left, slack);
      else measureBlock(points, from, to);
    } else if (left > 0 || tracking) descendQuads(first, last, from, to, left, slack);
    else measureQuads(first, last, from, to);
    growBox(box, points);
  }
}

/** Stores at `end` the x and y of q, and its distance, for each of the node's blocks. */
function findNearestToCentres(node: usize, list: usize, end: usize, level: i32): void {
  const half = f32x4.splat(0.5);
  const x = f32x4.mul(half, f32x4.add(v128.load(node, X0), v128.load(node, X1)));
  const y = f32x4.mul(half, f32x4.add(v128.load(node, Y0), v128.load(node, Y1)));
  let best = f32x4.splat(Infinity);
  let bestX = f32x4.splat(0);
  let bestY = f32x4.splat(0);
  for (let at = list; at < end; at += 4) {
    const edge = load<usize>(at);
    let dx = f32x4.sub(x, v128.load32_splat(edge));
    let dy = f32x4.sub(y, v128.load32_splat(edge, 4));
    // q must be on the shape. Of a run's chord, only the ends are.
    if (level == 0) {
      const t = inline.always(clamp(along(edge, dx, dy), v128.load32_splat(edge, LENGTH)));
      dx = f32x4.sub(dx, f32x4.mul(t, v128.load32_splat(edge, 8)));
      dy = f32x4.sub(dy, f32x4.mul(t, v128.load32_splat(edge, 12)));
    }
    const square = inline.always(norm(dx, dy));
    const nearer = f32x4.lt(square, best);
    best = f32x4.pmin(best, square);
    bestX = v128.bitselect(dx, bestX, nearer);
    bestY = v128.bitselect(dy, bestY, nearer);
  }
  v128.store(end, f32x4.sub(x, bestX));
  v128.store(end, f32x4.sub(y, bestY), 16);
  v128.store(end, f32x4.sqrt(best), 32);
}

/** Prunes for a block, given q at `end`. The list that is kept starts after q. */
function pruneByCorners(block: usize, lane: usize, list: usize, end: usize, level: i32): usize {
  const xs = f32x4.shuffle(v128.load32_splat(block, X0), v128.load32_splat(block, X1), 0, 4, 1, 5);
  const ys = f32x4.shuffle(v128.load32_splat(block, Y0), v128.load32_splat(block, Y1), 0, 1, 4, 5);
  const dx = f32x4.sub(xs, v128.load32_splat(end + lane));
  const dy = f32x4.sub(ys, v128.load32_splat(end + lane, 16));
  return prune(list, end, level, xs, ys, inline.always(upperBounds(norm(dx, dy), slack)), end + 48);
}

/** Copies to `kept` the items within `bounds` of any of four points, and returns the copy's end. */
function prune(
  list: usize,
  end: usize,
  level: i32,
  x: v128,
  y: v128,
  bounds: v128,
  kept: usize,
): usize {
  if (level > 0) {
    for (let at = list; at < end; at += 4) {
      const run = load<usize>(at);
      store<usize>(kept, run);
      kept += 4 * <usize>inline.always(comesWithin(run, x, y, bounds));
    }
    return kept;
  }
  const limits = f32x4.mul(bounds, bounds);
  for (let at = list; at < end; at += 4) {
    const edge = load<usize>(at);
    store<usize>(kept, edge);
    kept += 4 * <usize>v128.any_true(f32x4.le(inline.always(squaresTo(edge, x, y)), limits));
  }
  return kept;
}
