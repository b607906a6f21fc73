import * as tf from '@tensorflow/tfjs';
import { SampleCode } from '../../../samples/format.js';
import { is, shift } from './chords.js';
import type { Chords } from './chords.js';

const { SHELL_START, HOLE_START, RING_NEXT } = SampleCode;

/**
 * 1 where a point is in some polygon's shell and in none of that polygon's holes: `[rows, points]`.
 * A point is in a ring if a ray from it to the left crosses the ring an odd number of times.
 */
export function interior({ ax, ay, bx, by, code }: Chords, x: tf.Tensor, y: tf.Tensor): tf.Tensor {
  return tf.tidy(() => {
    // 1 for a chord that rises past the ray's height, -1 for one that falls past it, else 0.
    const [aAbove, bAbove] = [ay, by].map((end) => tf.step(tf.sub(end, y)));
    const rises = tf.mul(is(code, RING_NEXT), tf.sub(bAbove, aAbove));
    const side = tf.sub(
      tf.mul(tf.sub(by, ay), tf.sub(x, ax)),
      tf.mul(tf.sub(bx, ax), tf.sub(y, ay)),
    );
    return inPolygons(code, tf.step(tf.mul(rises, side)), (crossings) => crossings);
  });
}

/** The same, for a point that is in a ring if `countOf` makes an odd number of its chords' `shares`. */
export function inPolygons(
  code: tf.Tensor,
  shares: tf.Tensor,
  countOf: (sum: tf.Tensor) => tf.Tensor,
): tf.Tensor {
  return tf.tidy(() => {
    const [onRing, shell, hole] = [RING_NEXT, SHELL_START, HOLE_START].map((c) => is(code, c));
    const ringStart = lastIndexOf(tf.add(shell, hole));
    const half = tf.mul(countOf(sumSince(shares, ringStart)), 0.5);
    const inRing = tf.step(tf.sub(half, tf.floor(half)));

    // At its last sample, a ring that holds the point votes 1 if it is a shell and -1 if a hole.
    const ringEnd = tf.mul(onRing, tf.sub(1, shift(onRing, -1)));
    const votes = tf.mul(inRing, tf.mul(ringEnd, take(tf.sub(shell, hole), ringStart)));
    const polygonEnd = tf.mul(ringEnd, tf.sub(1, shift(hole, -1)));
    const totals = tf.mul(polygonEnd, sumSince(votes, lastIndexOf(shell)));
    return tf.step(tf.max(totals, 1));
  });
}

/** For each sample, the flat index of the last marked sample up to it: a running maximum. */
function lastIndexOf(marks: tf.Tensor): tf.Tensor {
  let indices = tf.mul(marks, tf.reshape(tf.range(0, marks.size), marks.shape));
  for (let by = 1; by < (marks.shape[1] as number); by *= 2) {
    indices = tf.maximum(indices, shift(indices, by));
  }
  return tf.cast(tf.reshape(indices, [-1]), 'int32');
}

function take(values: tf.Tensor, indices: tf.Tensor): tf.Tensor {
  return tf.reshape(tf.gather(tf.reshape(values, [indices.size, -1]), indices), values.shape);
}

/** For each sample, the sum of the values after the given start, up to and including its own. */
function sumSince(values: tf.Tensor, starts: tf.Tensor): tf.Tensor {
  const sums = tf.cumsum(values, 1);
  return tf.sub(sums, take(sums, starts));
}
