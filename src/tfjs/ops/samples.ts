// Ops on samples alone. Only the GPU backends have kernels for them, since there tfjs's own ops would
// compile for each `n`. Training seldom needs a gradient by the samples, so those are composed.
import * as tf from '@tensorflow/tfjs';
import { composedMove, composedMoveGrad, composedPart } from './composed/samples.js';
import { composedPartGrad, composedPresence } from './composed/samples.js';
import { GeoMove, GeoPart, GeoPresence } from '../../kernels/signatures.js';
import { isFused, run } from './ops.js';
import { offTape, recordOp } from './tape.js';

/** Multiplies each row's samples by the first three lines of its change, and adds the fourth. */
export function geoMove(samples: tf.Tensor3D, changes: tf.Tensor3D): tf.Tensor3D {
  if (!isFused(GeoMove)) return composedMove(samples, changes);
  const inputs = { samples, changes };
  return recordOp(
    inputs,
    () => tf.engine().runKernel(GeoMove, inputs),
    (_by, dy, saved) => composedMoveGrad(dy, saved.changes),
  ) as tf.Tensor3D;
}

/** Gives each channel a copy of the row, in which the samples of the others are padding. */
export function geoPart(samples: tf.Tensor3D, channels: number): tf.Tensor3D {
  if (!isFused(GeoPart)) return composedPart(samples, channels);
  return recordOp(
    { samples },
    () => tf.engine().runKernel(GeoPart, { samples }, { channels }),
    (_by, dy, saved) => composedPartGrad(dy, saved.samples, channels),
  ) as tf.Tensor3D;
}

/** 1 for each row that has a sample, and 0 for one of nothing but padding. To the tape it is a constant. */
export function geoPresence(samples: tf.Tensor3D): tf.Tensor2D {
  return offTape(() =>
    run(GeoPresence, { samples }, {}, () => composedPresence(samples)),
  ) as tf.Tensor2D;
}
