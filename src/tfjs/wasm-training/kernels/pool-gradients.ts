import * as tf from '@tensorflow/tfjs';
import type { Heap } from '../heap.js';
import { areFloats, type Inputs, type Kernel } from '../kernel.js';
import { Patches } from '../patches.js';

function patchesOf(heap: Heap, { input, dy }: Inputs, attrs: tf.MaxPoolGradAttrs): Patches {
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
  tf.util.assertShapesMatch(dy.shape, info.outShape, 'In the gradient of pooling:');
  return new Patches(heap, info);
}

/** The backend's own is slow, and loses gradients. */
export const maxPoolGrad: Kernel<tf.MaxPoolGradAttrs> = (heap, inputs, attrs) => {
  const { input, dy } = inputs;
  if (!areFloats(input, dy)) return undefined;
  const patches = patchesOf(heap, inputs, attrs);
  const images = patches.read(input, -Infinity);
  return patches.write((dx) =>
    heap.run.maxPoolGradient(...patches.byPixel(), images, heap.at(dy), dx),
  );
};

/** That of a depthwise convolution with even weights. As on cpu, padding counts among the pixels. */
export const avgPoolGrad: Kernel<tf.AvgPoolGradAttrs> = (heap, inputs, attrs) => {
  const { input, dy } = inputs;
  if (!areFloats(input, dy)) return undefined;
  const patches = patchesOf(heap, inputs, attrs);
  const { filterHeight, filterWidth, inChannels } = patches.info;
  const taps = filterHeight * filterWidth;
  const filter = heap.filled(taps * inChannels, 1 / taps);
  return patches.write((dx) =>
    heap.run.depthwiseGradient(...patches.byPixel(), dx, filter, heap.at(dy), false),
  );
};
