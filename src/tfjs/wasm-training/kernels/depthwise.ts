// A depthwise convolution and its two gradients. The routines give one output for each channel, so a
// filter with a multiplier is run on images in which every channel is repeated that often.
import * as tf from '@tensorflow/tfjs';
import { describeConvolution } from '../convolution.js';
import type { Heap } from '../heap.js';
import { areFloats, type Kernel } from '../kernel.js';
import { Patches } from '../patches.js';

type Attrs = tf.DepthwiseConv2dNativeAttrs;

function patchesOf(heap: Heap, input: number[], filter: number[], attrs: Attrs): Patches {
  const channels = filter[2] * filter[3];
  const shapes = [
    [...input.slice(0, 3), channels],
    [filter[0], filter[1], channels, 1],
  ];
  return new Patches(heap, describeConvolution(shapes[0], shapes[1], attrs, { depthwise: true }));
}

function repeatChannels(x: tf.Tensor, times: number): tf.Tensor {
  return times === 1 ? x : tf.mul(tf.expandDims(x, -1), tf.ones([times]));
}

/** The backend's own crashes on some shapes, such as a filter of one pixel. */
export const depthwise: Kernel<Attrs> = (heap, { x, filter }, attrs) => {
  if (!areFloats(x, filter) || attrs.dataFormat === 'NCHW') return undefined;
  const patches = patchesOf(heap, x.shape, filter.shape, attrs);
  return tf.tidy(() => {
    const images = patches.read(repeatChannels(x, filter.shape[3] as number));
    const y = heap.output(patches.info.outShape);
    heap.run.depthwise(...patches.byPixel(), images, heap.at(filter), heap.at(y));
    return tf.engine().makeTensorFromTensorInfo(y);
  });
};

export const depthwiseBackpropFilter: Kernel<Attrs & { filterShape: number[] }> = (
  heap,
  { x, dy },
  attrs,
) => {
  const { filterShape } = attrs;
  if (!areFloats(x, dy)) return tf.zeros(filterShape);
  const patches = patchesOf(heap, x.shape, filterShape, attrs);
  const dyAt = patches.gradient(dy);
  return tf.tidy(() => {
    const images = patches.read(repeatChannels(x, filterShape[3]));
    const gradient = tf.zeros(filterShape);
    heap.run.depthwiseGradient(...patches.byPixel(), images, heap.at(gradient), dyAt, true);
    return gradient;
  });
};

export const depthwiseBackpropInput: Kernel<Attrs & { inputShape: number[] }> = (
  heap,
  { dy, filter },
  attrs,
) => {
  const { inputShape } = attrs;
  if (!areFloats(dy, filter)) return tf.zeros(inputShape);
  const patches = patchesOf(heap, inputShape, filter.shape, attrs);
  const dyAt = patches.gradient(dy);
  const repeated = patches.write((images) =>
    heap.run.depthwiseGradient(...patches.byPixel(), images, heap.at(filter), dyAt, false),
  );
  if (filter.shape[3] === 1) return repeated;
  return tf.tidy(() =>
    tf.sum(tf.reshape(tf.engine().makeTensorFromTensorInfo(repeated), [...inputShape, -1]), -1),
  );
};
