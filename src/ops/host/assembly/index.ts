// The WebAssembly SIMD distance kernel, in AssemblyScript. It works on one row of samples at a time.
import { LINE_NEXT, RING_NEXT, SAMPLE_BYTES, SHELL_START, buildEdges } from './edges';
import { fillInterior } from './interior';
import { box, emptyBox, fillBox, squares } from './memory';
import { search } from './search';

export { box, configure, header } from './memory';
export { forgetValues, writeDistances, writeProximities } from './results';

/** The first address that the caller may use. */
export function heapBase(): usize {
  return (__heap_base + 15) & ~15;
}

/** Fills `squares` for the points within `reach`. The memory after the samples is scratch. */
export function measureRow(
  samples: usize,
  count: i32,
  chords: bool,
  signed: bool,
  reach: f32,
  track: bool,
): void {
  fillBox(squares, box, 0x7f);
  emptyBox();
  const edges = (samples + SAMPLE_BYTES * count + 31) & ~31;
  // Depth is measured to rings alone, so points and lines come after the interior is known.
  const low: f32 = signed ? SHELL_START : 1;
  search(edges, buildEdges(samples, count, chords, low, RING_NEXT, edges), reach, track);
  fillInterior(samples, count, signed);
  if (signed) search(edges, buildEdges(samples, count, chords, 1, LINE_NEXT, edges), reach, true);
}
