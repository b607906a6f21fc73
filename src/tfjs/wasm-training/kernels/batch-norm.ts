import * as tf from '@tensorflow/tfjs';
import type { Kernel } from '../kernel.js';

/** Three passes with SIMD are quicker than the backend's one without. */
export const batchNorm: Kernel<tf.FusedBatchNormAttrs> = (_heap, inputs, { varianceEpsilon }) => {
  const { x, mean, variance, scale, offset } = inputs;
  if ([mean, variance, scale, offset].some((each) => each?.rank > 1)) return undefined;
  return tf.tidy(() => {
    const factor = tf.div(scale ?? 1, tf.sqrt(tf.add(variance, varianceEpsilon)));
    const y = tf.add(tf.mul(tf.sub(x, mean), factor), offset ?? 0);
    return x.dtype === 'float32' ? y : tf.cast(y, x.dtype);
  });
};
