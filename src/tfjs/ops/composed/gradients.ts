// A distance moves with the point and with the two ends of the nearest chord, and nothing else.
import * as tf from '@tensorflow/tfjs';
import { FAR, TINY_SQUARE } from '../../../kernels/signatures.js';
import type { GradientAttrs, Measure } from '../../../kernels/signatures.js';
import { mask, pick, shift } from './chords.js';
import { columnsOf, mapChunks } from './chunks.js';
import type { Chunk, ResultShape } from './chunks.js';
import { measure } from './distance.js';

export type GradientInputs = { samples: tf.Tensor3D; points: tf.Tensor2D; dy: tf.Tensor2D };

/** x and y. Like the other values of a row and a point here, each is `[rows, 1, points]`. */
type Vector = tf.Tensor[];

interface Nearest {
  /** 1 at the sample that ends the nearest chord: `[rows, n, points]`. */
  isNearest: tf.Tensor;
  /** The nearest chord's entry in a tensor that has one for each chord. */
  at(values: tf.Tensor): tf.Tensor;
  /** t, r and e are as in `measure`. */
  t: tf.Tensor;
  r: Vector;
  e: Vector;
  /** 1 / the distance with its sign, or 0 where that has no slope. */
  inverse: tf.Tensor;
}

export function composedDistanceGrad(
  { samples, points, dy }: GradientInputs,
  attrs: GradientAttrs,
): tf.Tensor {
  return mapChunks(samples, points, attrs.by, (chunk) => {
    const nearest = findNearest(chunk, attrs);
    const pull = times(nearest.r, tf.mul(partOf(dy, chunk), nearest.inverse));
    return attrs.by === 'points' ? onPoints(pull) : onSamples(nearest, pull);
  });
}

/**
 * The gradient of `sum(direction * composedDistanceGrad(inputs, attrs))` by the input that has the
 * given layout: the samples, the points, or `dy`.
 */
export function composedSecondGrad(
  { samples, points, dy }: GradientInputs,
  attrs: GradientAttrs,
  direction: tf.Tensor,
  layout: ResultShape,
): tf.Tensor {
  return mapChunks(samples, points, layout, (chunk) => {
    const nearest = findNearest(chunk, attrs);
    const { t, r, e, inverse } = nearest;
    const [dr, de] = motions(chunk, nearest, direction, attrs);
    const normal = times(r, inverse);
    const change = dot(normal, dr);
    if (layout === 'values') return tf.squeeze(change, [1]);

    // Off a chord's end the distance curves round that end. Beside it, it curves as the chord turns.
    const weight = partOf(dy, chunk);
    const isBeside = tf.step(tf.mul(t, tf.sub(1, t)));
    const round = times(minus(dr, times(normal, change)), tf.mul(weight, inverse));
    const perSquare = tf.div(tf.mul(isBeside, weight), tf.maximum(dot(e, e), TINY_SQUARE));
    const turn = tf.neg(tf.mul(dot(normal, de), perSquare));
    const pull = times(e, turn).map((beside, axis) => pick(isBeside, beside, round[axis]));
    if (layout === 'points') return onPoints(pull);
    const twist = minus(times(r, turn), times(normal, tf.mul(dot(e, dr), perSquare)));
    return onSamples(nearest, pull, twist);
  });
}

function findNearest(chunk: Chunk, attrs: Measure): Nearest {
  const { squares, sign, t, rx, ry, ex, ey } = measure(chunk, attrs);
  const least = tf.min(squares, 1);
  const hasSlope = mask(
    tf.logicalAnd(tf.greater(least, TINY_SQUARE), tf.less(least, FAR ** 2 / 2)),
  );
  const inverse = tf.mul(tf.mul(hasSlope, sign), tf.rsqrt(tf.maximum(least, TINY_SQUARE)));
  const indices = tf.reshape(tf.range(0, squares.shape[1] as number, 1, 'int32'), [1, -1, 1]);
  const isNearest = mask(tf.equal(indices, tf.expandDims(tf.argMin(squares, 1), 1)));
  const at = (values: tf.Tensor): tf.Tensor => tf.sum(tf.mul(isNearest, values), 1, true);
  return {
    isNearest,
    at,
    t: at(t),
    r: [rx, ry].map(at),
    e: [ex, ey].map(at),
    inverse: tf.expandDims(inverse, 1),
  };
}

/** How r, at a fixed t, and e change as the samples or the points move in a direction. */
function motions(
  chunk: Chunk,
  { at, t }: Nearest,
  direction: tf.Tensor,
  { by }: GradientAttrs,
): [Vector, Vector] {
  if (by === 'points') {
    return [columnsOf(tf.slice(direction, ...chunk.points)), [tf.scalar(0), tf.scalar(0)]];
  }
  const moves = tf.split(tf.slice(direction, ...chunk.rows), 3, 2).slice(0, 2);
  const [start, end] = [moves.map((move) => at(shift(move, 1))), moves.map(at)];
  const de = minus(end, start);
  return [minus(times(de, tf.sub(1, t)), end), de];
}

function onPoints(pull: Vector): tf.Tensor {
  const sums = pull.map((values) => tf.sum(values, [0, 1]));
  return tf.stack(sums, 1);
}

/** Shares the opposite of a point's pull between the chord's ends, and twists them apart. */
function onSamples({ isNearest, t }: Nearest, pull: Vector, twist?: Vector): tf.Tensor {
  const sum = (values: tf.Tensor): tf.Tensor => tf.sum(tf.mul(isNearest, values), 2, true);
  const dXY = pull.map((values, axis) => {
    // A chord's start is the sample before it. A lone sample has t = 1.
    const onEnd = tf.sub(twist?.[axis] ?? 0, tf.mul(values, t));
    return tf.sub(sum(onEnd), shift(sum(tf.add(values, onEnd)), -1));
  });
  return tf.concat([...dXY, tf.zerosLike(dXY[0])], 2);
}

function partOf(dy: tf.Tensor, { rows, points }: Chunk): tf.Tensor {
  return tf.expandDims(tf.slice(dy, [rows[0], points[0]], [rows[1], points[1]]), 1);
}

function times(vector: Vector, factor: tf.Tensor): Vector {
  return vector.map((values) => tf.mul(values, factor));
}

function minus(a: Vector, b: Vector): Vector {
  return a.map((values, axis) => tf.sub(values, b[axis]));
}

function dot(a: Vector, b: Vector): tf.Tensor {
  return tf.add(tf.mul(a[0], b[0]), tf.mul(a[1], b[1]));
}
