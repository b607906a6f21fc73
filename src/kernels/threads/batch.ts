// Handing an object to a worker takes longer than encoding it. So the caller's thread reads and samples
// every row, in order, and other threads get only samples. It encodes what they have no room for.
import type { FlatGeometry } from '../../geometry/flat.js';
import type { PackedShapes } from '../../geometry/packed.js';
import { verticesBefore } from '../../geometry/unpack.js';
import type { Kernel, RowFiller, ThreadTask } from '../kernel.js';
import type { Sampler } from '../../samples/sampler.js';
import { nextTurn } from './platform.js';
import { findThread, isShared } from './pool.js';
import type { Thread } from './pool.js';

/** Rows go in slices of about half a millisecond: this many values, with a vertex counted as several. */
const SLICE = 2 ** 18;
const VERTEX = 24;

export interface EncodingBatch {
  rows: number;
  size: number;
  read: (row: number) => FlatGeometry;
  /** All that `read` gives, if it came as columns. */
  packed: PackedShapes | null;
  filler: (out: Float32Array) => RowFiller;
  /** What a filler is made of, if other threads can do its second half. */
  parts?: { sampler: Sampler; kernel: Kernel; task: ThreadTask };
}

/** Encodes rows on this thread, from `row` on, until they have made about `most` work. Returns the next. */
export function fillRows(
  batch: EncodingBatch,
  out: Float32Array,
  row: number,
  most: number,
): number {
  const { rows, size, read, packed } = batch;
  // A filler may clear ahead, where no thread is at work yet.
  const filler = batch.filler(out);
  try {
    if (packed && filler.addPacked) {
      const before = verticesBefore(packed, row);
      const workTo = (end: number): number =>
        (end - row) * size + VERTEX * (verticesBefore(packed, end) - before);
      let end = Math.min(rows, row + Math.ceil(most / size));
      while (end > row + 1 && workTo(end) > 2 * most) end = Math.floor((row + end) / 2);
      filler.addPacked(packed, row, end);
      return end;
    }
    for (let work = 0; row < rows && work < most; row++) {
      const flat = read(row);
      filler.add(flat, row);
      work += size + VERTEX * flat.vertexCount;
    }
  } finally {
    filler.finish();
  }
  return row;
}

/** Fills `out` on up to `threads` threads, this one included. Nothing is written once it has settled. */
export async function encodeOnThreads(
  batch: EncodingBatch,
  out: Float32Array,
  threads: number,
): Promise<void> {
  const { rows, parts } = batch;
  const away = parts && threads > 1 ? new Away(batch, parts, out) : null;
  try {
    for (let row = 0; row < rows;) {
      // A batch of one slice starts no thread.
      const thread = away && row > 0 && findThread(threads - 1);
      if (thread) row = away.send(thread, row);
      else row = fillRows(batch, out, row, SLICE);
      if (row < rows) await nextTurn();
    }
  } finally {
    await away?.finish();
  }
}

/** The slices of one batch that are on other threads. */
class Away {
  private readonly pending = new Set<Promise<void>>();
  private failure?: { error: unknown };
  /** Where threads write when they cannot share `out`. They go to and fro, and are reused. */
  private readonly spares: Float32Array[] = [];

  constructor(
    private readonly batch: EncodingBatch,
    private readonly parts: NonNullable<EncodingBatch['parts']>,
    private readonly out: Float32Array,
  ) {}

  /** Returns the row after the slice. */
  send(thread: Thread, first: number): number {
    const { rows, size, read } = this.batch;
    const { sampler, kernel, task } = this.parts;
    const ends: number[] = [];
    let row = first;
    sampler.length = 0;
    for (let work = 0; row < rows && work < SLICE; row++) {
      const count = sampler.append(read(row), row);
      ends.push(sampler.length);
      work += size + VERTEX * count;
    }

    const samples = sampler.data.slice(0, sampler.length);
    const target = this.out.subarray(first * size, row * size);
    const out = isShared(target)
      ? target
      : (this.spares.pop() ?? new Float32Array(Math.ceil(SLICE / size) * size));
    const done: Promise<void> = thread
      .run(task, { samples, ends, size, out })
      .then((answer) => {
        if (answer) {
          target.set(answer.subarray(0, target.length));
          this.spares.push(answer);
        } else if (answer === null) {
          ends.forEach((end, i) =>
            target.set(kernel.run(samples.subarray(ends[i - 1] ?? 0, end)).values, i * size),
          );
        }
      })
      .catch((error: unknown) => void (this.failure ??= { error }))
      .then(() => void this.pending.delete(done));
    this.pending.add(done);
    return row;
  }

  async finish(): Promise<void> {
    await Promise.all(this.pending);
    if (this.failure) throw this.failure.error;
  }
}
