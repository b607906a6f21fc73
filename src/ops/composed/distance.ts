// The distance op in ordinary tensor ops: the statement of the maths that fused kernels must match.
import * as tf from '@tensorflow/tfjs';
import { SampleCode } from '../../samples/format.js';
import { FAR } from '../kernels.js';
import type { DistanceAttrs, Measure } from '../kernels.js';
import { chordsOf, columnsOf, mapChunks, mask, pick, planChunks, shift } from './chords.js';
import type { Chords } from './chords.js';
import { interior } from './interior.js';
import { proximity } from './proximity.js';

/** Shorter chords count as points, since dividing by their squared length could overflow. */
const TINY_SQUARE = 1e-30;

export function composedDistance(
  samples: tf.Tensor3D,
  points: tf.Tensor2D,
  attrs: DistanceAttrs,
): tf.Tensor2D {
  return mapChunks(samples, points, (chords, [x, y]) => {
    const { squares, sign } = measure(chords, x, y, attrs);
    const distance = tf.mul(sign, tf.sqrt(tf.min(squares, 1)));
    return attrs.rate ? proximity(distance, attrs.rate, attrs) : distance;
  });
}

/** A distance moves with the point and with the two ends of the nearest chord, and nothing else. */
export function composedDistanceGrad(
  samples: tf.Tensor3D,
  points: tf.Tensor2D,
  dy: tf.Tensor2D,
  attrs: Measure,
): tf.Tensor[] {
  const [rowChunks, pointChunks] = planChunks(samples, points.shape[0]);
  return tf.tidy(() => {
    let dPoints: tf.Tensor = tf.zerosLike(points);
    const dSamples = rowChunks.map(([row, rows]) => {
      const [dRows, sum] = tf.tidy(() => {
        const chords = chordsOf(tf.slice(samples, row, rows));
        let dRows: tf.Tensor = tf.zeros([rows, samples.shape[1], 3]);
        const pieces = pointChunks.map(([point, count]) => {
          const [total, piece] = tf.tidy(() => {
            const [x, y] = columnsOf(tf.slice(points, point, count));
            const weights = tf.slice(dy, [row, point], [rows, count]);
            const gradients = chunkGradients(chords, x, y, weights, attrs);
            return [tf.add(dRows, gradients[0]), gradients[1]];
          });
          dRows.dispose();
          dRows = total;
          return piece;
        });
        return [dRows, tf.add(dPoints, tf.concat(pieces))];
      });
      dPoints.dispose();
      dPoints = sum;
      return dRows;
    });
    return [tf.concat(dSamples), dPoints];
  });
}

function chunkGradients(
  chords: Chords,
  x: tf.Tensor,
  y: tf.Tensor,
  dy: tf.Tensor,
  attrs: Measure,
): tf.Tensor[] {
  const { squares, sign, t, rx, ry } = measure(chords, x, y, attrs);
  const least = tf.min(squares, 1);
  const hasSlope = mask(
    tf.logicalAnd(tf.greater(least, TINY_SQUARE), tf.less(least, FAR ** 2 / 2)),
  );
  const slope = tf.mul(tf.mul(hasSlope, sign), tf.rsqrt(tf.maximum(least, TINY_SQUARE)));
  const indices = tf.reshape(tf.range(0, squares.shape[1] as number, 1, 'int32'), [1, -1, 1]);
  const isNearest = mask(tf.equal(indices, tf.expandDims(tf.argMin(squares, 1), 1)));
  const weights = tf.mul(isNearest, tf.expandDims(tf.mul(dy, slope), 1));

  const pulls = [rx, ry].map((r) => tf.mul(weights, r));
  const dXY = pulls.map((pull) => {
    // A chord's start is the sample before it. A lone sample has t = 1.
    const [onEnd, onStart] = [t, tf.sub(1, t)].map((share) => tf.sum(tf.mul(pull, share), 2, true));
    return tf.neg(tf.add(onEnd, shift(onStart, -1)));
  });
  const dPoints = pulls.map((pull) => tf.sum(pull, [0, 1]));
  return [tf.concat([...dXY, tf.zerosLike(dXY[0])], 2), tf.stack(dPoints, 1)];
}

/**
 * For each chord and point, `[rows, n, points]`: how far along the chord its nearest place lies
 * (t), the vector from there to the point (r), and that vector's square, or FAR² if the chord does
 * not count. `sign`, `[rows, points]`, is 1 outside polygons, and 0 or -1 inside.
 */
function measure(
  chords: Chords,
  x: tf.Tensor,
  y: tf.Tensor,
  attrs: Measure,
): Record<'squares' | 'sign' | 't' | 'rx' | 'ry', tf.Tensor> {
  return tf.tidy(() => {
    const { bx, by, code } = chords;
    const { ax, ay } = attrs.chords ? chords : { ax: bx, ay: by };
    const [ex, ey, dx, dy] = [tf.sub(bx, ax), tf.sub(by, ay), tf.sub(x, ax), tf.sub(y, ay)];
    const length = tf.add(tf.square(ex), tf.square(ey));
    const [ux, uy] = [ex, ey].map((e) => tf.div(e, tf.maximum(length, TINY_SQUARE)));
    const along = tf.clipByValue(tf.add(tf.mul(dx, ux), tf.mul(dy, uy)), 0, 1);
    const t = tf.add(along, mask(tf.equal(length, 0)));
    const [rx, ry] = [tf.sub(dx, tf.mul(t, ex)), tf.sub(dy, tf.mul(t, ey))];

    const inside = interior(chords, x, y);
    let counts = mask(tf.notEqual(code, SampleCode.PADDING));
    if (attrs.signed) {
      const onRing = mask(tf.greaterEqual(code, SampleCode.SHELL_START));
      counts = pick(tf.expandDims(inside, 1), onRing, counts);
    }
    const squares = pick(counts, tf.add(tf.square(rx), tf.square(ry)), FAR ** 2);
    return { squares, sign: pick(inside, attrs.signed ? -1 : 0, 1), t, rx, ry };
  });
}
