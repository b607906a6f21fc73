// Reductions over the shapes of a set that leave its padding out. `values` is
// [batch, shapes, features], `real` is [batch, shapes, 1], and results are [batch, 1, features].
import * as tf from '@tensorflow/tfjs';
import { geoPresence } from '../../ops/samples.js';

/** 1 for each shape of `[batch, shapes, n, 3]` that has a sample, and 0 for padding. */
export function findRealShapes(samples: tf.Tensor): tf.Tensor {
  const [batch, shapes, n] = samples.shape;
  return tf.reshape(geoPresence(tf.reshape(samples, [-1, n, 3])), [batch, shapes, 1]);
}

/** Selects, where a product would let a NaN through. */
export function fillPadding(values: tf.Tensor, real: tf.Tensor, fill: number): tf.Tensor {
  return tf.where(tf.cast(real, 'bool'), values, fill);
}

/** `weights` has the shape of `real`, and is 0 for padding. An empty set gives zeros. */
export function weightedMean(values: tf.Tensor, weights: tf.Tensor, real: tf.Tensor): tf.Tensor {
  const sum = tf.sum(tf.mul(fillPadding(values, real, 0), weights), 1, true);
  const isEmpty = tf.sub(1, tf.max(real, 1, true));
  return tf.div(sum, tf.add(tf.sum(weights, 1, true), isEmpty));
}

/** An empty set gives zeros. Shapes that tie share the gradient, where `tf.max` gives it to each. */
export function largest(values: tf.Tensor, real: tf.Tensor): tf.Tensor {
  return tf.customGrad((_, save) => {
    const top = tf.max(fillPadding(values, real, -Infinity), 1, true);
    const value = fillPadding(top, tf.max(real, 1, true), 0);
    (save as tf.GradSaveFunc)([values, real, value]);
    return { value, gradFunc: shareAmongLargest };
  })(values);
}

function shareAmongLargest(dy: tf.Tensor, [values, real, top]: tf.Tensor[]): tf.Tensor {
  const wins = tf.mul(tf.cast(tf.equal(values, top), 'float32'), real);
  return tf.mul(wins, tf.div(dy, tf.maximum(tf.sum(wins, 1, true), 1)));
}
