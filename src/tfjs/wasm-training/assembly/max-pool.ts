// AssemblyScript.
import { put } from './vector';

/**
 * Adds each value of `dy` to `dx`, at the first pixel of its patch that has the largest value in that
 * channel. The first five arguments are as in `depthwise.ts`.
 */
export function maxPoolGradient(
  corners: usize,
  count: u32,
  places: usize,
  taps: u32,
  width: u32,
  images: usize,
  dy: usize,
  dx: usize,
): void {
  for (let patch: u32 = 0; patch < count; patch++, dy += width) {
    const corner = load<u32>(corners + 4 * patch);
    for (let i: u32 = 0; i < width; i += 16) {
      let largest = f32x4.splat(-Infinity);
      let winner = i32x4.splat(-1);
      for (let tap: u32 = 0; tap < taps; tap++) {
        const pixel = v128.load(images + corner + i + load<u32>(places + 4 * tap));
        winner = v128.bitselect(i32x4.splat(tap), winner, f32x4.gt(pixel, largest));
        largest = f32x4.pmax(largest, pixel);
      }
      const gradient = v128.load(dy + i);
      for (let tap: u32 = 0; tap < taps; tap++) {
        const to = dx + corner + i + load<u32>(places + 4 * tap);
        const share = v128.and(gradient, i32x4.eq(winner, i32x4.splat(tap)));
        put(to, f32x4.add(v128.load(to), share), width - i);
      }
    }
  }
}
