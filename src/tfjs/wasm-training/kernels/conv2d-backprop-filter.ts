import * as tf from '@tensorflow/tfjs';
import { channelsFirst, describeConvolution } from '../convolution.js';
import { areFloats, type Kernel } from '../kernel.js';
import { Patches } from '../patches.js';
import { planProduct } from '../product.js';

/** The patches, transposed, times the gradient of the output. */
export const conv2dBackpropFilter: Kernel<tf.Conv2DBackpropFilterAttrs> = (heap, inputs, attrs) => {
  if (attrs.dataFormat === 'NCHW') return channelsFirst(tf.Conv2DBackpropFilter, inputs, attrs);
  const { x, dy } = inputs;
  if (!areFloats(x, dy)) return tf.zeros(attrs.filterShape);
  const info = describeConvolution(x.shape, attrs.filterShape, attrs);
  const patches = new Patches(heap, info);
  const dyAt = patches.gradient(dy);
  const [m, n] = [info.filterHeight * info.filterWidth * info.inChannels, info.outChannels];
  const [aRows, aColumns] = [patches.places(info.inChannels), patches.corners];
  const cRows = heap.offsets([m, n]);
  const multiply = planProduct(heap, { m, k: patches.count, n, aRows, aColumns, cRows });
  const images = patches.read(x);
  const gradient = heap.output(attrs.filterShape);
  multiply(images, dyAt, heap.at(gradient));
  return gradient;
};
