// Turns `squares` into `values`, and those into their places in `result`.
import { box } from './boxes';
import { columns, floor, layers, nearest, order, perPoint, rates, result, rows } from './header';
import { scales, signed, squares, values } from './header';

/** The distance to an empty shape: `FAR` in `../../kernels.ts`. */
const FAR: f32 = 1e18;
/** About the smallest normal float32. Values down there become 0. */
const SMALLEST: f32 = 1.7e-38;
// Engines rebuild a constant vector at each turn of a loop, but keep one that was loaded. These are:
// room for the floor; the power of 2 that is just below SMALLEST; 1.5 * 2^23, adding which rounds to an
// integer and leaves it in the low bits; the best polynomial of degree 5 for 2^r that is 1 at 0,
// whose relative error is 9e-8; and room for a mask.
const NUMBERS: usize = memory.data<f32>([
  0, -125.52, 12582912, 1, 6.931469776e-1, 2.402224208e-1, 5.550733745e-2, 9.671512812e-3,
  1.326472721e-3, 0,
]);

/** In bytes. `../machine.ts` leaves room for it after each array. */
const AHEAD = 64;

/** Writes the distances, with the sign of `squares`. */
export function writeDistances(): void {
  const sign = f32x4.splat(-0.0);
  for (let at: usize = 0; at < <usize>(4 * columns * rows); at += 16) {
    const square = v128.load(squares + at);
    const distance = f32x4.pmin(f32x4.sqrt(f32x4.abs(square)), f32x4.splat(FAR));
    v128.store(values + at, v128.or(distance, v128.and(square, sign)));
  }
}

/**
 * Within the box, writes 2 ** (distance * rate), or 2 less that where the distance is negative, and 0
 * for values at or below `floor`. A channel has a rate for each point, or one repeated four times.
 */
export function writeProximities(channel: i32): void {
  const left = load<i32>(box);
  const width = load<i32>(box, 8) - left;
  const top = load<i32>(box, 12);
  const stride = perPoint ? columns * rows : 4;
  const own = rates + 4 * channel * stride;
  let row = load<i32>(box, 4);
  // A run may overshoot by three points. Those get their right values too.
  for (const height = width == columns ? top - row : 1; row < top; row += height) {
    const start = 4 * (row * columns + left);
    const end = start + 4 * width * height;
    writeDecays(start, end, own, signed ? 0 : floor);
    if (signed) reflectInside(start, end);
    if (result != values) scatter(start, end, result + 4 * channel);
  }
}

/**
 * 2 to a power from -126 to 0 has its whole part in the exponent, and the rest from a polynomial. The
 * powers are worked out some quads ahead, so that the polynomial never waits for a square root.
 */
function writeDecays(start: usize, end: usize, own: usize, least: f32): void {
  store<f32>(NUMBERS, max(least, SMALLEST));
  store<i32>(NUMBERS, 0x7fffffff, 36);
  const floors = v128.load32_splat(NUMBERS);
  const underflow = v128.load32_splat(NUMBERS, 4);
  const magic = v128.load32_splat(NUMBERS, 8);
  const one = v128.load32_splat(NUMBERS, 12);
  const c1 = v128.load32_splat(NUMBERS, 16);
  const c2 = v128.load32_splat(NUMBERS, 20);
  const c3 = v128.load32_splat(NUMBERS, 24);
  const c4 = v128.load32_splat(NUMBERS, 28);
  const c5 = v128.load32_splat(NUMBERS, 32);
  const magnitude = v128.load32_splat(NUMBERS, 36);
  const source = squares;
  const powers = nearest;
  const target = values;
  const step: usize = perPoint ? 16 : 0;
  let rate = own + (perPoint ? start : 0);
  for (let at = start; at < start + AHEAD; at += 16, rate += step) {
    const distance = f32x4.sqrt(v128.and(v128.load(source + at), magnitude));
    v128.store(powers + at, f32x4.pmax(f32x4.mul(distance, v128.load(rate)), underflow));
  }
  for (let at = start; at < end; at += 16, rate += step) {
    const power = v128.load(powers + at);
    const distance = f32x4.sqrt(v128.and(v128.load(source + at, AHEAD), magnitude));
    v128.store(powers + at, f32x4.pmax(f32x4.mul(distance, v128.load(rate)), underflow), AHEAD);
    const rounded = f32x4.add(power, magic);
    const r = f32x4.sub(power, f32x4.sub(rounded, magic));
    const r2 = f32x4.mul(r, r);
    const high = f32x4.mul(r2, f32x4.add(f32x4.mul(r, c5), c4));
    const middle = f32x4.mul(r2, f32x4.add(high, f32x4.add(f32x4.mul(r, c3), c2)));
    const sum = f32x4.add(middle, f32x4.add(f32x4.mul(r, c1), one));
    const value = i32x4.add(sum, i32x4.shl(rounded, 23));
    v128.store(target + at, v128.and(value, f32x4.gt(value, floors)));
  }
}

function reflectInside(at: usize, end: usize): void {
  const source = squares;
  const target = values;
  const floors = f32x4.splat(floor);
  for (; at < end; at += 16) {
    const plain = v128.load(target + at);
    const inside = i32x4.shr_s(v128.load(source + at), 31);
    const value = v128.bitselect(f32x4.sub(f32x4.splat(2), plain), plain, inside);
    v128.store(target + at, v128.and(value, f32x4.gt(value, floors)));
  }
}

function scatter(at: usize, end: usize, target: usize): void {
  const source = values;
  const channels: usize = layers * scales;
  if (order) {
    for (; at < end; at += 4) {
      store<u32>(target + 4 * channels * load<usize>(order + at), load<u32>(source + at));
    }
    return;
  }
  for (target += channels * at; at < end; at += 4, target += 4 * channels) {
    store<u32>(target, load<u32>(source + at));
  }
}
