// Measures quads of reference points against a list of edges, or of runs of them.
import { SAMPLE, norm, squaresTo } from './edges';
import { columns, nearest, squares, xs, ys } from './header';
import { comesWithin, listParts } from './runs';

/** Rounding errors are below this share of the lengths involved. Close calls keep the edge. */
export const ROUNDING: f32 = 1e-6;

/** The distances whose squares are given, made safely larger than their rounding errors. */
export function upperBounds(distanceSquares: v128, slack: f32): v128 {
  const distances = f32x4.mul(f32x4.sqrt(distanceSquares), f32x4.splat(1 + ROUNDING));
  return f32x4.add(distances, f32x4.splat(slack));
}

/** Lowers `squares` for the quads listed from `first` to `last`, two at a time. */
export function measureQuads(first: usize, last: usize, list: usize, end: usize): void {
  const px = xs;
  const py = ys;
  const out = squares;
  for (let quad = first; quad < last; quad += 8) {
    const a = load<usize>(quad);
    const b = load<usize>(min(quad + 4, last - 4));
    const ax = v128.load(px + a);
    const ay = v128.load(py + a);
    const bx = v128.load(px + b);
    const by = v128.load(py + b);
    let bestA = v128.load(out + a);
    let bestB = v128.load(out + b);
    for (let at = list; at < end; at += 4) {
      const edge = load<usize>(at);
      bestA = f32x4.pmin(bestA, inline.always(squaresTo(edge, ax, ay)));
      bestB = f32x4.pmin(bestB, inline.always(squaresTo(edge, bx, by)));
    }
    v128.store(out + a, bestA);
    v128.store(out + b, bestB);
  }
}

/** Where `descend` leaves the end of its list. */
let found: usize = 0;

/**
 * Takes four points down from runs of the given level to edges, opening only the runs that may beat
 * the nearest vertex so far. Lists are stacked from `to`. Returns the start of the last.
 */
function descend(x: v128, y: v128, from: usize, to: usize, level: i32, slack: f32): usize {
  let toVertex = f32x4.splat(Infinity);
  for (; level > 0; level--) {
    for (let at = from; at < to; at += 4) {
      const run = load<usize>(at);
      const dx = f32x4.sub(x, v128.load32_splat(run));
      const dy = f32x4.sub(y, v128.load32_splat(run, 4));
      toVertex = f32x4.pmin(toVertex, inline.always(norm(dx, dy)));
    }
    const bounds = inline.always(upperBounds(toVertex, slack));
    let parts = to;
    for (let at = from; at < to; at += 4) {
      const run = load<usize>(at);
      inline.always(listParts(run, parts));
      parts += 16 * <usize>inline.always(comesWithin(run, x, y, bounds));
    }
    from = to;
    to = parts;
  }
  found = to;
  return from;
}

/** Lowers `squares` for the listed quads, and notes the edges in `nearest`. */
export function descendQuads(
  first: usize,
  last: usize,
  list: usize,
  end: usize,
  level: i32,
  slack: f32,
): void {
  for (let quad = first; quad < last; quad += 4) {
    const offset = load<usize>(quad);
    const x = v128.load(xs + offset);
    const y = v128.load(ys + offset);
    let best = v128.load(squares + offset);
    let sample = v128.load(nearest + offset);
    for (let at = descend(x, y, list, end, level, slack), to = found; at < to; at += 4) {
      const edge = load<usize>(at);
      const square = inline.always(squaresTo(edge, x, y));
      sample = v128.bitselect(v128.load32_splat(edge, SAMPLE), sample, f32x4.lt(square, best));
      best = f32x4.pmin(best, square);
    }
    v128.store(squares + offset, best);
    v128.store(nearest + offset, sample);
  }
}

/** Lowers `squares` for a block of a grid, two rows by two columns at a time: those share most edges. */
export function descendBlock(block: v128, list: usize, end: usize, level: i32, slack: f32): void {
  const left = i32x4.extract_lane(block, 0);
  const right = i32x4.extract_lane(block, 2);
  const top = i32x4.extract_lane(block, 3);
  for (let row = i32x4.extract_lane(block, 1); row < top; row += 2) {
    for (let column = left; column < right; column += 2) {
      const low: usize = 4 * (min(row, top - 2) * columns + min(column, right - 2));
      const high = low + 4 * columns;
      const x = v128.load64_splat(xs + low);
      const y = v128.load64_lane(ys + high, v128.load64_zero(ys + low), 1);
      const from = descend(x, y, list, end, level, slack);
      let best = v128.load64_lane(squares + high, v128.load64_zero(squares + low), 1);
      for (let at = from, to = found; at < to; at += 4) {
        best = f32x4.pmin(best, inline.always(squaresTo(load<usize>(at), x, y)));
      }
      v128.store64_lane(squares + low, best, 0);
      v128.store64_lane(squares + high, best, 1);
    }
  }
}
