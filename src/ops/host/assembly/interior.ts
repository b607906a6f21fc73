// Finds the reference points inside polygons, along scanlines: the distinct y of the points.
//
// Each edge toggles the first place to its right on each line that it crosses, and a sweep along
// the line then gives the ring's even-odd fill. Rings are taken last to first, so that a polygon's
// holes have stamped their places by the time its shell is swept.
import { HOLE_START, RING_NEXT, SAMPLE_BYTES, SHELL_START } from './edges';
import { columns, growBox, lineCount, linePoints, lineStarts, lineXs, lineYs } from './memory';
import { squares, stamps, toggles } from './memory';

/** The current polygon's stamp. A place keeps the stamp of its last hole, so none is reused. */
let polygon: u32 = 0;

/** Sets `squares` inside polygons to 0, or with `signed` makes it negative. */
export function fillInterior(samples: usize, count: i32, signed: bool): void {
  let at = samples + SAMPLE_BYTES * count;
  while (at > samples) {
    at -= SAMPLE_BYTES;
    if (load<f32>(at, 8) < SHELL_START) continue;

    // `line` counts the lines below the current sample, which lies in (below, above].
    let line = countBelow(lineYs, 0, lineCount, load<f32>(at, 4));
    let low = line;
    let high = line;
    let below = lineY(line - 1);
    let above = lineY(line);
    for (; load<f32>(at, 8) == RING_NEXT; at -= SAMPLE_BYTES) {
      const y = load<f32>(at - SAMPLE_BYTES, 4);
      if (y > below && y <= above) continue;
      while (y > lineY(line)) cross(at - SAMPLE_BYTES, line++);
      while (y <= lineY(line - 1)) cross(at - SAMPLE_BYTES, --line);
      low = min(low, line);
      high = max(high, line);
      below = lineY(line - 1);
      above = lineY(line);
    }
    const isHole = load<f32>(at, 8) == HOLE_START;
    for (line = low; line < high; line++) sweep(line, isHole, signed);
    if (!isHole && ++polygon == u32.MAX_VALUE) {
      polygon = 0;
      memory.fill(stamps, 0, 4 * load<i32>(lineStarts + 4 * lineCount));
    }
  }
}

/** The list has -Infinity before it and Infinity after it. */
function lineY(line: i32): f32 {
  return load<f32>(lineYs + 4 * line);
}

/** The first index in a sorted range whose value is not below `value`. */
function countBelow(array: usize, low: i32, high: i32, value: f64): i32 {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (<f64>load<f32>(array + 4 * middle) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Notes where the edge from the sample at `at` to the next one crosses a line. */
function cross(at: usize, line: i32): void {
  const ax = <f64>load<f32>(at);
  const ay = <f64>load<f32>(at, 4);
  const x = ax + ((<f64>lineY(line) - ay) * (load<f32>(at, 12) - ax)) / (load<f32>(at, 16) - ay);
  const end = load<i32>(lineStarts + 4 * line, 4);
  const place = countBelow(lineXs, load<i32>(lineStarts + 4 * line), end, x);
  if (place < end) store<u8>(toggles + place, load<u8>(toggles + place) ^ 1);
}

function sweep(line: i32, isHole: bool, signed: bool): void {
  const end = load<i32>(lineStarts + 4 * line, 4);
  let inside = 0;
  for (let place = load<i32>(lineStarts + 4 * line); place < end; place++) {
    if (!inside) {
      // Skip to the next toggle, looking at eight places at a time.
      place += (<i32>ctz(load<u64>(toggles + place) | ((<u64>1) << 56))) >> 3;
      if (place >= end) break;
    }
    inside ^= load<u8>(toggles + place);
    store<u8>(toggles + place, 0);
    if (!inside) continue;
    if (isHole) {
      store<u32>(stamps + 4 * place, polygon + 1);
    } else if (load<u32>(stamps + 4 * place) != polygon + 1) {
      const point = load<i32>(linePoints + 4 * place);
      const square = squares + 4 * point;
      store<f32>(square, signed ? -abs(load<f32>(square)) : 0);
      const row = point / columns;
      const column = point - row * columns;
      growBox(column, row, column + 1, row + 1);
    }
  }
}
