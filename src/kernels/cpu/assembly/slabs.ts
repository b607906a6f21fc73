// Finds and measures the points of an even grid that lie in edges' slabs: see `whole.ts`. A point that
// rounding leaves out of a slab is as near to a vertex.
//
// Few rows have a point in a slab, and which do is hard to predict. So hits are first listed with no
// branch, and then measured. A hit is four bytes: its first and last column, its row and its edge.
import { EDGE_BYTES, LENGTH, squaresTo } from './edges';
import { columns, rows, squares, stepX, xs } from './header';

/** Hits are to be measured when they have passed this many bytes. */
export const SLAB_BYTES: usize = 4096;

/** For each set of lanes, the bytes that bring those lanes to the front. */
const PACKINGS: usize = memory.data(256, 16);
for (let set = 0; set < 16; set++) {
  for (let lane = 0, to = PACKINGS + 16 * set; lane < 4; lane++) {
    store<i32>(to, 0x03020100 + 0x04040404 * lane);
    to += 4 * ((set >> lane) & 1);
  }
}
/** Adding 1.5 * 2^23 rounds to an integer, and leaves that in the low bits. */
const MAGIC: usize = memory.data<f32>([12582912]);
/** The first four rows, and the step to the next four, in a hit's third byte. */
const ROWS: usize = memory.data<i32>([0, 0x10000, 0x20000, 0x30000, 0x40000]);

/** `heights` holds the y of each row. Returns the end of the hits. */
export function listSlab(edge: usize, index: i32, heights: usize, hits: usize): usize {
  const ux = load<f32>(edge, 8);
  // These are in columns. Half a column inwards makes rounding find the first and the last inside.
  const perLength: f32 = 1 / (stepX * copysign(abs(ux) + 1e-9, ux));
  const width = f32x4.splat(load<f32>(edge, LENGTH) * perLength);
  const origin = (load<f32>(edge) - load<f32>(xs)) / stepX;
  const zero = f32x4.splat(0);
  const left = f32x4.add(f32x4.splat(origin + 0.5), f32x4.pmin(width, zero));
  const right = f32x4.add(f32x4.splat(origin - 0.5), f32x4.pmax(width, zero));
  const slope = f32x4.splat(load<f32>(edge, 12) * perLength);
  const y = v128.load32_splat(edge, 4);
  const lastColumn = f32x4.splat(<f32>(columns - 1));
  const magic = v128.load32_splat(MAGIC);
  const step = v128.load32_splat(ROWS, 16);
  const lastLanes = (1 << (rows & 3)) - 1;
  let names = i32x4.sub(i32x4.add(v128.load(ROWS), i32x4.splat(index << 24)), magic);
  for (let at = heights, end = at + 4 * rows; at < end; at += 16) {
    const shift = f32x4.mul(f32x4.sub(v128.load(at), y), slope);
    const low = f32x4.add(f32x4.pmax(f32x4.sub(left, shift), zero), magic);
    const high = f32x4.add(f32x4.pmin(f32x4.sub(right, shift), lastColumn), magic);
    const set = i32x4.bitmask(f32x4.le(low, high)) & (end - at < 16 ? lastLanes : 15);
    const all = i32x4.add(i32x4.add(names, low), i32x4.shl(i32x4.sub(high, magic), 8));
    v128.store(hits, i8x16.swizzle(all, v128.load(PACKINGS + 16 * set)));
    hits += 4 * popcnt(set);
    names = i32x4.add(names, step);
  }
  return hits;
}

/** Lowers `squares`. The hits' edges count from `base`. */
export function measureSlabs(hit: usize, end: usize, base: usize, heights: usize): void {
  const stride: usize = 4 * columns;
  const px = xs;
  const target = squares;
  for (; hit < end; hit += 4) {
    const row = <usize>load<u8>(hit, 2);
    const edge = base + EDGE_BYTES * <usize>load<u8>(hit, 3);
    const y = v128.load32_splat(heights + 4 * row);
    const out = target + row * stride;
    const last: usize = 4 * <usize>load<u8>(hit, 1);
    let next: usize = 4 * <usize>load<u8>(hit);
    do {
      const at = min(next, stride - 16);
      const square = inline.always(squaresTo(edge, v128.load(px + at), y));
      v128.store(out + at, i32x4.min_s(v128.load(out + at), square));
      next += 16;
    } while (next <= last);
  }
}
