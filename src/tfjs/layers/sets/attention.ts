import * as tf from '@tensorflow/tfjs';
import { SampleError } from '../../../errors.js';
import { checkCount, invalidOption } from '../../../options/check.js';
import { fillPadding, largest, weightedMean } from './padding.js';
import { SetPooling } from './pooling.js';
import type { SetPoolingArgs } from './pooling.js';

export interface AttentionSetPoolingArgs extends SetPoolingArgs {
  /** The width of the hidden layer that scores each shape. 32 by default. */
  units?: number;
  /** Makes the initial weights repeatable. */
  seed?: number | null;
}

/** A shape's weight is the softmax, over its set, of tanh(values · `kernel` + `bias`) · `score`. */
export class AttentionSetPooling extends SetPooling {
  static readonly className = 'AttentionSetPooling';
  private readonly units: number;
  private readonly seed: number | null;
  private kernel!: tf.LayerVariable;
  private bias!: tf.LayerVariable;
  private score!: tf.LayerVariable;

  constructor(args: AttentionSetPoolingArgs = {}) {
    super(args, ['units', 'seed']);
    this.units = checkCount('units', args.units ?? 32);
    this.seed = args.seed ?? null;
    if (!Number.isFinite(this.seed ?? 0)) throw invalidOption('seed', 'a number', this.seed);
  }

  override build(inputShape: tf.Shape | tf.Shape[]): void {
    const features = this.computeOutputShape(inputShape).slice(1);
    if (features.includes(null)) {
      const got = JSON.stringify(features);
      throw new SampleError(
        `Layer ${this.name} needs a fixed size for a shape's values, got ${got}`,
      );
    }
    const size = tf.util.sizeFromShape(features as number[]);
    const random = (name: string, shape: number[], offset: number): tf.LayerVariable => {
      const seed = this.seed === null ? undefined : this.seed + offset;
      return this.addWeight(name, shape, 'float32', tf.initializers.glorotUniform({ seed }));
    };
    this.kernel = random('kernel', [size, this.units], 1);
    this.bias = this.addWeight('bias', [this.units], 'float32', tf.initializers.zeros());
    this.score = random('score', [this.units, 1], 2);
    this.built = true;
  }

  override getConfig(): tf.serialization.ConfigDict {
    return { ...super.getConfig(), units: this.units, seed: this.seed };
  }

  protected pool(values: tf.Tensor3D, real: tf.Tensor): tf.Tensor {
    const rows = tf.reshape(fillPadding(values, real, 0), [-1, values.shape[2]]);
    const hidden = tf.tanh(tf.add(tf.matMul(rows, this.kernel.read()), this.bias.read()));
    const scores = tf.reshape(tf.matMul(hidden, this.score.read()), real.shape);
    const below = fillPadding(tf.sub(scores, largest(scores, real)), real, 0);
    return weightedMean(values, tf.mul(tf.exp(below), real), real);
  }
}
tf.serialization.registerClass(AttentionSetPooling);

/** A layer that takes `[values, samples]`, and gives a mean over a set's shapes, by learned weights. */
export function attentionSetPooling(args: AttentionSetPoolingArgs = {}): AttentionSetPooling {
  return new AttentionSetPooling(args);
}
