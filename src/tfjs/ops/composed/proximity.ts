import * as tf from '@tensorflow/tfjs';
import { exp } from './twice.js';

/**
 * MPP values from distances: `exp(-distance * rate)`, or 2 less that for the negative distances
 * inside a signed polygon, and 0 at or below the floor. Masks use `step`, which has a gradient.
 */
export function proximity(
  distance: tf.Tensor,
  rate: tf.Tensor | number,
  { signed, floor }: { signed: boolean; floor: number },
): tf.Tensor {
  return tf.tidy(() => {
    const inward = tf.neg(distance);
    let value = exp(tf.mul(signed ? tf.neg(tf.abs(distance)) : inward, rate));
    if (signed) value = tf.add(value, tf.mul(tf.step(inward), tf.mul(tf.sub(1, value), 2)));
    return floor > 0 ? tf.mul(value, tf.step(tf.sub(value, floor))) : value;
  });
}
