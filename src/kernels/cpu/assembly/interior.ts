// Finds the reference points inside polygons, along scanlines: the distinct y of the points.
//
// There is a bit for each place on the lines, one line after another. Each edge toggles the first
// place to its right on each line that it crosses, and a running parity then gives the ring's
// even-odd fill, 64 places at a time. A line is crossed an even number of times, so nothing carries
// over to the next. Rings are taken last to first, so that a polygon's holes are known at its shell.
import { HOLE_START, RING_NEXT, SAMPLE_BYTES, SHELL_START } from './edges';
import { box, growBox, wholeBox } from './boxes';
import { columns, holes, insides, lineCount, linePoints, lineStarts, lineXs } from './header';
import { lineYs, signed, squares, stepX, stepY, toggles } from './header';

/** On an even grid, the least and the greatest column that an edge has toggled. */
let left = 0;
let right = 0;

/** Sets `squares` inside polygons to 0, or with `signed` makes it negative. */
export function fillInterior(first: usize, at: usize): void {
  // The lines that any ring has crossed, and those that the current polygon's holes have.
  let bottom = lineCount;
  let top = 0;
  let holesLow = lineCount;
  let holesHigh = 0;
  left = columns;
  right = 0;
  while (at > first) {
    at -= SAMPLE_BYTES;
    if (load<f32>(at, 8) < SHELL_START) continue;

    // `line` counts the lines below the current sample, which lies in (below, above].
    const start = countBelow(lineYs, 0, lineCount, load<f32>(at, 4), stepY);
    let line = start;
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
    // A ring that is not closed ends at the right side.
    for (let open = min(start, line); open < max(start, line); open++) {
      toggle(lineStart(open + 1));
      right = columns;
    }

    const isHole = load<f32>(at, 8) == HOLE_START;
    if (low < high) {
      sweep(wordOf(low), wordOf(high), isHole);
      bottom = min(bottom, low);
      top = max(top, high);
    }
    if (isHole) {
      holesLow = min(holesLow, low);
      holesHigh = max(holesHigh, high);
    } else if (holesLow < holesHigh) {
      for (let i = wordOf(holesLow); i <= wordOf(holesHigh); i += 8) store<u64>(holes + i, 0);
      holesLow = lineCount;
      holesHigh = 0;
    }
  }
  if (bottom >= top) return;
  markInsides(wordOf(bottom), wordOf(top));
  if (stepY == 0) growBox(box, wholeBox());
  else if (left < right) growBox(box, i32x4(left, bottom, right, top));
}

/** The list has -Infinity before it and Infinity after it. */
function lineY(line: i32): f32 {
  return load<f32>(lineYs + 4 * line);
}

function lineStart(line: i32): i32 {
  return load<i32>(lineStarts + 4 * line);
}

/** The byte offset of the word that has a line's first bit. */
function wordOf(line: i32): usize {
  return 8 * (lineStart(line) >> 6);
}

/** The first index in a sorted range whose value is not below `value`. A `step` gives a guess. */
function countBelow(array: usize, low: i32, high: i32, value: f64, step: f32): i32 {
  if (step != 0) {
    const guess = <i32>((value - load<f32>(array + 4 * low)) / step + 1);
    let i = low + min(max(guess, 0), high - low);
    while (i < high && <f64>load<f32>(array + 4 * i) < value) i++;
    while (i > low && <f64>load<f32>(array + 4 * i - 4) >= value) i--;
    return i;
  }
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
  const start = lineStart(line);
  const place = inline.always(countBelow(lineXs, start, lineStart(line + 1), x, stepX));
  left = min(left, place - start);
  right = max(right, place - start);
  inline.always(toggle(place));
}

function toggle(place: i32): void {
  const word = toggles + 8 * (place >> 6);
  store<u64>(word, load<u64>(word) ^ ((<u64>1) << place));
}

function sweep(first: usize, last: usize, isHole: bool): void {
  for (let i = first, carry: i64 = 0; i <= last; i += 8) {
    let bits = load<i64>(toggles + i);
    store<i64>(toggles + i, 0);
    bits ^= bits << 1;
    bits ^= bits << 2;
    bits ^= bits << 4;
    bits ^= bits << 8;
    bits ^= bits << 16;
    bits ^= (bits << 32) ^ carry;
    carry = bits >> 63;
    if (isHole) store<i64>(holes + i, load<i64>(holes + i) | bits);
    else store<i64>(insides + i, load<i64>(insides + i) | (bits & ~load<i64>(holes + i)));
  }
}

function markInsides(first: usize, last: usize): void {
  const keep: u32 = signed ? u32.MAX_VALUE : 0;
  const sign: u32 = keep << 31;
  const target = squares;
  for (let i = first; i <= last; i += 8) {
    const points = linePoints + 32 * i;
    for (let bits = load<u64>(insides + i); bits; bits &= bits - 1) {
      const square = target + 4 * load<i32>(points + 4 * <usize>ctz(bits));
      store<u32>(square, (load<u32>(square) & keep) | sign);
    }
    store<u64>(insides + i, 0);
  }
}
