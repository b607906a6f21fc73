import * as tf from '@tensorflow/tfjs';
import { SampleCode } from '../../../samples/format.js';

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
