// What is done to samples before they are measured, in tfjs's own ops. `../samples.ts` has the shapes.
import * as tf from '@tensorflow/tfjs';
import { CHANNEL_STEP } from '../../../samples/channels.js';

export function composedMove(samples: tf.Tensor3D, changes: tf.Tensor3D): tf.Tensor3D {
  const [matrices, shifts] = tf.split(changes, [3, 1], 1);
  return tf.add(tf.matMul(samples, matrices), shifts);
}

export function composedMoveGrad(dy: tf.Tensor, changes: tf.Tensor3D): tf.Tensor {
  return tf.matMul(dy, tf.slice(changes, 0, [-1, 3, -1]), false, true);
}

export function composedPart(samples: tf.Tensor3D, channels: number): tf.Tensor3D {
  const { copies, isOwn } = copyFor(samples, channels);
  return tf.reshape(tf.mul(copies, isOwn), [-1, samples.shape[1], 3]);
}

export function composedPartGrad(dy: tf.Tensor, samples: tf.Tensor3D, channels: number): tf.Tensor {
  const { copies, isOwn } = copyFor(samples, channels);
  return tf.sum(tf.mul(tf.reshape(dy, copies.shape), isOwn), 1);
}

export function composedPresence(samples: tf.Tensor3D): tf.Tensor2D {
  return tf.step(tf.slice(tf.max<tf.Tensor2D>(samples, 1), [0, 2], [-1, 1]));
}

/** `[rows, channels, n, 3]` with each channel's own codes made plain, and which samples those are. */
function copyFor(samples: tf.Tensor3D, channels: number): { copies: tf.Tensor; isOwn: tf.Tensor } {
  const bases = Array.from({ length: channels }, (_, channel) => [[0, 0, CHANNEL_STEP * channel]]);
  const copies = tf.sub(tf.expandDims(samples, 1), tf.tensor4d([bases]));
  const codes = tf.slice(copies, [0, 0, 0, 2], [-1, -1, -1, 1]);
  return { copies, isOwn: tf.mul(tf.step(codes), tf.step(tf.sub(CHANNEL_STEP, codes))) };
}
