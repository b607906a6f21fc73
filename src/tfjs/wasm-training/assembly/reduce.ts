// AssemblyScript.
import { put } from './vector';

/** Rows are taken in blocks, which stay in the cache and lose less to rounding. */
const BLOCK: u32 = 64;

function join(a: v128, b: v128, takesMaximum: bool): v128 {
  return takesMaximum ? f32x4.max(a, b) : f32x4.add(a, b);
}

/** Writes the sum or the maximum of each column, for `count` matrices of `height` rows. */
export function reduce(
  takesMaximum: bool,
  x: usize,
  count: u32,
  height: u32,
  width: u32,
  out: usize,
): void {
  for (let matrix: u32 = 0; matrix < count; matrix++, out += width) {
    for (let top: u32 = 0; top < height; top += BLOCK) {
      const end = x + min(BLOCK, height - top) * width;
      for (let i: u32 = 0; i < width; i += 16) {
        let total = v128.load(x + i);
        for (let at = x + i + width; at < end; at += width) {
          total = join(total, v128.load(at), takesMaximum);
        }
        put(out + i, top > 0 ? join(total, v128.load(out + i), takesMaximum) : total, width - i);
      }
      x = end;
    }
  }
}
