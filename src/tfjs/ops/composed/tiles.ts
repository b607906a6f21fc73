import * as tf from '@tensorflow/tfjs';
import { SampleCode } from '../../../samples/format.js';
import { mask } from './chords.js';
import { mapChunks } from './chunks.js';
import { interior } from './interior.js';

/** A shape touches a tile if a chord does, or else if it holds the tile's centre. */
export function composedTiles(samples: tf.Tensor3D, tiles: tf.Tensor2D): tf.Tensor {
  return mapChunks(samples, tiles, 'values', ({ chords, columns: [x0, y0, x1, y1] }) => {
    const { ax, ay, bx, by, code } = chords;
    const [ex, ey] = [tf.sub(bx, ax), tf.sub(by, ay)];
    // A chord misses a box only if they lie apart along x, along y, or across the chord.
    const across = overlap(
      [y0, y1].map((y) => tf.mul(ex, tf.sub(y, ay))),
      [x0, x1].map((x) => tf.mul(ey, tf.sub(x, ax))),
    );
    const touches = [overlap([ax, bx], [x0, x1]), overlap([ay, by], [y0, y1]), across].reduce(
      (all, next) => tf.logicalAnd(all, next),
      tf.notEqual(code, SampleCode.PADDING),
    );
    const [x, y] = [tf.add(x0, x1), tf.add(y0, y1)].map((sum) => tf.mul(sum, 0.5));
    return tf.maximum(tf.max(mask(touches), 1), interior(chords, x, y));
  });
}

/** Whether two closed intervals meet. Their ends may be in either order. */
function overlap([a0, a1]: tf.Tensor[], [b0, b1]: tf.Tensor[]): tf.Tensor {
  return tf.logicalAnd(
    tf.lessEqual(tf.minimum(a0, a1), tf.maximum(b0, b1)),
    tf.lessEqual(tf.minimum(b0, b1), tf.maximum(a0, a1)),
  );
}
