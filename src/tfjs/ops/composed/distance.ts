// The distance op in ordinary tensor ops: the statement of the maths that fused kernels must match.
import * as tf from '@tensorflow/tfjs';
import { SampleCode } from '../../../samples/format.js';
import { FAR, TINY_SQUARE } from '../../../kernels/signatures.js';
import type { DistanceAttrs, Measure } from '../../../kernels/signatures.js';
import { mask, pick } from './chords.js';
import { mapChunks } from './chunks.js';
import type { Chunk } from './chunks.js';
import { interior } from './interior.js';
import { proximity } from './proximity.js';

export function composedDistance(
  samples: tf.Tensor3D,
  points: tf.Tensor2D,
  attrs: DistanceAttrs,
): tf.Tensor {
  return mapChunks(samples, points, 'values', (chunk) => {
    const { squares, sign } = measure(chunk, attrs);
    const distance = tf.mul(sign, tf.sqrt(tf.min(squares, 1)));
    return attrs.rate ? proximity(distance, attrs.rate, attrs) : distance;
  });
}

/**
 * For each chord (e) and point, `[rows, n, points]`: how far along the chord its nearest place lies
 * (t), the vector from there to the point (r), and that vector's square, or FAR² if the chord does
 * not count. `sign`, `[rows, points]`, is 1 outside polygons, and 0 or -1 inside.
 */
export function measure(
  { chords, columns: [x, y] }: Chunk,
  attrs: Measure,
): Record<'squares' | 'sign' | 't' | 'rx' | 'ry' | 'ex' | 'ey', tf.Tensor> {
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
    return { squares, sign: pick(inside, attrs.signed ? -1 : 0, 1), t, rx, ry, ex, ey };
  });
}
