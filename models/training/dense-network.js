// Two hidden layers over all the features at once.
import * as tf from '@tensorflow/tfjs';

const UNITS = 128;

/** `shape` is that of one example's features. */
export function denseNetwork(shape, outputs, seed) {
  const dense = (units, activation, offset) =>
    tf.layers.dense({
      units,
      activation,
      kernelInitializer: tf.initializers.glorotUniform({ seed: 10 * seed + offset }),
    });
  const model = tf.sequential({
    layers: [
      tf.layers.reshape({ inputShape: shape, targetShape: [tf.util.sizeFromShape(shape)] }),
      dense(UNITS, 'relu', 1),
      dense(UNITS, 'relu', 2),
      dense(outputs, 'linear', 3),
    ],
  });
  return { model, learningRate: 0.003 };
}
