import * as tf from '@tensorflow/tfjs';
import type { Heap } from '../heap.js';
import { areFloats, type Kernel } from '../kernel.js';
import { Patches } from '../patches.js';

function patchesOf(heap: Heap, input: tf.Tensor, attrs: tf.MaxPoolGradAttrs): Patches {
  const { filterSize, strides, pad, dimRoundingMode } = attrs;
  const shape = (input as tf.Tensor4D).shape;
  const info = tf.backend_util.computePool2DInfo(
    shape,
    filterSize,
    strides,
    1,
    pad,
    dimRoundingMode,
  );
  return new Patches(heap, info);
}

/** The backend's own is slow, and loses gradients. */
export const maxPoolGrad: Kernel<tf.MaxPoolGradAttrs> = (heap, { input, dy }, attrs) => {
  if (!areFloats(input, dy)) return undefined;
  const patches = patchesOf(heap, input, attrs);
  const dyAt = patches.gradient(dy);
  const images = patches.read(input, -Infinity);
  return patches.write((dx) => heap.run.maxPoolGradient(...patches.byPixel(), images, dyAt, dx));
};

/** That of a depthwise convolution with even weights. As on cpu, padding counts among the pixels. */
export const avgPoolGrad: Kernel<tf.AvgPoolGradAttrs> = (heap, { input, dy }, attrs) => {
  if (!areFloats(input, dy)) return undefined;
  const patches = patchesOf(heap, input, attrs);
  const dyAt = patches.gradient(dy);
  const { filterHeight, filterWidth, inChannels } = patches.info;
  const taps = filterHeight * filterWidth;
  const filter = heap.filled(taps * inChannels, 1 / taps);
  return patches.write((dx) =>
    heap.run.depthwiseGradient(...patches.byPixel(), dx, filter, dyAt, false),
  );
};
