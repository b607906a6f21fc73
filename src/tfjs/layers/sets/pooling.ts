import * as tf from '@tensorflow/tfjs';
import { SampleError } from '../../../errors.js';
import { checkOptions, parseConfig } from '../../../options/config.js';
import { findRealShapes } from './padding.js';

export interface SetPoolingArgs {
  name?: string;
  trainable?: boolean;
  weights?: tf.Tensor[];
}

/** Set pooling has had one format, which every later version reads. */
const STORED = { type: 'pooling', formatVersion: 1 };

/**
 * What the pooling layers share. They take `[values, samples]`, and learn from the samples which
 * shapes are padding: the values cannot tell, since a real shape may encode as zeros, and a bias
 * turns padding's zeros into something else.
 */
export abstract class SetPooling extends tf.layers.Layer {
  constructor(args: SetPoolingArgs = {}, ownKeys: readonly string[] = []) {
    checkOptions(args, STORED.type, [...ownKeys, 'name', 'trainable', 'weights']);
    super(args);
  }

  static override fromConfig<T extends tf.serialization.Serializable>(
    cls: tf.serialization.SerializableConstructor<T>,
    config: tf.serialization.ConfigDict,
  ): T {
    const args = { ...parseConfig(config) };
    // tfjs adds this key while it loads a model.
    delete args.customObjects;
    return new cls(args);
  }

  override computeOutputShape(inputShape: tf.Shape | tf.Shape[]): tf.Shape {
    const shapes = (Array.isArray(inputShape[0]) ? inputShape : [inputShape]) as tf.Shape[];
    const [values, samples] = shapes;
    const agree = (axis: number): boolean =>
      values[axis] === null || samples[axis] === null || values[axis] === samples[axis];
    const isPair = shapes.length === 2 && values.length > 2 && samples.length === 4;
    if (!isPair || samples[3] !== 3 || !agree(0) || !agree(1)) {
      throw new SampleError(
        `Layer ${this.name} takes two tensors, values [batch, shapes, …] and their samples ` +
          `[batch, shapes, n, 3], got ${shapes.map((each) => JSON.stringify(each)).join(' and ')}`,
      );
    }
    return [values[0], ...values.slice(2)];
  }

  override call(inputs: tf.Tensor | tf.Tensor[]): tf.Tensor {
    return tf.tidy(() => {
      const list = [inputs].flat();
      const shape = this.computeOutputShape(list.map((input) => input.shape)) as number[];
      const [values, samples] = list;
      if (values.size === 0 || samples.size === 0) return tf.zeros(shape);
      const rows = tf.reshape<tf.Rank.R3>(values, [shape[0], samples.shape[1] as number, -1]);
      return tf.reshape(this.pool(rows, findRealShapes(samples)), shape);
    });
  }

  override getConfig(): tf.serialization.ConfigDict {
    return { ...super.getConfig(), ...STORED };
  }

  /** `[batch, shapes, features]` to `batch * features` values. `real` is 0 for padding. */
  protected abstract pool(values: tf.Tensor3D, real: tf.Tensor): tf.Tensor;
}
