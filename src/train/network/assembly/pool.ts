// AssemblyScript. An image is `size` bytes of pixels, each `width` bytes: a whole number of vectors.

/** Writes for each image its channels' greatest values, and then their means. */
export function pool(images: usize, count: u32, size: usize, width: usize, out: usize): void {
  const share = f32x4.splat((width as f32) / (size as f32));
  for (; count > 0; count--, images += size, out += 2 * width) {
    for (let j: usize = 0; j < width; j += 16) {
      let most = v128.load(images + j);
      let sum = most;
      for (let at = j + width; at < size; at += width) {
        most = f32x4.pmax(most, v128.load(images + at));
        sum = f32x4.add(sum, v128.load(images + at));
      }
      v128.store(out + j, most);
      v128.store(out + width + j, f32x4.mul(sum, share));
    }
  }
}

/** As in tfjs, every pixel that ties for the greatest gets its whole gradient. */
export function poolGradient(
  images: usize,
  count: u32,
  size: usize,
  width: usize,
  out: usize,
  outGradient: usize,
  gradient: usize,
): void {
  const share = f32x4.splat((width as f32) / (size as f32));
  for (let i: usize = 0; i < count; i++) {
    for (let j: usize = 0; j < width; j += 16) {
      const most = v128.load(out + 2 * width * i + j);
      const ofMost = v128.load(outGradient + 2 * width * i + j);
      const ofMean = f32x4.mul(v128.load(outGradient + 2 * width * i + width + j), share);
      for (let at = size * i + j; at < size * (i + 1); at += width) {
        const isMost = f32x4.eq(v128.load(images + at), most);
        v128.store(gradient + at, f32x4.add(ofMean, v128.and(ofMost, isMost)));
      }
    }
  }
}
