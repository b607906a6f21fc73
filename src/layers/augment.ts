import * as tf from '@tensorflow/tfjs';
import type { Affine } from '../samples/augment.js';

/** Draws a change for each row of a batch. The shapes of a set share one, and so stay together. */
export function augmentSamples(samples: tf.Tensor, draw: () => Affine): tf.Tensor {
  const [rows] = samples.shape;
  const matrices = new Float32Array(9 * rows);
  const shifts = new Float32Array(3 * rows);
  for (let row = 0; row < rows; row++) {
    const [xx, xy, dx, yx, yy, dy] = draw();
    matrices.set([xx, yx, 0, xy, yy, 0, 0, 0, 1], 9 * row);
    shifts.set([dx, dy], 3 * row);
  }
  const turned = tf.matMul(tf.reshape(samples, [rows, -1, 3]), tf.tensor(matrices, [rows, 3, 3]));
  return tf.reshape(tf.add(turned, tf.tensor(shifts, [rows, 1, 3])), samples.shape);
}
