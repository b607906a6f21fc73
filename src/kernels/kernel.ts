// What the CPU kernels have in common, whether they are WebAssembly or native.
import type { FlatGeometry } from '../geometry/flat.js';
import type { PackedShapes } from '../geometry/packed.js';
import type { Sampler } from '../samples/sampler.js';
import type { KernelTask } from './cpu/machine.js';
import type { Row } from './cpu/row.js';
import type { NativeTask } from './native/addon.js';

/** A task for WebAssembly, or one for the addon in a file. */
export type ThreadTask = KernelTask | { file: string; native: NativeTask };

/** Takes rows in ascending order, and writes their encodings to a matrix, at the latest in `finish`. */
export interface RowFiller {
  add(flat: FlatGeometry, row: number): void;
  /** Takes rows of a batch that is packed already, with no JavaScript for each. */
  addPacked?(packed: PackedShapes, first: number, end: number): void;
  finish(): void;
}

/** Measures shapes against one set of reference points. */
export interface Kernel {
  /** Takes the first `length` numbers of a row of samples. The result holds until a kernel runs. */
  run(samples: Float32Array, length?: number): Row;
  /** What another thread needs to do the same, if one can. */
  readonly threadTask?: ThreadTask;
  /**
   * A native kernel writes straight to a matrix. With `packs` it takes many rows in a call, which
   * needs shapes of one layer on the plane, and a sampler with no spacing.
   */
  filler?(sampler: Sampler, out: Float32Array, packs: boolean): RowFiller;
}
