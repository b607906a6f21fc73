// What the kernels of convolutions share before they compute.
import * as tf from '@tensorflow/tfjs';
import type { Inputs } from './kernel.js';

type Shape4D = [number, number, number, number];
type Attrs = Pick<tf.Conv2DAttrs, 'strides' | 'pad' | 'dimRoundingMode'> & {
  dilations?: tf.Conv2DAttrs['dilations'];
};

/** The sizes of a convolution with channels last. */
export function describeConvolution(
  input: number[],
  filter: number[],
  { strides, dilations, pad, dimRoundingMode }: Attrs,
  { depthwise }: { depthwise?: boolean } = {},
): tf.backend_util.Conv2DInfo {
  return tf.backend_util.computeConv2DInfo(
    input as Shape4D,
    filter as Shape4D,
    strides,
    dilations ?? 1,
    pad,
    dimRoundingMode,
    depthwise,
  );
}

/** Runs a kernel on images whose channels come first, by moving those last and back. */
export function channelsFirst(kernelName: string, inputs: Inputs, attrs: object): tf.Tensor {
  const { pad } = attrs as Attrs;
  const last = {
    ...attrs,
    dataFormat: 'NHWC',
    pad: Array.isArray(pad) ? [pad[0], pad[2], pad[3], pad[1]] : pad,
  };
  return tf.tidy(() => {
    const moved = { ...inputs };
    for (const name of ['x', 'dy']) moved[name] &&= tf.transpose(inputs[name], [0, 2, 3, 1]);
    const result = tf.engine().runKernel<tf.Tensor>(kernelName, moved, last as tf.NamedAttrMap);
    return inputs.filter ? tf.transpose(result, [0, 3, 1, 2]) : result;
  });
}
