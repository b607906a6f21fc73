import * as tf from '@tensorflow/tfjs';
import { largest } from './padding.js';
import { SetPooling } from './pooling.js';
import type { SetPoolingArgs } from './pooling.js';

export class MaxSetPooling extends SetPooling {
  static readonly className = 'MaxSetPooling';

  protected pool(values: tf.Tensor3D, real: tf.Tensor): tf.Tensor {
    return largest(values, real);
  }
}
tf.serialization.registerClass(MaxSetPooling);

/** A layer that takes `[values, samples]`, and gives the largest of each value over a set's shapes. */
export function maxSetPooling(args: SetPoolingArgs = {}): MaxSetPooling {
  return new MaxSetPooling(args);
}
