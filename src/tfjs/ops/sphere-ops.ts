// The ops of MPP on the sphere. Samples are in degrees, and points are unit vectors, `[size, 3]`.
import * as tf from '@tensorflow/tfjs';
import { GeoEncodingError } from '../../errors.js';
import { proximity } from './composed/proximity.js';
import { composedSphereDistance } from './composed/sphere.js';
import { GeoSphereDistance, GeoSphereProximity } from '../../kernels/signatures.js';
import { checkInput, run } from './ops.js';
import { recordOp } from './tape.js';

/** Metres from each row of samples to each point. */
export function geoSphereDistance(samples: tf.Tensor3D, points: tf.Tensor2D): tf.Tensor {
  checkInput(samples);
  const composed = (): tf.Tensor => composedSphereDistance(samples, points);
  const forward = (): tf.Tensor => run(GeoSphereDistance, { samples, points }, {}, composed);
  return recordOp({ samples }, forward, refuseGradient);
}

/** MPP values, `[batch, size * scales]`, for constant `rates` of `[size or 1, scales]`. */
export function geoSphereProximity(
  samples: tf.Tensor3D,
  points: tf.Tensor2D,
  rates: tf.Tensor2D,
  floor: number,
): tf.Tensor {
  checkInput(samples);
  const composed = (): tf.Tensor =>
    tf.tidy(() => {
      const distance = tf.expandDims(geoSphereDistance(samples, points), 2);
      const values = proximity(distance, rates, { signed: false, floor });
      return tf.reshape(values, [samples.shape[0], -1]);
    });
  const forward = (): tf.Tensor =>
    run(GeoSphereProximity, { samples, points, rates }, { floor }, composed);
  return recordOp({ samples }, forward, refuseGradient);
}

function refuseGradient(): never {
  const message = 'With sphere, an MPP layer has no gradient with respect to its samples';
  throw new GeoEncodingError('UNSUPPORTED_GRADIENT', message);
}
