// The square of the chord from four points to the nearest place on the arcs.
import { ARC_BYTES, LEAF, arcAt, arcCount, ballOf } from './arcs';
import { dot, dotWith, gapTo, squareTo } from './vectors';

/** Lowers `best` by the arcs under a node. The nearer half goes first, and often rules out the other. */
export function search(
  node: i32,
  first: i32,
  end: i32,
  x: v128,
  y: v128,
  z: v128,
  best: v128,
): v128 {
  if (end - first <= LEAF) return measureArcs(arcAt(first), arcAt(end), x, y, z, best);
  const middle = (first + end) >> 1;
  const left = gapTo(ballOf(2 * node), x, y, z);
  const right = gapTo(ballOf(2 * node + 1), x, y, z);
  const isLeftFirst = f32x4.extract_lane(left, 0) <= f32x4.extract_lane(right, 0);
  if (isLeftFirst && mayBeat(left, best)) best = search(2 * node, first, middle, x, y, z, best);
  if (mayBeat(right, best)) best = search(2 * node + 1, middle, end, x, y, z, best);
  if (!isLeftFirst && mayBeat(left, best)) best = search(2 * node, first, middle, x, y, z, best);
  return best;
}

/** The square of the chord from the points' antipodes to the furthest vertex. */
export function furthestFromAntipodes(x: v128, y: v128, z: v128): v128 {
  let most = f32x4.splat(0);
  for (let at = arcAt(0), end = arcAt(arcCount); at < end; at += ARC_BYTES) {
    most = f32x4.pmax(most, squareTo(at, f32x4.neg(x), f32x4.neg(y), f32x4.neg(z)));
  }
  return most;
}

function mayBeat(gap: v128, best: v128): bool {
  return v128.any_true(f32x4.lt(f32x4.mul(gap, f32x4.abs(gap)), best));
}

/** `../../composed/sphere.ts` states the maths, and gives these names their meaning. */
function measureArcs(at: usize, end: usize, x: v128, y: v128, z: v128, best: v128): v128 {
  const one = f32x4.splat(1);
  const half = f32x4.splat(0.5);
  for (; at < end; at += ARC_BYTES) {
    const dx = f32x4.sub(x, v128.load32_splat(at));
    const dy = f32x4.sub(y, v128.load32_splat(at, 4));
    const dz = f32x4.sub(z, v128.load32_splat(at, 8));
    const square = dot(dx, dy, dz, dx, dy, dz);
    best = f32x4.pmin(best, square);
    const u = dotWith(at + 16, dx, dy, dz);
    const w = f32x4.sub(one, f32x4.mul(half, square));
    const isBeside = v128.and(
      f32x4.gt(u, f32x4.splat(0)),
      f32x4.lt(f32x4.mul(u, v128.load32_splat(at, 44)), f32x4.mul(w, v128.load32_splat(at, 28))),
    );
    if (!v128.any_true(isBeside)) continue;
    const h = dotWith(at + 32, dx, dy, dz);
    const c = f32x4.sqrt(f32x4.add(f32x4.mul(u, u), f32x4.mul(w, w)));
    const across = f32x4.div(f32x4.mul(h, f32x4.add(h, h)), f32x4.add(one, c));
    best = f32x4.pmin(best, v128.bitselect(across, best, isBeside));
  }
  return best;
}
