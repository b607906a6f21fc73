// Ops of tfjs, in forms that can be differentiated twice.
import * as tf from '@tensorflow/tfjs';

/** `tf.clipByValue`, whose own gradient goes through `logicalAnd` and so has no gradient in turn. */
export function clip(x: tf.Tensor, low: number, high: number): tf.Tensor {
  return tf.customGrad((_x, save) => {
    (save as tf.GradSaveFunc)([x]);
    const gradFunc = (dy: tf.Tensor, [saved]: tf.Tensor[]): tf.Tensor => {
      const isOutside = tf.add(tf.step(tf.sub(low, saved)), tf.step(tf.sub(saved, high)));
      return tf.mul(dy, tf.sub(1, isOutside));
    };
    return { value: tf.clipByValue(x, low, high), gradFunc };
  })(x);
}

/**
 * `tf.exp`, with a right second derivative. tfjs makes the first from a saved output, which a
 * second pass takes for a constant.
 */
export function exp(x: tf.Tensor): tf.Tensor {
  return tf.customGrad((_x, save) => {
    (save as tf.GradSaveFunc)([x]);
    return { value: tf.exp(x), gradFunc: (dy, [saved]) => tf.mul(dy, exp(saved)) };
  })(x);
}
