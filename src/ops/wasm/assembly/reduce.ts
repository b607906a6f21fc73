// AssemblyScript.
import { put } from './vector';

/** Rows are summed in blocks, which stay in the cache and lose less to rounding. */
const BLOCK: u32 = 64;

/** Writes the sum of each column, for `count` matrices of `height` rows. */
export function reduce(x: usize, count: u32, height: u32, width: u32, out: usize): void {
  for (let matrix: u32 = 0; matrix < count; matrix++, out += width) {
    for (let top: u32 = 0; top < height; top += BLOCK) {
      const end = x + min(BLOCK, height - top) * width;
      for (let i: u32 = 0; i < width; i += 16) {
        let total = v128.load(x + i);
        for (let at = x + i + width; at < end; at += width) total = f32x4.add(total, v128.load(at));
        put(out + i, top > 0 ? f32x4.add(total, v128.load(out + i)) : total, width - i);
      }
      x = end;
    }
  }
}
