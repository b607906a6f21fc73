// AssemblyScript. A sparse batch is a list of (int32 column, float32 value) pairs, and for each row
// the address at which its pairs end. A row of the kernel is `width` bytes, a multiple of 128.

/** `out = batch × kernel`. */
export function sparseProduct(
  pairs: usize,
  ends: usize,
  rows: u32,
  kernel: usize,
  width: usize,
  out: usize,
): void {
  for (; rows > 0; rows--, ends += 4, out += width) {
    const end = load<u32>(ends) as usize;
    for (let j: usize = 0; j < width; j += 128) {
      let a = f32x4.splat(0);
      let b = a;
      let c = a;
      let d = a;
      let e = a;
      let f = a;
      let g = a;
      let h = a;
      for (let pair = pairs; pair < end; pair += 8) {
        const at = kernel + j + load<usize>(pair) * width;
        const x = v128.load32_splat(pair, 4);
        a = f32x4.add(a, f32x4.mul(x, v128.load(at)));
        b = f32x4.add(b, f32x4.mul(x, v128.load(at, 16)));
        c = f32x4.add(c, f32x4.mul(x, v128.load(at, 32)));
        d = f32x4.add(d, f32x4.mul(x, v128.load(at, 48)));
        e = f32x4.add(e, f32x4.mul(x, v128.load(at, 64)));
        f = f32x4.add(f, f32x4.mul(x, v128.load(at, 80)));
        g = f32x4.add(g, f32x4.mul(x, v128.load(at, 96)));
        h = f32x4.add(h, f32x4.mul(x, v128.load(at, 112)));
      }
      v128.store(out + j, a);
      v128.store(out + j, b, 16);
      v128.store(out + j, c, 32);
      v128.store(out + j, d, 48);
      v128.store(out + j, e, 64);
      v128.store(out + j, f, 80);
      v128.store(out + j, g, 96);
      v128.store(out + j, h, 112);
    }
    pairs = end;
  }
}

/** `kernelGradient += transpose(batch) × outGradient`. */
export function sparseGradient(
  pairs: usize,
  ends: usize,
  rows: u32,
  kernelGradient: usize,
  width: usize,
  outGradient: usize,
): void {
  for (; rows > 0; rows--, ends += 4, outGradient += width) {
    const end = load<u32>(ends) as usize;
    for (let j: usize = 0; j < width; j += 128) {
      const a = v128.load(outGradient + j);
      const b = v128.load(outGradient + j, 16);
      const c = v128.load(outGradient + j, 32);
      const d = v128.load(outGradient + j, 48);
      const e = v128.load(outGradient + j, 64);
      const f = v128.load(outGradient + j, 80);
      const g = v128.load(outGradient + j, 96);
      const h = v128.load(outGradient + j, 112);
      for (let pair = pairs; pair < end; pair += 8) {
        const at = kernelGradient + j + load<usize>(pair) * width;
        const x = v128.load32_splat(pair, 4);
        v128.store(at, f32x4.add(v128.load(at), f32x4.mul(x, a)));
        v128.store(at, f32x4.add(v128.load(at, 16), f32x4.mul(x, b)), 16);
        v128.store(at, f32x4.add(v128.load(at, 32), f32x4.mul(x, c)), 32);
        v128.store(at, f32x4.add(v128.load(at, 48), f32x4.mul(x, d)), 48);
        v128.store(at, f32x4.add(v128.load(at, 64), f32x4.mul(x, e)), 64);
        v128.store(at, f32x4.add(v128.load(at, 80), f32x4.mul(x, f)), 80);
        v128.store(at, f32x4.add(v128.load(at, 96), f32x4.mul(x, g)), 96);
        v128.store(at, f32x4.add(v128.load(at, 112), f32x4.mul(x, h)), 112);
      }
    }
    pairs = end;
  }
}
