import { OptionError, show } from '../errors.js';
import type { EncodeOptions } from './batch.js';
import { checkCount, invalidOption, optional } from './check.js';

export interface EncodeAsyncOptions extends EncodeOptions {
  /** The most threads to use, the caller's included. By default one for each core, up to 4. */
  threads?: number | null;
}

/** One thread reads every row, and cannot keep many more busy. */
const DEFAULT_THREADS = 4;
const MAX_THREADS = 64;

export function resolveThreads(value: unknown, cores: number): number {
  const threads = optional(checkCount, 'threads', value) ?? Math.min(cores, DEFAULT_THREADS);
  if (threads > MAX_THREADS) throw invalidOption('threads', `at most ${MAX_THREADS}`, value);
  return threads;
}

/** Gives the part of the caller's array that a batch will fill. */
export function checkOut(out: Float32Array, rows: number, size: number): Float32Array {
  // An array from another realm, such as Jest's, is no instance of our Float32Array.
  if (!ArrayBuffer.isView(out) || out[Symbol.toStringTag] !== 'Float32Array') {
    const message = `Expected a Float32Array to fill, got ${show(out)}`;
    throw new OptionError('INVALID_ARGUMENT', message);
  }
  if (out.length < rows * size) {
    const message = `${rows} encodings of ${size} values need an array of ${rows * size}, got one of ${out.length}`;
    throw new OptionError('INVALID_ARGUMENT', message);
  }
  return out.length === rows * size ? out : out.subarray(0, rows * size);
}
