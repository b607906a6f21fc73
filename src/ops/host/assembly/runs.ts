// Bounds runs of consecutive edges, so that a large shape is pruned in bulk.
//
// A run of level 1 stands for four edges, one of level 2 for four of those, and so on. It is stored
// like an edge: the chord from its first vertex to its last. One field holds the address of its four
// parts, and another a radius around the chord that contains them all.
import { EDGE_BYTES, LENGTH, squaresTo, storeEdge } from './edges';

export const PARTS = 24;
export const RADIUS = 28;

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
  let run = end;
  for (let at = first; at < end; at += 4 * EDGE_BYTES, run += EDGE_BYTES) {
    const ax = gather(at);
    const ay = gather(at + 4);
    const lengths = gather(at + LENGTH);
    const bx = f32x4.add(ax, f32x4.mul(lengths, gather(at + 8)));
    const by = f32x4.add(ay, f32x4.mul(lengths, gather(at + 12)));
    const x = load<f32>(at);
    const y = load<f32>(at, 4);
    const ex = f32x4.extract_lane(bx, 3) - x;
    const ey = f32x4.extract_lane(by, 3) - y;
    inline.always(storeEdge(run, x, y, ex, ey));
    // The distance to a chord is convex, so along a part's own chord it peaks at an end.
    const toStarts = inline.always(squaresTo(run, ax, ay));
    let radii = f32x4.sqrt(f32x4.pmax(toStarts, inline.always(squaresTo(run, bx, by))));
    if (!ofEdges) radii = f32x4.add(radii, gather(at + RADIUS));
    radii = f32x4.pmax(radii, f32x4.shuffle(radii, radii, 2, 3, 0, 1));
    radii = f32x4.pmax(radii, f32x4.shuffle(radii, radii, 1, 0, 3, 2));
    const radius = f32x4.extract_lane(radii, 0);
    store<usize>(run, at, PARTS);
    store<f32>(run, radius + rounding * (radius + abs(x) + abs(y) + abs(ex) + abs(ey)), RADIUS);
  }
  return run;
}

/** One field of four consecutive items. */
function gather(at: usize): v128 {
  return f32x4(load<f32>(at), load<f32>(at, 32), load<f32>(at, 64), load<f32>(at, 96));
}

/** Lists the four parts of a run at `list`. */
export function listParts(run: usize, list: usize): void {
  v128.store(list, i32x4.add(v128.load32_splat(run, PARTS), i32x4(0, 32, 64, 96)));
}

/** Whether any part of a run may come within `bounds` of any of four points. */
export function comesWithin(run: usize, x: v128, y: v128, bounds: v128): bool {
  const limits = f32x4.add(bounds, v128.load32_splat(run, RADIUS));
  return v128.any_true(f32x4.le(inline.always(squaresTo(run, x, y)), f32x4.mul(limits, limits)));
}
