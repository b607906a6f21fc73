// What the kernels need of WebGL or WebGPU. No shader's text depends on a size, so each is compiled
// once. Work arrays are a power of two long, so tfjs's pool holds few of them however `n` varies.
import type * as tf from '@tensorflow/tfjs';
import { LimitError } from '../../errors.js';

/** The floats in one element of an array: an `f32` or a `vec4f`. */
export type Width = 1 | 4;

/**
 * A pass that fills an array. Its code is WGSL, kept to what `glsl.ts` translates, and defines
 * `fn compute(index: i32)`, which gives one element. It reads an input as `name(index)`.
 */
export interface Shader {
  inputs: Record<string, Width>;
  output: Width;
  code: string;
}

/** A shader reads these as `uniforms.name`. `count` is the number of elements to compute. */
export const UNIFORM_TYPES = {
  count: 'i32',
  rows: 'i32',
  n: 'i32',
  targets: 'i32',
  rate: 'f32',
  lowest: 'f32',
} as const;

export type Uniforms = Record<keyof typeof UNIFORM_TYPES, number>;

export interface Device {
  /** A tensor's numbers in order, as an input for shaders. */
  load(tensor: tf.Tensor): tf.Tensor;
  /** Gives an ordinary tensor if there is a `shape`, and otherwise an input for later shaders. */
  run(shader: Shader, inputs: tf.Tensor[], uniforms: Uniforms, shape?: number[]): tf.Tensor;
}

const SMALLEST_ARRAY = 256;

/** The length of a work array for `count` elements, on a device that allows `limit`. */
export function arrayLength(count: number, limit: number): number {
  if (count > limit) {
    const message =
      `This batch needs an array of ${count} elements on the GPU, whose limit is ${limit}. ` +
      'Use smaller batches';
    throw new LimitError('BATCH_TOO_LARGE', message);
  }
  let length = SMALLEST_ARRAY;
  while (length < count) length *= 2;
  return Math.min(length, limit);
}

export function typeOf(width: Width): string {
  return width === 1 ? 'f32' : 'vec4f';
}
