// Finds the points that polygons hold, by how often each ring winds round them.
import { CONVEX, HOLE_START, LEAF, RING_NEXT, SHELL_START } from './arcs';
import { arcAt, arcCount, ballOf, enclose } from './arcs';
import { groupCount, groups, held, quads } from './header';
import { GROUP_BYTES, QUAD_BYTES } from './records';
import { dot, gapTo, step } from './vectors';

/** A ring's ball, then its first arc and the one after its last. */
const RING_BYTES = 24;
/** `LEFT_BIAS` and `ARCTANGENT` in `../maths.ts`. */
const LEFT_BIAS: f32 = 1e-4;
const ARCTANGENT = memory.data<f32>([
  -4.66841027e-3, 2.41649048e-2, -5.93652886e-2, 9.90596724e-2, -1.40165356e-1, 1.99692258e-1,
  -3.33319589e-1, 9.99999898e-1,
]);

/** Fills `held`. One polygon's rings at a time are listed at `rings`. */
export function fillInterior(rings: usize): void {
  memory.fill(held, 0, 256 * groupCount);
  for (let arc = 0; arc < arcCount;) {
    if (codeOf(arc) != SHELL_START) {
      arc++;
      continue;
    }
    let end = rings;
    do {
      const first = arc++;
      while (codeOf(arc) == RING_NEXT) arc++;
      enclose(end, first, arc);
      store<i32>(end, first, 16);
      store<i32>(end, arc, 20);
      end += RING_BYTES;
    } while (codeOf(arc) == HOLE_START);
    fillPolygon(rings, end);
  }
}

function codeOf(arc: i32): f32 {
  return arc < arcCount ? load<f32>(arcAt(arc), 12) : 0;
}

function fillPolygon(shell: usize, end: usize): void {
  for (let group = 0; group < groupCount; group++) {
    const at = groups + GROUP_BYTES * group;
    const gap = gapTo(shell, v128.load(at), v128.load(at, 16), v128.load(at, 32));
    for (let near = i32x4.bitmask(f32x4.lt(gap, v128.load(at, 48))); near; near &= near - 1) {
      const first = 16 * group + 4 * ctz(near);
      for (let quad = first; quad < first + 4; quad++) fillQuad(quad, shell, end);
    }
  }
}

function fillQuad(quad: i32, shell: usize, end: usize): void {
  const at = quads + QUAD_BYTES * quad;
  const x = v128.load(at);
  const y = v128.load(at, 16);
  const z = v128.load(at, 32);
  let inside = ringHolds(shell, x, y, z);
  for (let hole = shell + RING_BYTES; hole < end && v128.any_true(inside); hole += RING_BYTES) {
    inside = v128.andnot(inside, ringHolds(hole, x, y, z));
  }
  v128.store(held + 16 * quad, v128.or(v128.load(held + 16 * quad), inside));
}

function ringHolds(ring: usize, x: v128, y: v128, z: v128): v128 {
  const isNear = f32x4.lt(gapTo(ring, x, y, z), f32x4.splat(0));
  if (!v128.any_true(isNear)) return isNear;
  const angle = wind(ring, 1, 0, arcCount, x, y, z);
  const turns = f32x4.nearest(step(angle, f32x4.splat(0.5 / Mathf.PI), f32x4.splat(LEFT_BIAS)));
  return v128.and(isNear, i32x4.shr_s(i32x4.shl(i32x4.trunc_sat_f32x4_s(turns), 31), 31));
}

/**
 * The angle that the ring's arcs under a node sweep about the points. Far from them, one arc stands
 * for a whole node. That changes the ring's area, so it is done only if the ring stays the smaller side.
 */
function wind(ring: usize, node: i32, first: i32, end: i32, x: v128, y: v128, z: v128): v128 {
  const from = max(first, load<i32>(ring, 16) + 1);
  const to = min(end, load<i32>(ring, 20));
  let sum = f32x4.splat(0);
  if (from >= to) return sum;
  if (load<f32>(ring, 12) < CONVEX && i32x4.all_true(f32x4.gt(gapTo(ballOf(node), x, y, z), sum))) {
    return sweep(arcAt(from - 1), arcAt(to - 1), x, y, z);
  }
  if (end - first > LEAF) {
    const middle = (first + end) >> 1;
    sum = wind(ring, 2 * node, first, middle, x, y, z);
    return f32x4.add(sum, wind(ring, 2 * node + 1, middle, end, x, y, z));
  }
  for (let arc = from; arc < to; arc++) {
    sum = f32x4.add(sum, sweep(arcAt(arc - 1), arcAt(arc), x, y, z));
  }
  return sum;
}

function sweep(a: usize, b: usize, x: v128, y: v128, z: v128): v128 {
  const ax = f32x4.sub(v128.load32_splat(a), x);
  const ay = f32x4.sub(v128.load32_splat(a, 4), y);
  const az = f32x4.sub(v128.load32_splat(a, 8), z);
  const bx = f32x4.sub(v128.load32_splat(b), x);
  const by = f32x4.sub(v128.load32_splat(b, 4), y);
  const bz = f32x4.sub(v128.load32_splat(b, 8), z);
  const nx = f32x4.sub(f32x4.mul(ay, bz), f32x4.mul(az, by));
  const ny = f32x4.sub(f32x4.mul(az, bx), f32x4.mul(ax, bz));
  const nz = f32x4.sub(f32x4.mul(ax, by), f32x4.mul(ay, bx));
  return atan2(dot(x, y, z, nx, ny, nz), dot(ax, ay, az, bx, by, bz));
}

function atan2(y: v128, x: v128): v128 {
  const up = f32x4.abs(y);
  const along = f32x4.abs(x);
  const larger = f32x4.pmax(f32x4.pmax(up, along), f32x4.splat(1e-30));
  const ratio = f32x4.div(f32x4.pmin(up, along), larger);
  const square = f32x4.mul(ratio, ratio);
  let angle = v128.load32_splat(ARCTANGENT);
  for (let i = 1; i < 8; i++) angle = step(angle, square, v128.load32_splat(ARCTANGENT + 4 * i));
  angle = f32x4.mul(angle, ratio);
  angle = v128.bitselect(f32x4.sub(f32x4.splat(Mathf.PI / 2), angle), angle, f32x4.gt(up, along));
  angle = v128.bitselect(f32x4.sub(f32x4.splat(Mathf.PI), angle), angle, i32x4.shr_s(x, 31));
  return v128.or(angle, v128.xor(y, up));
}
