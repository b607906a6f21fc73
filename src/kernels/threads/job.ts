import type { ThreadTask } from '../kernel.js';

/** Rows for a thread to encode. It answers each in order: with `out`, or with 0 if that is shared. */
export interface Job {
  /** Left out if the thread has it from the job before. */
  task?: ThreadTask;
  /** The rows' samples, and where each row ends in them. */
  samples: Float32Array;
  ends: number[];
  size: number;
  out: Float32Array;
}
