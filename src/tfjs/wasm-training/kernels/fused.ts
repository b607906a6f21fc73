import * as tf from '@tensorflow/tfjs';
import type { Kernel } from '../kernel.js';

type Attrs = Pick<tf.FusedConv2DAttrs, 'activation' | 'leakyreluAlpha'> & { dataFormat?: string };

/** A fused kernel as its parts: the named kernel, then the bias and the activation. */
export function fused(kernelName: string): Kernel<Attrs> {
  return (_heap, { bias, preluActivationWeights, ...inputs }, attrs) =>
    tf.tidy(() => {
      const byChannel = (x?: tf.Tensor): tf.Tensor | undefined =>
        attrs.dataFormat === 'NCHW' && x?.rank === 1 ? tf.reshape(x, [-1, 1, 1]) : x;
      const plain = tf.engine().runKernel<tf.Tensor>(kernelName, inputs, attrs);
      const offset = byChannel(bias);
      return tf.backend_util.applyActivation(
        offset ? tf.add(plain, offset) : plain,
        attrs.activation,
        byChannel(preluActivationWeights),
        attrs.leakyreluAlpha,
      );
    });
}
