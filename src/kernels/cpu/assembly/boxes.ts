// Which part of the arrays by point is in use.
import { columns, rows } from './header';

/** Four i32: the first and past-the-last column and row of the points that were reached. */
export const box: usize = memory.data(16, 16);
/** The same for the points outside which `result` is zero. */
export const resultBox: usize = memory.data(16, 16);

/** To be called when the header is set, and all scratch arrays are zero. */
export function configure(): void {
  v128.store(box, wholeBox());
  v128.store(resultBox, noBox());
}

export function wholeBox(): v128 {
  return i32x4(0, 0, columns, rows);
}

export function noBox(): v128 {
  return i32x4(columns, rows, 0, 0);
}

export function growBox(target: usize, other: v128): void {
  const old = v128.load(target);
  v128.store(target, i32x4.shuffle(i32x4.min_s(old, other), i32x4.max_s(old, other), 0, 1, 6, 7));
}

/** Fills an array with `each` numbers to a point, within a box, and up to 3 more after each run. */
export function fillBox(array: usize, each: i32, within: usize, value: f32): void {
  const left = load<i32>(within);
  const width = load<i32>(within, 8) - left;
  const top = load<i32>(within, 12);
  const filler = f32x4.splat(value);
  let row = load<i32>(within, 4);
  for (const height = width == columns ? top - row : 1; row < top; row += height) {
    let at = array + 4 * each * (row * columns + left);
    const end = at + 4 * each * width * height;
    for (; at + 48 < end; at += 64) {
      v128.store(at, filler);
      v128.store(at, filler, 16);
      v128.store(at, filler, 32);
      v128.store(at, filler, 48);
    }
    for (; at < end; at += 16) v128.store(at, filler);
  }
}
