import * as tf from '@tensorflow/tfjs';
import { SampleError, show } from '../errors.js';
import './backends/index.js';
import { composedDistance, composedDistanceGrad } from './composed/distance.js';
import { composedTiles } from './composed/tiles.js';
import { GeoDistance, GeoDistanceGrad, GeoTiles } from './kernels.js';
import type { DistanceAttrs, TilesAttrs } from './kernels.js';

/** Set this tfjs flag to false to run the composed version on every backend. */
const FUSED_FLAG = 'GEO_FUSED_KERNELS';
tf.env().registerFlag(FUSED_FLAG, () => true);

/** From each row of samples to each point. Differentiable in both. */
export function geoDistance(
  samples: tf.Tensor3D,
  points: tf.Tensor2D,
  attrs: DistanceAttrs,
): tf.Tensor2D {
  checkDtype(samples);
  // A custom gradient keeps the composed version's large intermediates off the tape.
  const op = tf.customGrad((_samples, _points, save) => {
    const value = run(GeoDistance, { samples, points }, attrs, () =>
      composedDistance(samples, points, attrs),
    );
    (save as tf.GradSaveFunc)([samples, points, value]);
    return { value, gradFunc: (dy, saved) => distanceGradients(dy, saved, attrs) };
  });
  return op(samples, points) as tf.Tensor2D;
}

/** 1 where a row of samples touches a tile. Its gradient is zero. */
export function geoTiles(samples: tf.Tensor3D, tiles: tf.Tensor2D, attrs: TilesAttrs): tf.Tensor2D {
  checkDtype(samples);
  const op = tf.customGrad(() => ({
    value: run(GeoTiles, { samples, tiles }, attrs, () => composedTiles(samples, tiles)),
    gradFunc: () => tf.zeros(samples.shape),
  }));
  return op(samples) as tf.Tensor2D;
}

function distanceGradients(
  dValue: tf.Tensor,
  saved: tf.Tensor[],
  attrs: DistanceAttrs,
): tf.Tensor[] {
  const [samples, points, value] = saved as [tf.Tensor3D, tf.Tensor2D, tf.Tensor2D];
  return tf.tidy(() => {
    // The slope is -rate * value outside, and -rate * (2 - value) inside a signed polygon.
    const dy = (
      attrs.rate ? tf.mul(tf.mul(dValue, -attrs.rate), tf.minimum(value, tf.sub(2, value))) : dValue
    ) as tf.Tensor2D;
    return run(GeoDistanceGrad, { samples, points, dy }, attrs, () =>
      composedDistanceGrad(samples, points, dy, attrs),
    );
  });
}

function run<Result extends tf.Tensor | tf.Tensor[]>(
  kernel: string,
  inputs: tf.NamedTensorMap,
  attrs: tf.NamedAttrMap,
  composed: () => Result,
): Result {
  const isFused = tf.env().getBool(FUSED_FLAG) && tf.getKernel(kernel, tf.getBackend());
  return isFused ? tf.engine().runKernel<Result>(kernel, inputs, attrs) : composed();
}

function checkDtype(samples: tf.Tensor): void {
  if (samples.dtype !== 'float32') {
    throw new SampleError(`Samples must be float32, got ${show(samples.dtype)}`);
  }
}
