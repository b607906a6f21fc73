// Measures blocks of an even grid. From one row to the next, a point's place along an edge and across
// it each change by a constant, so a strip of quads, one above another, shares most of its arithmetic.
import { ACROSS_STEP, ALONG_STEP, LENGTH, across, along, squaresAt } from './edges';
import { columns, nearest, rows, squares, xs, ys } from './header';

/** Lowers `squares` in a block of at least four columns and three rows. */
export function measureBlock(block: v128, list: usize, end: usize): void {
  const left = i32x4.extract_lane(block, 0);
  const right = i32x4.extract_lane(block, 2);
  const top = i32x4.extract_lane(block, 3);
  const width = columns;
  for (let row = i32x4.extract_lane(block, 1); row < top;) {
    const first: usize = 4 * (row * width + left);
    const last: usize = 4 * (row * width + right - 4);
    const rest = top - row;
    if (rest == 5 || rest > 7) {
      inline.always(measureStrips(5, first, last, list, end));
      row += 5;
    } else if (rest == 4 || rest == 7) {
      inline.always(measureStrips(4, first, last, list, end));
      row += 4;
    } else {
      inline.always(measureStrips(3, first, last, list, end));
      row += 3;
    }
  }
}

/** `height` is a constant wherever this is inlined. The last strip overlaps the one before. */
function measureStrips(height: i32, first: usize, last: usize, list: usize, end: usize): void {
  const stride: usize = 4 * columns;
  const px = xs;
  const py = ys + first;
  const base = squares;
  for (let next = first; next < last + 16; next += 16) {
    const offset = min(next, last);
    const out = base + offset;
    let best0 = v128.load(out);
    let best1 = v128.load(out + stride);
    let best2 = v128.load(out + 2 * stride);
    let best3 = height > 3 ? v128.load(out + 3 * stride) : best0;
    let best4 = height > 4 ? v128.load(out + 4 * stride) : best0;
    let at = list;
    do {
      const edge = load<usize>(at);
      const dx = f32x4.sub(v128.load(px + offset), v128.load32_splat(edge));
      const dy = f32x4.sub(v128.load32_splat(py), v128.load32_splat(edge, 4));
      let places = inline.always(along(edge, dx, dy));
      let sides = inline.always(across(edge, dx, dy));
      const length = v128.load32_splat(edge, LENGTH);
      const placeStep = v128.load32_splat(edge, ALONG_STEP);
      const sideStep = v128.load32_splat(edge, ACROSS_STEP);
      best0 = i32x4.min_s(best0, inline.always(squaresAt(places, sides, length)));
      places = f32x4.add(places, placeStep);
      sides = f32x4.add(sides, sideStep);
      best1 = i32x4.min_s(best1, inline.always(squaresAt(places, sides, length)));
      places = f32x4.add(places, placeStep);
      sides = f32x4.add(sides, sideStep);
      best2 = i32x4.min_s(best2, inline.always(squaresAt(places, sides, length)));
      if (height > 3) {
        places = f32x4.add(places, placeStep);
        sides = f32x4.add(sides, sideStep);
        best3 = i32x4.min_s(best3, inline.always(squaresAt(places, sides, length)));
      }
      if (height > 4) {
        places = f32x4.add(places, placeStep);
        sides = f32x4.add(sides, sideStep);
        best4 = i32x4.min_s(best4, inline.always(squaresAt(places, sides, length)));
      }
      at += 4;
    } while (at < end);
    v128.store(out, best0);
    v128.store(out + stride, best1);
    v128.store(out + 2 * stride, best2);
    if (height > 3) v128.store(out + 3 * stride, best3);
    if (height > 4) v128.store(out + 4 * stride, best4);
  }
}

/** Sets `squares` for a single point, whose distances along x are the same in every row. */
export function measurePoint(sample: usize): void {
  const x = v128.load32_splat(sample);
  const y = v128.load32_splat(sample, 4);
  const stride: usize = 4 * columns;
  const end: usize = stride * rows;
  const py = ys;
  const base = squares;
  for (let at: usize = 0; at < stride; at += 16) {
    const dx = f32x4.sub(v128.load(xs + at), x);
    v128.store(nearest + at, f32x4.mul(dx, dx));
  }
  const alongX = nearest;
  for (let row: usize = 0; row < end; row += stride) {
    const dy = f32x4.sub(v128.load32_splat(py + row), y);
    const square = f32x4.mul(dy, dy);
    // What overshoots a row is written again with the next.
    for (let at = alongX, out = base + row; at < alongX + stride; at += 16, out += 16) {
      v128.store(out, f32x4.add(v128.load(at), square));
    }
  }
}
