// The WebAssembly SIMD distance kernel, in AssemblyScript. It works on one row of samples at a time.
import { LINE_NEXT, RING_NEXT, SAMPLE_BYTES, SHELL_START, buildEdges, highestCode } from './edges';
import { fillInterior } from './interior';
import { box, fillBox, growBox, noBox, resultBox, wholeBox } from './boxes';
import { layers, order, result, samples, scales, signed, squares, values } from './header';
import { writeDistances, writeProximities } from './results';
import { isCheapToFill, search } from './search';
import { measurePoint } from './strips';

export { configure, resultBox } from './boxes';
export * from './header';

/** `CHANNEL_STEP` in `src/samples/channels.ts`. */
const CHANNEL_STEP: f32 = 8;

/** The first address that the caller may use. */
export function heapBase(): usize {
  return (__heap_base + 15) & ~15;
}

/** Fills `result` and `resultBox`. The samples' codes are changed. */
export function encodeRow(count: i32): void {
  const end = samples + SAMPLE_BYTES * count;
  const isDirect = result == values;
  if (!isDirect) clearResult();
  for (let layer = 0, first = samples; layer < layers; layer++) {
    const last = layers == 1 ? end : takeLayer(first, end, CHANNEL_STEP * <f32>layer);
    measure(first, last, end, false);
    if (isDirect && !i32x4.all_true(i32x4.eq(v128.load(box), wholeBox()))) clearResult();
    for (let scale = 0; scale < scales; scale++) writeProximities(layer * scales + scale);
    growBox(resultBox, order ? wholeBox() : v128.load(box));
    first = last;
  }
}

/** Fills `values` with distances, and with `track` fills `nearest`. */
export function measureRow(count: i32, track: bool): void {
  const end = samples + SAMPLE_BYTES * count;
  measure(samples, end, end, track);
  writeDistances();
}

function clearResult(): void {
  fillBox(result, layers * scales, resultBox, 0);
  v128.store(resultBox, noBox());
}

/** Gives one layer's samples their plain codes, and returns the address after them. */
function takeLayer(at: usize, end: usize, base: f32): usize {
  for (; at < end && load<f32>(at, 8) < base + CHANNEL_STEP; at += SAMPLE_BYTES) {
    if (load<f32>(at, 8) > base) store<f32>(at, load<f32>(at, 8) - base, 8);
  }
  return at;
}

/** Fills `squares` for the points within reach. The memory from `free` on is scratch. */
function measure(first: usize, end: usize, free: usize, track: bool): void {
  if (end - first == SAMPLE_BYTES && load<f32>(first, 8) > 0 && !track && isCheapToFill()) {
    measurePoint(first);
    v128.store(box, wholeBox());
    return;
  }
  fillBox(squares, 1, box, f32.MAX_VALUE);
  v128.store(box, noBox());
  const edges = (free + 31) & ~31;
  // Depth is measured to rings alone, so points and lines come after the interior is known.
  search(edges, buildEdges(first, end, signed ? SHELL_START : 1, RING_NEXT, edges), track);
  if (highestCode >= SHELL_START) fillInterior(first, end);
  if (signed) search(edges, buildEdges(first, end, 1, LINE_NEXT, edges), track);
}
