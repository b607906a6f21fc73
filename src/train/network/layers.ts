// The linear steps of a network, forwards and backwards, on batches of a fixed size in an arena.
import type { Convolution } from './architecture.js';
import { transposed } from './arena.js';
import type { Arena } from './arena.js';

/** A batch of rows of `width` values. `gradient` is 0 where none is needed. */
export interface Batch {
  at: number;
  gradient: number;
  width: number;
}

/** A batch in the form that `assembly/sparse.ts` describes. */
export interface SparseBatch {
  pairs: number;
  ends: number;
  width: number;
}

/** The addresses of some weights, and of their gradient. */
export interface Parameter {
  at: number;
  gradient: number;
}

export interface Step {
  forward(): void;
  /** Adds to the weights' gradient, and sets that of the input. */
  backward(): void;
}

export function newBatch(arena: Arena, rows: number, width: number): Batch {
  return { at: arena.take(rows * width), gradient: arena.take(rows * width), width };
}

/** `out = inputs × kernel`, with the inputs side by side. Only the first may be sparse. */
export function product(
  arena: Arena,
  rows: number,
  inputs: (Batch | SparseBatch)[],
  kernel: Parameter,
  out: Batch,
): Step[] {
  const units = out.width;
  let skipped = 0;
  return inputs.map((input, i) => {
    const [at, gradient] = [kernel.at + skipped, kernel.gradient + skipped];
    const { width } = input;
    skipped += 4 * width * units;
    if ('pairs' in input) {
      const { pairs, ends } = input;
      return {
        forward: () => arena.run.sparseProduct(pairs, ends, rows, at, 4 * units, out.at),
        backward: () =>
          arena.run.sparseGradient(pairs, ends, rows, gradient, 4 * units, out.gradient),
      };
    }
    const x = arena.matrix(input.at, rows, width);
    const y = arena.matrix(out.at, rows, units);
    const dy = { ...y, at: out.gradient };
    const dw = { at: gradient, rows: arena.offsets([width, units]) };
    const dx = { ...x, at: input.gradient };
    return {
      forward: () => arena.multiply([rows, width, units], x, { at }, y, i > 0),
      backward() {
        arena.multiply([width, rows, units], transposed(x), dy, dw, true);
        if (dx.at) arena.multiply([rows, units, width], dy, { at, isTransposed: true }, dx, false);
      },
    };
  });
}

/** A convolution with tfjs's `same` padding, as a product of the padded images' patches. */
export function convolution(
  arena: Arena,
  rows: number,
  input: Batch,
  [ny, nx, channels]: [number, number, number],
  [filters, size, stride]: Convolution,
  kernel: Parameter,
  out: Batch,
): Step {
  const [down, across] = [Math.ceil(ny / stride), Math.ceil(nx / stride)];
  const height = Math.max(ny, (down - 1) * stride + size);
  const width = Math.max(nx, (across - 1) * stride + size);
  const line = width * channels;
  const isPadded = height > ny || width > nx;
  const padded = isPadded ? newBatch(arena, rows, height * line) : input;
  const margin = 4 * (((height - ny) >> 1) * line + ((width - nx) >> 1) * channels);
  const lines = arena.offsets([rows * ny, nx * channels]);
  const paddedLines = arena.offsets([rows, height * line], [ny, line]);
  const copied = [rows * ny, 4 * nx * channels];

  const [count, depth] = [rows * down * across, size * size * channels];
  const patches = {
    at: padded.at,
    rows: arena.offsets([rows, height * line], [down, stride * line], [across, stride * channels]),
    columns: arena.offsets([size, line], [size * channels, 1]),
  };
  const y = arena.matrix(out.at, count, filters);
  const dy = { ...y, at: out.gradient };
  const dw = { at: kernel.gradient, rows: arena.offsets([depth, filters]) };
  return {
    forward() {
      if (isPadded) arena.run.copyRows(input.at, lines, padded.at + margin, paddedLines, ...copied);
      arena.multiply([count, depth, filters], patches, kernel, y, false);
    },
    backward() {
      arena.multiply([depth, count, filters], transposed(patches), dy, dw, true);
      if (!input.gradient) return;
      arena.view(padded.gradient, rows * padded.width).fill(0);
      // Only one line of a patch lies side by side in memory.
      for (let i = 0; i < size; i++) {
        const part = { at: kernel.at + 4 * i * size * channels * filters, isTransposed: true };
        const dx = { at: padded.gradient + 4 * i * line, rows: patches.rows };
        arena.multiply([count, filters, size * channels], dy, part, dx, true);
      }
      if (isPadded)
        arena.run.copyRows(padded.gradient + margin, paddedLines, input.gradient, lines, ...copied);
    },
  };
}

/** The greatest value of each channel, and then the mean of each. */
export function pooling(arena: Arena, rows: number, input: Batch, out: Batch): Step {
  const args = [input.at, rows, 4 * input.width, 2 * out.width, out.at];
  return {
    forward: () => arena.run.pool(...args),
    backward: () => arena.run.poolGradient(...args, out.gradient, input.gradient),
  };
}
