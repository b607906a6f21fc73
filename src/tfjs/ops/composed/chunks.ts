import * as tf from '@tensorflow/tfjs';
import { chordsOf } from './chords.js';
import type { Chords } from './chords.js';

/** The most values in one `[rows, n, points]` intermediate, unless `n` alone is more. */
const CHUNK = 2 ** 20;

/** The start and the size. */
type Range = [number, number];

/** Some rows of samples, against some points. */
export interface Chunk {
  rows: Range;
  points: Range;
  chords: Chords;
  columns: tf.Tensor[];
}

/** What a result is shaped like: the samples, the points, or the `[batch, points]` values. */
export type ResultShape = 'samples' | 'points' | 'values';

/** Builds a result from chunks of bounded memory. They are summed over an axis that it lacks. */
export function mapChunks(
  samples: tf.Tensor3D,
  points: tf.Tensor2D,
  layout: ResultShape,
  compute: (chunk: Chunk) => tf.Tensor,
): tf.Tensor {
  const pairs = Math.max(1, Math.floor(CHUNK / samples.shape[1]));
  const pointStep = Math.min(points.shape[0], pairs);
  const [rowAxis, pointAxis] = { samples: [0, null], points: [null, 0], values: [0, 1] }[layout];
  return join(ranges(samples.shape[0], Math.floor(pairs / pointStep)), rowAxis, (rows) => {
    const chords = chordsOf(tf.slice(samples, ...rows));
    return join(ranges(points.shape[0], pointStep), pointAxis, (range) =>
      compute({ rows, points: range, chords, columns: columnsOf(tf.slice(points, ...range)) }),
    );
  });
}

/** The columns of a `[points, k]` tensor, each as `[1, 1, points]`. */
export function columnsOf(points: tf.Tensor): tf.Tensor[] {
  return tf.unstack(points, 1).map((column) => tf.reshape(column, [1, 1, -1]));
}

function join(list: Range[], axis: number | null, piece: (range: Range) => tf.Tensor): tf.Tensor {
  const make = (range: Range): tf.Tensor => tf.tidy(() => piece(range));
  return tf.tidy(() => {
    if (axis !== null) return tf.concat(list.map(make), axis);
    return list.slice(1).reduce((total, range) => {
      const next = tf.tidy(() => tf.add(total, piece(range)));
      total.dispose();
      return next;
    }, make(list[0]));
  });
}

function ranges(total: number, step: number): Range[] {
  const count = Math.ceil(total / step);
  return Array.from({ length: count }, (_, i) => [i * step, Math.min(step, total - i * step)]);
}
