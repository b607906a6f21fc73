// Measures quads of reference points against a list of edges, or of runs of them.
import { SAMPLE, norm, squaresTo } from './edges';
import { nearest, squares, xs, ys } from './memory';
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

/**
 * Takes each quad down from runs of the given level to edges, opening only the runs that may beat
 * the nearest vertex so far. It only lowers `squares`, and notes the edges in `nearest`. Lists are
 * stacked from `end`.
 */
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
    let from = list;
    let to = end;
    let toVertex = f32x4.splat(Infinity);
    for (let left = level; left > 0; left--) {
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

    let best = v128.load(squares + offset);
    let sample = v128.load(nearest + offset);
    for (let at = from; at < to; at += 4) {
      const edge = load<usize>(at);
      const square = inline.always(squaresTo(edge, x, y));
      sample = v128.bitselect(v128.load32_splat(edge, SAMPLE), sample, f32x4.lt(square, best));
      best = f32x4.pmin(best, square);
    }
    v128.store(squares + offset, best);
    v128.store(nearest + offset, sample);
  }
}
