import * as tf from '@tensorflow/tfjs';
import { GeoEncodingError, SampleError, show } from '../../errors.js';
import './backends/index.js';
import { checkPrecision, isWebGL1 } from './backends/webgl.js';
import { composedDistance } from './composed/distance.js';
import { composedDistanceGrad, composedSecondGrad } from './composed/gradients.js';
import type { GradientInputs } from './composed/gradients.js';
import { composedTiles } from './composed/tiles.js';
import { GeoDistance, GeoDistanceGrad, GeoTiles } from '../../kernels/signatures.js';
import type { DistanceAttrs, GradientAttrs, TilesAttrs } from '../../kernels/signatures.js';
import { recordOp } from './tape.js';

/** Set this tfjs flag to false to run the composed version on every backend. */
const FUSED_FLAG = 'GEO_FUSED_KERNELS';
tf.env().registerFlag(FUSED_FLAG, () => true);

/** From each row of samples to each point. Twice differentiable in both. */
export function geoDistance(
  samples: tf.Tensor3D,
  points: tf.Tensor2D,
  attrs: DistanceAttrs,
): tf.Tensor2D {
  checkInput(samples);
  const forward = (): tf.Tensor =>
    run(GeoDistance, { samples, points }, attrs, () => composedDistance(samples, points, attrs));
  return recordOp({ samples, points }, forward, (by, dValue, saved, output) => {
    let dy = dValue as tf.Tensor2D;
    if (attrs.rate) {
      // A second pass would take the saved output for a constant.
      const isWatched = tf.engine().isTapeOn();
      const value = isWatched ? geoDistance(saved.samples, saved.points, attrs) : output;
      // The slope is -rate * value outside, and -rate * (2 - value) inside a signed polygon.
      dy = tf.mul(tf.mul(dValue, -attrs.rate), tf.minimum(value, tf.sub(2, value)));
    }
    return geoDistanceGrad({ ...saved, dy }, { ...attrs, by });
  }) as tf.Tensor2D;
}

/** 1 where a row of samples touches a tile. Its gradient is zero. */
export function geoTiles(samples: tf.Tensor3D, tiles: tf.Tensor2D, attrs: TilesAttrs): tf.Tensor2D {
  checkInput(samples);
  const forward = (): tf.Tensor =>
    run(GeoTiles, { samples, tiles }, attrs, () => composedTiles(samples, tiles));
  // Unlike new zeros, these stay linked to the samples for a second pass.
  return recordOp({ samples }, forward, (_by, _dy, saved) =>
    tf.zerosLike(saved.samples),
  ) as tf.Tensor2D;
}

function geoDistanceGrad(inputs: GradientInputs, attrs: GradientAttrs): tf.Tensor {
  const forward = (): tf.Tensor => {
    const result = run<tf.Tensor | tf.Tensor[]>(GeoDistanceGrad, inputs, attrs, () =>
      composedDistanceGrad(inputs, attrs),
    );
    return Array.isArray(result) ? result[attrs.by === 'samples' ? 0 : 1] : result;
  };
  return recordOp(inputs, forward, (by, direction, saved) => {
    if (tf.engine().isTapeOn()) {
      const message = 'An MPP layer has gradients of the first and second order, but not the third';
      throw new GeoEncodingError('UNSUPPORTED_GRADIENT', message);
    }
    return composedSecondGrad(saved, attrs, direction, by === 'dy' ? 'values' : by);
  });
}

export function run<Result extends tf.Tensor | tf.Tensor[]>(
  kernel: string,
  inputs: tf.NamedTensorMap,
  attrs: tf.NamedAttrMap,
  composed: () => Result,
): Result {
  return isFused(kernel) ? tf.engine().runKernel<Result>(kernel, inputs, attrs) : composed();
}

export function isFused(kernel: string): boolean {
  return tf.env().getBool(FUSED_FLAG) && !!tf.getKernel(kernel, tf.getBackend()) && !isWebGL1();
}

export function checkInput(samples: tf.Tensor): void {
  if (samples.dtype !== 'float32') {
    throw new SampleError(`Samples must be float32, got ${show(samples.dtype)}`);
  }
  checkPrecision();
}
