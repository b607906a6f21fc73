import * as tf from '@tensorflow/tfjs';
import { weightedMean } from './padding.js';
import { SetPooling } from './pooling.js';
import type { SetPoolingArgs } from './pooling.js';

export class MeanSetPooling extends SetPooling {
  static readonly className = 'MeanSetPooling';

  protected pool(values: tf.Tensor3D, real: tf.Tensor): tf.Tensor {
    return weightedMean(values, real, real);
  }
}
tf.serialization.registerClass(MeanSetPooling);

/** A layer that takes `[values, samples]`, and gives the mean of each value over a set's shapes. */
export function meanSetPooling(args: SetPoolingArgs = {}): MeanSetPooling {
  return new MeanSetPooling(args);
}
