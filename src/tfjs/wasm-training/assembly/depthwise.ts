// AssemblyScript. The images have `count` patches, listed in `corners`, of `taps` pixels, listed in
// `places`. A pixel is `width` bytes, and so are each tap of the filter and each patch's output.
import { put } from './vector';

export function depthwise(
  corners: usize,
  count: u32,
  places: usize,
  taps: u32,
  width: u32,
  images: usize,
  filter: usize,
  y: usize,
): void {
  for (let patch: u32 = 0; patch < count; patch++, y += width) {
    const corner = images + load<u32>(corners + 4 * patch);
    for (let i: u32 = 0; i < width; i += 16) {
      let total = f32x4.splat(0);
      for (let tap: u32 = 0; tap < taps; tap++) {
        const pixel = v128.load(corner + i + load<u32>(places + 4 * tap));
        total = f32x4.add(total, f32x4.mul(pixel, v128.load(filter + i + tap * width)));
      }
      put(y + i, total, width - i);
    }
  }
}

/** Adds to the images their gradient, given the filter. Or, `toFilter`, the other way round. */
export function depthwiseGradient(
  corners: usize,
  count: u32,
  places: usize,
  taps: u32,
  width: u32,
  images: usize,
  filter: usize,
  dy: usize,
  toFilter: bool,
): void {
  for (let patch: u32 = 0; patch < count; patch++, dy += width) {
    const corner = images + load<u32>(corners + 4 * patch);
    for (let tap: u32 = 0; tap < taps; tap++) {
      const pixel = corner + load<u32>(places + 4 * tap);
      const weights = filter + tap * width;
      const from = toFilter ? pixel : weights;
      const to = toFilter ? weights : pixel;
      for (let i: u32 = 0; i < width; i += 16) {
        const share = f32x4.mul(v128.load(from + i), v128.load(dy + i));
        put(to + i, f32x4.add(v128.load(to + i), share), width - i);
      }
    }
  }
}
