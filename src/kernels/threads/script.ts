import type { MemoryLayout } from '../cpu/machine.js';

/** Rows for a thread to encode. It answers each in order: with `out`, or with 0 if that is shared. */
export interface Job {
  /** Left out if the thread has it from the job before. */
  layout?: MemoryLayout;
  /** The rows' samples, and where each row ends in them. */
  samples: Float32Array;
  ends: number[];
  /** The memory that the longest row needs, from the samples' address on. */
  bytes: number;
  size: number;
  out: Float32Array;
}

/**
 * All that a thread runs. It is text and imports nothing, so it needs no file, and no bundler can
 * break it. Its first message is the compiled kernel, which it answers with null.
 */
export const SCRIPT: string = `
const port = globalThis.process?.getBuiltinModule?.('node:worker_threads').parentPort ?? self;
let kernel, at;
port.onmessage = ({ data }) => {
  if (!kernel) {
    kernel = new WebAssembly.Instance(data).exports;
    return port.postMessage(null);
  }
  const { layout, samples, ends, bytes, size, out } = data;
  const { memory } = kernel;
  at = layout ?? at;
  const missing = at.samples + bytes - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / 65536));
  const { buffer } = memory;
  if (layout) {
    new Uint8Array(buffer).fill(0, kernel.heapBase(), at.samples);
    for (const [to, array] of at.arrays) new array.constructor(buffer, to).set(array);
    new Float64Array(buffer, kernel.header.value, at.header.length).set(at.header);
    kernel.configure();
  }
  const row = new Float32Array(buffer, at.samples);
  const result = new Float32Array(buffer, at.result, size);
  for (let i = 0, start = 0; i < ends.length; start = ends[i++]) {
    row.set(samples.subarray(start, ends[i]));
    kernel.encodeRow((ends[i] - start) / 3);
    out.set(result, i * size);
  }
  if (out.buffer instanceof ArrayBuffer) port.postMessage(out, [out.buffer]);
  else port.postMessage(0);
};`;
