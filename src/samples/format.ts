import { SampleError } from '../errors.js';
import { HOLE, LINE, POINTS, SHELL } from '../geometry/flat.js';
import type { FlatGeometry, PathKind } from '../geometry/flat.js';

/**
 * The third number of a sample. Users store samples, so these never change. A sample with a
 * `…_NEXT` code is joined by a chord to the one before it.
 */
export const SampleCode = Object.freeze({
  PADDING: 0,
  POINT: 1,
  LINE_START: 2,
  LINE_NEXT: 3,
  /** Starts a polygon and its outer ring. */
  SHELL_START: 4,
  /** Starts a hole in the current polygon. */
  HOLE_START: 5,
  RING_NEXT: 6,
});

const { POINT, LINE_START, LINE_NEXT, SHELL_START, HOLE_START, RING_NEXT } = SampleCode;

/** The codes of a path's first sample and of the rest, by `PathKind`. */
export const FIRST_CODES = [POINT, LINE_START, SHELL_START, HOLE_START];
export const NEXT_CODES = [POINT, LINE_NEXT, RING_NEXT, RING_NEXT];
const KINDS: PathKind[] = [POINTS, POINTS, LINE, LINE, SHELL, HOLE, HOLE];

/** Whether a sample with this code ends a chord from the one before it. */
export function isJoined(code: number): boolean {
  return code === LINE_NEXT || code === RING_NEXT;
}

/** One row of a `[batch, n, 3]` tensor's data, without the padding at its end. */
export function sampleRow(data: Float32Array, n: number, row: number): Float32Array {
  const start = 3 * n * row;
  let end = start + 3 * n;
  while (end > start && data[end - 1] === 0) end -= 3;
  return data.subarray(start, end);
}

/** Throws unless a row is in the format, since other numbers would be misread in silence. */
export function checkSamples(samples: Float32Array, row: number): void {
  for (let i = 0, previous = 0; i < samples.length; i += 3) {
    const code = samples[i + 2];
    let problem: string | undefined;
    if (!(Math.abs(samples[i]) + Math.abs(samples[i + 1]) < 1e16)) {
      problem = `coordinates must be finite and below 1e16, got (${samples[i]}, ${samples[i + 1]})`;
    } else if (code !== (code | 0) || code < 0 || code > RING_NEXT) {
      problem = `the code must be an integer from 0 to 6, got ${code}`;
    } else if (
      code === LINE_NEXT
        ? previous !== LINE_START && previous !== LINE_NEXT
        : code >= HOLE_START && previous < SHELL_START
    ) {
      problem = `code ${code} cannot ${i === 0 ? 'come first' : `follow code ${previous}`}`;
    }
    if (problem) {
      throw new SampleError(`Row ${row}, sample ${i / 3}: ${problem}. Make samples with densify()`);
    }
    previous = code;
  }
}

/** Throws unless a checked row is in degrees, as samples of the sphere are. */
export function checkDegrees(samples: Float32Array, row: number): void {
  for (let i = 0; i < samples.length; i += 3) {
    if (Math.abs(samples[i]) <= 360 && Math.abs(samples[i + 1]) <= 90) continue;
    throw new SampleError(
      `Row ${row}, sample ${i / 3}: expected a longitude and a latitude, got (${samples[i]}, ` +
        `${samples[i + 1]}). Make samples with the layer's own densify()`,
    );
  }
}

/** Turns a checked row of samples back into a geometry. */
export function readSamples(samples: Float32Array, flat: FlatGeometry): void {
  flat.clear();
  let kind: PathKind = POINTS;
  for (let i = 0; i < samples.length; i += 3) {
    const code = samples[i + 2];
    if (!isJoined(code)) {
      flat.endPath(kind);
      kind = KINDS[code];
    }
    if (code !== 0) flat.add(samples[i], samples[i + 1]);
  }
  flat.endPath(kind);
}
