// When the output's size is rounded up, the last windows overhang, and the backend's own pooling
// writes too few values. So the images are padded until those windows fit.
import * as tf from '@tensorflow/tfjs';
import { areFloats, type Kernel } from '../kernel.js';

type Pool = (x: tf.Tensor, padding: number) => tf.Tensor;

/** Undefined if no window overhangs. */
function paddedPool(kernelName: string, shape: number[], attrs: tf.MaxPoolAttrs): Pool | undefined {
  const { filterSize, strides, pad, dimRoundingMode } = attrs;
  if (!dimRoundingMode) return undefined;
  const { padInfo, ...info } = tf.backend_util.computePool2DInfo(
    shape as tf.Tensor4D['shape'],
    filterSize,
    strides,
    1,
    pad,
    dimRoundingMode,
  );
  const { top, left } = padInfo;
  const bottom = (info.outHeight - 1) * info.strideHeight + info.filterHeight - info.inHeight - top;
  const right = (info.outWidth - 1) * info.strideWidth + info.filterWidth - info.inWidth - left;
  if (bottom <= padInfo.bottom && right <= padInfo.right) return undefined;
  const sides: [number, number][] = [
    [0, 0],
    [top, Math.max(bottom, padInfo.bottom)],
    [left, Math.max(right, padInfo.right)],
    [0, 0],
  ];
  const valid = { filterSize, strides, pad: 'valid' };
  return (x, padding) => tf.engine().runKernel(kernelName, { x: tf.pad(x, sides, padding) }, valid);
}

export const maxPool: Kernel<tf.MaxPoolAttrs> = (_heap, { x }, attrs) => {
  const pool = areFloats(x) ? paddedPool(tf.MaxPool, x.shape, attrs) : undefined;
  return pool && tf.tidy(() => pool(x, -Infinity));
};

/** Padding does not count among the pixels. */
export const avgPool: Kernel<tf.AvgPoolAttrs> = (_heap, { x }, attrs) => {
  const pool = areFloats(x) ? paddedPool(tf.AvgPool, x.shape, attrs) : undefined;
  return pool && tf.tidy(() => tf.div(pool(x, 0), pool(tf.onesLike(x), 0)));
};
