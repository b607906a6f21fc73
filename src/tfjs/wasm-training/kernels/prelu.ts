import * as tf from '@tensorflow/tfjs';
import type { Kernel } from '../kernel.js';

/** The backend's own does not broadcast: it takes the weights to run along the last axis. */
export const prelu: Kernel = (_heap, { x, alpha }) => {
  if (alpha.rank === 1 && alpha.size === x.shape.at(-1)) return undefined;
  return tf.tidy(() => tf.where(tf.less(x, 0), tf.mul(x, alpha), x));
};
