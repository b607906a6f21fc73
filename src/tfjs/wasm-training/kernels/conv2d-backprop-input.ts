import * as tf from '@tensorflow/tfjs';
import { channelsFirst, describeConvolution } from '../convolution.js';
import { areFloats, type Kernel } from '../kernel.js';
import { Patches } from '../patches.js';
import { planProduct } from '../product.js';

/**
 * Also the transposed convolution. The gradient of the output times one row of the filter,
 * transposed, is added straight to that row of every patch.
 */
export const conv2dBackpropInput: Kernel<tf.Conv2DBackpropInputAttrs> = (heap, inputs, attrs) => {
  if (attrs.dataFormat === 'NCHW') {
    const [batch, channels, height, width] = attrs.inputShape;
    const inputShape = [batch, height, width, channels];
    return channelsFirst(tf.Conv2DBackpropInput, inputs, { ...attrs, inputShape });
  }
  const { dy, filter } = inputs;
  if (!areFloats(dy, filter)) return tf.zeros(attrs.inputShape);
  const info = describeConvolution(attrs.inputShape, filter.shape, attrs);
  const patches = new Patches(heap, info);
  const dyAt = patches.gradient(dy);
  const [m, k, n] = [patches.count, info.outChannels, info.filterWidth * info.inChannels];
  const lists = {
    aRows: heap.offsets([m, k]),
    aColumns: heap.offsets([k, 1]),
    cRows: patches.corners,
  };
  const multiply = planProduct(heap, { m, k, n, ...lists, transposeB: true, adds: true });
  return patches.write((images) => {
    for (let row = 0; row < info.filterHeight; row++) {
      multiply(dyAt, heap.at(filter) + 4 * row * n * k, images + 4 * row * patches.rowSize);
    }
  });
};
