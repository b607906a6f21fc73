// Turns the squared chords in `measures` into angles, and those into their places in `result`.
import { floor, found, measures, quads, radius, rates, result, scales } from './header';
import { QUAD_BYTES } from './records';
import { furthestFromAntipodes } from './nearest';
import { step } from './vectors';

// Engines rebuild a constant vector at each turn of a loop, but keep one that was loaded.

/**
 * A polynomial in a chord's square, up to 2, that gives the angle over the chord within 2e-7. Then 4,
 * π, and the square beyond which a chord is too near the diameter to tell angles apart.
 */
const ANGLES = memory.data<f32>([
  2.48760837e-5, -5.51607673e-5, 2.41231831e-4, 6.03099311e-4, 4.72114781e-3, 4.16622484e-2,
  1.00000009, 4, 3.14159265, 3.98,
]);
/** As in the plane's kernel: the lowest power, a number that rounds, and a polynomial for 2^r. */
const DECAYS = memory.data<f32>([
  -125.52, 12582912, 1.326472721e-3, 9.671512812e-3, 5.550733745e-2, 2.402224208e-1, 6.931469776e-1,
  1,
]);
/** About the smallest normal float32. Values down there become 0. */
const SMALLEST: f32 = 1.7e-38;

export function toAngles(count: i32): void {
  const c6 = v128.load32_splat(ANGLES);
  const c5 = v128.load32_splat(ANGLES, 4);
  const c4 = v128.load32_splat(ANGLES, 8);
  const c3 = v128.load32_splat(ANGLES, 12);
  const c2 = v128.load32_splat(ANGLES, 16);
  const c1 = v128.load32_splat(ANGLES, 20);
  const c0 = v128.load32_splat(ANGLES, 24);
  const four = v128.load32_splat(ANGLES, 28);
  const pi = v128.load32_splat(ANGLES, 32);
  const opposite = v128.load32_splat(ANGLES, 36);
  const first = measures;
  const end = first + 16 * count;
  // An opposite point's measure is made minus the square from its antipode, which keeps its digits.
  for (let at = first; at < end; at += 16) {
    if (v128.any_true(f32x4.gt(v128.load(at), opposite))) remeasure(at);
  }
  for (let at = first; at < end; at += 16) {
    const measure = v128.load(at);
    const square = f32x4.abs(measure);
    const rest = f32x4.sub(four, square);
    const s = f32x4.pmin(square, rest);
    const s2 = f32x4.mul(s, s);
    const high = step(step(c6, s2, step(c5, s, c4)), s2, step(c3, s, c2));
    const angle = f32x4.mul(f32x4.sqrt(s), step(high, s2, step(c1, s, c0)));
    const isObtuse = v128.or(f32x4.lt(rest, square), i32x4.shr_s(measure, 31));
    v128.store(at, v128.bitselect(f32x4.sub(pi, angle), angle, isObtuse));
  }
}

/** All of the shape is near the antipode, so its nearest place is the vertex furthest from there. */
function remeasure(at: usize): void {
  const quad = quads + QUAD_BYTES * load<i32>(found + ((at - measures) >> 2));
  const square = furthestFromAntipodes(v128.load(quad), v128.load(quad, 16), v128.load(quad, 32));
  const isOpposite = f32x4.gt(v128.load(at), v128.load32_splat(ANGLES, 36));
  v128.store(at, v128.bitselect(f32x4.neg(square), v128.load(at), isOpposite));
}

export function writeDistances(count: i32): void {
  for (let i = 0; i < count; i++) {
    const distance = f32x4.mul(v128.load(measures + 16 * i), f32x4.splat(radius));
    scatter(result, quads + QUAD_BYTES * load<i32>(found + 4 * i), distance);
  }
}

/** Writes 2 ** (angle * rate), or 0 at or below the floor. */
export function writeProximities(count: i32, scale: i32): void {
  const floors = f32x4.splat(max(floor, SMALLEST));
  const underflow = v128.load32_splat(DECAYS);
  const magic = v128.load32_splat(DECAYS, 4);
  const c5 = v128.load32_splat(DECAYS, 8);
  const c4 = v128.load32_splat(DECAYS, 12);
  const c3 = v128.load32_splat(DECAYS, 16);
  const c2 = v128.load32_splat(DECAYS, 20);
  const c1 = v128.load32_splat(DECAYS, 24);
  const c0 = v128.load32_splat(DECAYS, 28);
  const own = rates + 16 * scale;
  const stride = 16 * scales;
  const target = result + 4 * scale;
  const list = found;
  const angles = measures;
  const points = quads;
  for (let i = 0; i < count; i++) {
    const quad = load<i32>(list + 4 * i);
    const rate = v128.load(own + stride * quad);
    const power = f32x4.pmax(f32x4.mul(v128.load(angles + 16 * i), rate), underflow);
    const rounded = f32x4.add(power, magic);
    const r = f32x4.sub(power, f32x4.sub(rounded, magic));
    const r2 = f32x4.mul(r, r);
    const sum = step(step(step(c5, r, c4), r2, step(c3, r, c2)), r2, step(c1, r, c0));
    const value = i32x4.add(sum, i32x4.shl(rounded, 23));
    scatter(target, points + QUAD_BYTES * quad, v128.and(value, f32x4.gt(value, floors)));
  }
}

function scatter(target: usize, quad: usize, values: v128): void {
  v128.store32_lane(target + load<usize>(quad, 64), values, 0);
  v128.store32_lane(target + load<usize>(quad, 68), values, 1);
  v128.store32_lane(target + load<usize>(quad, 72), values, 2);
  v128.store32_lane(target + load<usize>(quad, 76), values, 3);
}
