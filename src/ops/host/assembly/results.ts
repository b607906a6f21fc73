// Turns `squares` into `values`.
import { box, columns, fillBox, rows, squares, values } from './memory';

/** The distance to an empty shape: `FAR` in `../../kernels.ts`. */
const FAR: f32 = 1e18;
/** exp(-87) is about the smallest normal float32. Values down there become 0. */
const UNDERFLOW: f32 = 87;
const SMALLEST: f32 = 1.7e-38;

/** The box outside which `values` is zero. */
const written: usize = memory.data(16, 16);

/** To be called when `values` has been zeroed. */
export function forgetValues(): void {
  v128.store(written, i32x4.splat(0));
}

/** Writes the distances, with the sign of `squares`. */
export function writeDistances(): void {
  const sign = f32x4.splat(-0.0);
  for (let at: usize = 0; at < <usize>(4 * columns * rows); at += 16) {
    const square = v128.load(squares + at);
    const distance = f32x4.pmin(f32x4.sqrt(f32x4.abs(square)), f32x4.splat(FAR));
    v128.store(values + at, v128.or(distance, v128.and(square, sign)));
  }
  v128.store(written, i32x4(0, 0, columns, rows));
}

/**
 * Writes exp(-distance * rate), or 2 less that where the distance is negative, and 0 for values at
 * or below `floor`. `rates` is an f32 for each point, or without `perPoint` one repeated four times.
 */
export function writeProximities(rates: usize, perPoint: bool, floor: f32, signed: bool): void {
  const left = load<i32>(box);
  const bottom = load<i32>(box, 4);
  const width = load<i32>(box, 8) - left;
  const top = load<i32>(box, 12);
  if (width != columns || top - bottom != rows) fillBox(values, written, 0);
  v128.store(written, v128.load(box));

  // A run may overshoot by three points. Those get their right values too.
  const mask: usize = perPoint ? usize.MAX_VALUE : 0;
  const height = width == columns ? top - bottom : 1;
  for (let row = bottom; row < top; row += height) {
    const start = 4 * (row * columns + left);
    const end = start + 4 * width * height;
    writeDecays(start, end, rates, mask, signed ? 0 : floor);
    if (signed) reflectInside(start, end, floor);
  }
}

function writeDecays(start: usize, end: usize, rates: usize, mask: usize, floor: f32): void {
  const source = squares;
  const target = values;
  const floors = f32x4.splat(max(floor, SMALLEST));
  // Two short loops overlap their iterations better than one long one.
  for (let at = start; at < end; at += 16) {
    const distance = f32x4.sqrt(f32x4.abs(v128.load(source + at)));
    const scales = f32x4.mul(distance, v128.load(rates + (at & mask)));
    const clamped = f32x4.pmin(scales, f32x4.splat(UNDERFLOW));
    v128.store(target + at, f32x4.mul(clamped, f32x4.splat(-(<f32>Math.LOG2E))));
  }
  for (let at = start; at < end; at += 16) {
    const value = inline.always(exp2(v128.load(target + at)));
    v128.store(target + at, v128.and(value, f32x4.gt(value, floors)));
  }
}

function reflectInside(at: usize, end: usize, floor: f32): void {
  for (; at < end; at += 16) {
    const plain = v128.load(values + at);
    const inside = i32x4.shr_s(v128.load(squares + at), 31);
    const value = v128.bitselect(f32x4.sub(f32x4.splat(2), plain), plain, inside);
    v128.store(values + at, v128.and(value, f32x4.gt(value, f32x4.splat(floor))));
  }
}

/** 2 to a power from -126 to 0: its whole part goes in the exponent, and the rest in a Taylor series. */
function exp2(power: v128): v128 {
  // Adding 1.5 * 2^23 rounds to an integer, and leaves that integer in the low bits.
  const magic = f32x4.splat(12582912);
  const rounded = f32x4.add(power, magic);
  const r = f32x4.sub(power, f32x4.sub(rounded, magic));
  // The coefficients are ln(2)^k / k!. Odd and even terms are summed apart, to run side by side.
  const r2 = f32x4.mul(r, r);
  let odd = f32x4.add(f32x4.mul(r2, f32x4.splat(1.333355815e-3)), f32x4.splat(5.550410866e-2));
  let even = f32x4.add(f32x4.mul(r2, f32x4.splat(1.540353039e-4)), f32x4.splat(9.618129108e-3));
  odd = f32x4.add(f32x4.mul(r2, odd), f32x4.splat(6.931471806e-1));
  even = f32x4.add(f32x4.mul(r2, even), f32x4.splat(2.40226507e-1));
  const sum = f32x4.add(f32x4.add(f32x4.mul(r, odd), f32x4.mul(r2, even)), f32x4.splat(1));
  return i32x4.add(sum, i32x4.shl(rounded, 23));
}
