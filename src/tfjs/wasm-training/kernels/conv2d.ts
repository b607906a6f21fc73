import * as tf from '@tensorflow/tfjs';
import { channelsFirst, describeConvolution } from '../convolution.js';
import { areFloats, type Kernel } from '../kernel.js';
import { Patches } from '../patches.js';
import { planProduct } from '../product.js';

/** The patches times the filter. */
export const conv2d: Kernel<tf.Conv2DAttrs> = (heap, { x, filter }, attrs) => {
  if (attrs.dataFormat === 'NCHW') return channelsFirst(tf.Conv2D, { x, filter }, attrs);
  const info = describeConvolution(x.shape, filter.shape, attrs);
  if (!areFloats(x, filter)) return undefined;
  const patches = new Patches(heap, info);
  const [m, n] = [patches.count, info.outChannels];
  const [aRows, aColumns] = [patches.corners, patches.places(info.inChannels)];
  const cRows = heap.offsets([m, n]);
  const multiply = planProduct(heap, { m, k: filter.size / n, n, aRows, aColumns, cRows });
  const images = patches.read(x);
  const y = heap.output(info.outShape);
  multiply(images, heap.at(filter), heap.at(y));
  return y;
};
