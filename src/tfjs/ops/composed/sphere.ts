// Distance on the sphere in ordinary tensor ops: the statement of the maths that fused kernels must
// match. Differences of nearby vectors come first throughout, since those are exact in float32.
import * as tf from '@tensorflow/tfjs';
import { EARTH_RADIUS } from '../../../geometry/sphere.js';
import { SampleCode } from '../../../samples/format.js';
import { FAR } from '../../../kernels/signatures.js';
import {
  ARCTANGENT,
  COSINE,
  LEFT_BIAS,
  NOWHERE,
  SINE,
  TINY,
} from '../../../kernels/sphere/maths.js';
import { is, mask, pick } from './chords.js';
import { mapChunks } from './chunks.js';
import { inPolygons } from './interior.js';

/** x, y and z. */
type Vector = tf.Tensor[];

export function composedSphereDistance(samples: tf.Tensor3D, points: tf.Tensor2D): tf.Tensor {
  return mapChunks(samples, points, 'values', ({ chords, columns: p }) => {
    const { code } = chords;
    const [a, b] = [toVector(chords.ax, chords.ay), toVector(chords.bx, chords.by)];
    const counts = mask(tf.notEqual(code, SampleCode.PADDING));
    const least = tf.min(pick(counts, halfTangentSquares(a, b, p), NOWHERE), 1);
    const metres = tf.mul(atan2(tf.sqrt(least), tf.onesLike(least)), 2 * EARTH_RADIUS);
    const distance = pick(mask(tf.greater(least, NOWHERE / 2)), FAR, metres);

    // Seen from p, a ring's chords sweep a whole turn for each time that it winds round p, less half
    // its area. The smaller side's is under half a turn, so rounding leaves the windings.
    const [da, db] = [minus(a, p), minus(b, p)];
    const sweeps = tf.mul(
      is(code, SampleCode.RING_NEXT),
      atan2(dot(p, cross(da, db)), dot(da, db)),
    );
    const inside = inPolygons(code, sweeps, (angle) =>
      tf.floor(tf.add(tf.div(angle, 2 * Math.PI), 0.5 + LEFT_BIAS)),
    );
    return tf.mul(distance, tf.sub(1, inside));
  });
}

/**
 * tan²(angle / 2) from p to the arc from a to b, which keeps its digits from 0 to 180°. In the frame
 * of b, p lies w along b, u along the tangent towards a, h off the arc's plane, and c within it.
 */
function halfTangentSquares(a: Vector, b: Vector, p: Vector): tf.Tensor {
  return tf.tidy(() => {
    const d = minus(p, b);
    const square = dot(d, d);
    const sum = p.map((each, axis) => tf.add(each, b[axis]));
    const toEnd = tf.div(square, tf.maximum(dot(sum, sum), TINY));

    const normal = cross(b, minus(a, b));
    const sin = tf.sqrt(dot(normal, normal));
    const n = normal.map((each) => tf.div(each, tf.maximum(sin, TINY)));
    const [u, h, w] = [dot(d, cross(n, b)), dot(d, n), tf.sub(1, tf.mul(square, 0.5))];
    const isBeside = tf.mul(tf.step(u), tf.step(tf.sub(tf.mul(w, sin), tf.mul(u, dot(a, b)))));
    const c = tf.sqrt(tf.add(tf.square(u), tf.square(w)));
    return pick(isBeside, tf.square(tf.div(h, tf.add(1, c))), toEnd);
  });
}

function toVector(lon: tf.Tensor, lat: tf.Tensor): Vector {
  return tf.tidy(() => {
    const [[sinLon, cosLon], [sinLat, cosLat]] = [lon, lat].map(sinCos);
    return [tf.mul(cosLat, cosLon), tf.mul(cosLat, sinLon), sinLat];
  });
}

function sinCos(degrees: tf.Tensor): tf.Tensor[] {
  const quarters = tf.floor(tf.add(tf.div(degrees, 90), 0.5));
  const x = tf.mul(tf.sub(degrees, tf.mul(quarters, 90)), Math.PI / 180);
  const [sin, cos] = [tf.mul(x, series(SINE, x)), series(COSINE, x)];
  const quarter = tf.sub(quarters, tf.mul(tf.floor(tf.mul(quarters, 0.25)), 4));
  const [turnCos, turnSin] = [0, 1].map((k) => tf.sub(is(quarter, k), is(quarter, k + 2)));
  return [
    tf.add(tf.mul(sin, turnCos), tf.mul(cos, turnSin)),
    tf.sub(tf.mul(cos, turnCos), tf.mul(sin, turnSin)),
  ];
}

function atan2(y: tf.Tensor, x: tf.Tensor): tf.Tensor {
  return tf.tidy(() => {
    const [up, along] = [tf.abs(y), tf.abs(x)];
    const ratio = tf.div(tf.minimum(up, along), tf.maximum(tf.maximum(up, along), TINY));
    let angle = tf.mul(ratio, series(ARCTANGENT, ratio));
    angle = pick(tf.step(tf.sub(up, along)), tf.sub(Math.PI / 2, angle), angle);
    angle = pick(tf.step(tf.neg(x)), tf.sub(Math.PI, angle), angle);
    return pick(tf.step(tf.neg(y)), tf.neg(angle), angle);
  });
}

/** A polynomial in x². */
function series(terms: readonly number[], x: tf.Tensor): tf.Tensor {
  return tf.tidy(() => {
    const square = tf.square(x);
    return terms.reduce((sum: tf.Tensor, term) => tf.add(tf.mul(sum, square), term), tf.scalar(0));
  });
}

function minus(a: Vector, b: Vector): Vector {
  return a.map((each, axis) => tf.sub(each, b[axis]));
}

function dot(a: Vector, b: Vector): tf.Tensor {
  return tf.tidy(() => a.map((each, axis) => tf.mul(each, b[axis])).reduce((x, y) => tf.add(x, y)));
}

function cross(a: Vector, b: Vector): Vector {
  const part = (i: number, j: number): tf.Tensor => tf.sub(tf.mul(a[i], b[j]), tf.mul(a[j], b[i]));
  return tf.tidy(() => [part(1, 2), part(2, 0), part(0, 1)]);
}
