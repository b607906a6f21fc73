// Bounds runs of consecutive edges, so that a large shape is pruned in bulk.
//
// A run of level 1 stands for four edges, one of level 2 for four of those, and so on. It is stored
// like an edge: the chord from its first vertex to its last. One field holds the address of its four
// parts, and another a radius around the chord that contains them all.
import { EDGE_BYTES, LENGTH, squaresTo, storeEdge } from './edges';

export const PARTS = 24;
export const RADIUS = 28;
const OFFSETS: usize = memory.data<i32>([0, 32, 64, 96]);

/** Repeats the last item until they divide into fours, and returns the new end. */
export function padToFours(first: usize, end: usize): usize {
  for (; (end - first) % (4 * EDGE_BYTES) != 0; end += EDGE_BYTES) {
    v128.store(end, v128.load(end - EDGE_BYTES));
    v128.store(end, v128.load(end - EDGE_BYTES, 16), 16);
  }
  return end;
}

/** Writes a run for each four items, starting at `end`, and returns the address after the last. */
export function buildRuns(first: usize, end: usize, ofEdges: bool, rounding: f32): usize {
  // The chords come first, so that no radius waits for its chord's square root.
  let run = end;
  for (let at = first; at < end; at += 4 * EDGE_BYTES, run += EDGE_BYTES) {
    const last = f32x4.mul(v128.load64_splat(at, 104), v128.load32_splat(at + 96, LENGTH));
    const tip = f32x4.add(v128.load64_splat(at, 96), last);
    inline.always(storeEdge(run, v128.load64_splat(at), tip));
    store<usize>(run, at, PARTS);
  }
  run = end;
  for (let at = first; at < end; at += 4 * EDGE_BYTES, run += EDGE_BYTES) {
    const starts01 = f32x4.shuffle(v128.load(at), v128.load(at, 32), 0, 4, 1, 5);
    const starts23 = f32x4.shuffle(v128.load(at, 64), v128.load(at, 96), 0, 4, 1, 5);
    const units01 = f32x4.shuffle(v128.load(at, 8), v128.load(at, 40), 0, 4, 1, 5);
    const units23 = f32x4.shuffle(v128.load(at, 72), v128.load(at, 104), 0, 4, 1, 5);
    const ax = f32x4.shuffle(starts01, starts23, 0, 1, 4, 5);
    const ay = f32x4.shuffle(starts01, starts23, 2, 3, 6, 7);
    const lengths = inline.always(gather(at + LENGTH));
    const bx = f32x4.add(ax, f32x4.mul(lengths, f32x4.shuffle(units01, units23, 0, 1, 4, 5)));
    const by = f32x4.add(ay, f32x4.mul(lengths, f32x4.shuffle(units01, units23, 2, 3, 6, 7)));
    // The distance to a chord is convex, so along a part's own chord it peaks at an end.
    const toStarts = inline.always(squaresTo(run, ax, ay));
    let radii = f32x4.sqrt(f32x4.pmax(toStarts, inline.always(squaresTo(run, bx, by))));
    if (!ofEdges) radii = f32x4.add(radii, inline.always(gather(at + RADIUS)));
    radii = f32x4.pmax(radii, f32x4.shuffle(radii, radii, 2, 3, 0, 1));
    radii = f32x4.pmax(radii, f32x4.shuffle(radii, radii, 1, 0, 3, 2));
    const radius = f32x4.extract_lane(radii, 0);
    const sizes = abs(load<f32>(run)) + abs(load<f32>(run, 4)) + load<f32>(run, LENGTH);
    store<f32>(run, radius + rounding * (radius + sizes), RADIUS);
  }
  return run;
}

/** One field of four consecutive items. */
function gather(at: usize): v128 {
  const low = v128.load32_lane(at, v128.load32_zero(at), 1, 32);
  return v128.load32_lane(at, v128.load32_lane(at, low, 2, 64), 3, 96);
}

/** Lists the four parts of a run at `list`. */
export function listParts(run: usize, list: usize): void {
  v128.store(list, i32x4.add(v128.load32_splat(run, PARTS), v128.load(OFFSETS)));
}

/** Whether any part of a run may come within `bounds` of any of four points. */
export function comesWithin(run: usize, x: v128, y: v128, bounds: v128): bool {
  const limits = f32x4.add(bounds, v128.load32_splat(run, RADIUS));
  return v128.any_true(f32x4.le(inline.always(squaresTo(run, x, y)), f32x4.mul(limits, limits)));
}
