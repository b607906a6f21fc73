import * as tf from '@tensorflow/tfjs';
import { geoMove } from '../ops/samples.js';
import type { Affine } from '../../samples/augment.js';

/** Draws a change for each row of a batch. The shapes of a set share one, and so stay together. */
export function augmentSamples(samples: tf.Tensor, draw: () => Affine): tf.Tensor {
  const [rows] = samples.shape;
  const changes = new Float32Array(12 * rows);
  for (let row = 0; row < rows; row++) {
    const [xx, xy, dx, yx, yy, dy] = draw();
    changes.set([xx, yx, 0, xy, yy, 0, 0, 0, 1, dx, dy, 0], 12 * row);
  }
  const moved = geoMove(tf.reshape(samples, [rows, -1, 3]), tf.tensor3d(changes, [rows, 4, 3]));
  return tf.reshape(moved, samples.shape);
}
