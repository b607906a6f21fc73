import * as tf from '@tensorflow/tfjs';
import { SampleCode } from '../../samples/format.js';

/** The most values in one `[rows, n, points]` intermediate, unless `n` alone is more. */
const CHUNK = 2 ** 20;

/**
 * Each sample as the chord from a to b that it ends. A sample that is joined to none has a = b.
 * Every tensor is `[rows, n, 1]`, to broadcast against points. Masks are float 0 or 1.
 */
export type Chords = Record<'ax' | 'ay' | 'bx' | 'by' | 'code' | 'joined', tf.Tensor>;

export function chordsOf(samples: tf.Tensor): Chords {
  const [bx, by, code] = tf.split(samples, 3, 2);
  const joined = tf.add(is(code, SampleCode.LINE_NEXT), is(code, SampleCode.RING_NEXT));
  return {
    ax: pick(joined, shift(bx, 1), bx),
    ay: pick(joined, shift(by, 1), by),
    bx,
    by,
    code,
    joined,
  };
}

export function is(code: tf.Tensor, value: number): tf.Tensor {
  return mask(tf.equal(code, value));
}

export function mask(condition: tf.Tensor): tf.Tensor {
  // On WebGPU a cast alone leaves the buffer's type as it was, and transposing it then fails.
  return tf.add(tf.cast(condition, 'float32'), 0);
}

/** Like `tf.where`, but it broadcasts without copying. Exact for finite numbers. */
export function pick(which: tf.Tensor, yes: tf.Tensor | number, no: tf.Tensor | number): tf.Tensor {
  return tf.add(tf.mul(which, yes), tf.mul(tf.sub(1, which), no));
}

/** Moves values `by` places later along the samples, or earlier if negative. Zeros come in. */
export function shift(x: tf.Tensor, by: number): tf.Tensor {
  const padded = tf.pad(x, [[0, 0], by > 0 ? [by, 0] : [0, -by], [0, 0]]);
  return tf.slice(padded, [0, Math.max(0, -by), 0], x.shape);
}

/** The columns of a `[points, k]` tensor, each as `[1, 1, points]`. */
export function columnsOf(points: tf.Tensor): tf.Tensor[] {
  return tf.unstack(points, 1).map((column) => tf.reshape(column, [1, 1, -1]));
}

/** The `[start, size]` of each chunk of rows and of points. */
export function planChunks(samples: tf.Tensor3D, points: number): [number[][], number[][]] {
  const [rows, n] = samples.shape;
  const pairs = Math.max(1, Math.floor(CHUNK / n));
  const pointStep = Math.min(points, pairs);
  return [ranges(rows, Math.floor(pairs / pointStep)), ranges(points, pointStep)];
}

/** Builds a `[batch, points]` result from chunks of bounded memory. */
export function mapChunks(
  samples: tf.Tensor3D,
  points: tf.Tensor2D,
  compute: (chords: Chords, points: tf.Tensor[]) => tf.Tensor,
): tf.Tensor2D {
  const [rowChunks, pointChunks] = planChunks(samples, points.shape[0]);
  const strip = ([row, rows]: number[]): tf.Tensor => {
    const chords = chordsOf(tf.slice(samples, row, rows));
    const piece = ([point, count]: number[]): tf.Tensor =>
      tf.tidy(() => compute(chords, columnsOf(tf.slice(points, point, count))));
    return tf.concat(pointChunks.map(piece), 1);
  };
  return tf.tidy(
    () => tf.concat(rowChunks.map((rows) => tf.tidy(() => strip(rows)))) as tf.Tensor2D,
  );
}

function ranges(total: number, step: number): number[][] {
  const count = Math.ceil(total / step);
  return Array.from({ length: count }, (_, i) => [i * step, Math.min(step, total - i * step)]);
}
