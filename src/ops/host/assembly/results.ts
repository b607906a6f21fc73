// Turns `squares` into `values`.
import { box, columns, fillBox, rows, squares, values } from './memory';

/** The distance to an empty shape: `FAR` in `../../kernels.ts`. */
const FAR: f32 = 1e18;
/** exp(-87) is about the smallest normal float32. */
const UNDERFLOW: f32 = 87;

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
    if (signed) inline.always(writeRun(start, end, rates, mask, floor, true));
    else inline.always(writeRun(start, end, rates, mask, floor, false));
  }
}

function writeRun(
  at: usize,
  end: usize,
  rates: usize,
  mask: usize,
  floor: f32,
  signed: bool,
): void {
  const source = squares;
  const target = values;
  const floors = f32x4.splat(floor);
  for (; at < end; at += 16) {
    const square = v128.load(source + at);
    const distance = f32x4.sqrt(signed ? f32x4.abs(square) : square);
    let value = inline.always(decay(f32x4.mul(distance, v128.load(rates + (at & mask)))));
    if (signed) {
      value = v128.bitselect(f32x4.sub(f32x4.splat(2), value), value, i32x4.shr_s(square, 31));
    }
    v128.store(target + at, v128.and(value, f32x4.gt(value, floors)));
  }
}

/** exp(-x) for x >= 0, as 2^-n times a Taylor series in the remainder, which is within ±ln(2)/2. */
function decay(x: v128): v128 {
  // Adding 1.5 * 2^23 rounds to an integer, and leaves that integer in the low bits.
  const magic = f32x4.splat(12582912);
  const power = f32x4.mul(f32x4.pmin(x, f32x4.splat(UNDERFLOW)), f32x4.splat(-1.442695041));
  const rounded = f32x4.add(power, magic);
  const r = f32x4.sub(power, f32x4.sub(rounded, magic));
  // The coefficients are ln(2)^k / k!.
  let sum = f32x4.add(f32x4.mul(r, f32x4.splat(1.540353039e-4)), f32x4.splat(1.333355815e-3));
  sum = f32x4.add(f32x4.mul(r, sum), f32x4.splat(9.618129108e-3));
  sum = f32x4.add(f32x4.mul(r, sum), f32x4.splat(5.550410866e-2));
  sum = f32x4.add(f32x4.mul(r, sum), f32x4.splat(2.40226507e-1));
  sum = f32x4.add(f32x4.mul(r, sum), f32x4.splat(6.931471806e-1));
  sum = f32x4.add(f32x4.mul(r, sum), f32x4.splat(1));
  const value = i32x4.add(sum, i32x4.shl(rounded, 23));
  return v128.and(value, f32x4.lt(x, f32x4.splat(UNDERFLOW)));
}
