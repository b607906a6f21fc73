import * as tf from '@tensorflow/tfjs';
import type { Encoder } from '../../encoders/encoder.js';
import { SampleError } from '../../errors.js';
import type { Geometries } from '../../geometry/read.js';
import { checkOutputSize } from '../../encoders/stack.js';
import type { AroundConfig } from '../../options/around.js';
import { resolveAugment } from '../../options/augment.js';
import type { AugmentConfig, AugmentOptions } from '../../options/augment.js';
import { DENSIFY_KEYS, SETS_KEYS, resolveBatch } from '../../options/batch.js';
import type { DensifyOptions, DensifySetsOptions } from '../../options/batch.js';
import { checkChoice, optional } from '../../options/check.js';
import { checkOptions, parseConfig } from '../../options/config.js';
import { augmenter } from '../../samples/augment.js';
import type { Affine } from '../../samples/augment.js';
import { densifyList, densifySets } from '../../samples/densify.js';
import type { Sampling } from '../../samples/sampling.js';
import { listSets } from '../../samples/sets.js';
import type { Leeway } from '../../context/field.js';
import type { GeoMap } from '../../context/map.js';
import { augmentSamples } from './augment.js';

type LayerArgs = NonNullable<ConstructorParameters<typeof tf.layers.Layer>[0]>;

export interface GeometryLayerArgs extends LayerArgs {
  /** `'flat'` gives `[batch, size]`. `'grid'` gives `[batch, ny, nx, channels]`, for convolutions. */
  output?: 'flat' | 'grid';
  /** Turns, mirrors, shifts or scales each row at random, in training only. */
  augment?: AugmentOptions | null;
}

const TFJS_KEYS = [
  'name',
  'trainable',
  'inputShape',
  'batchInputShape',
  'batchSize',
  'dtype',
  'inputDType',
  'weights',
];

/** Checks a layer's args, and picks out those of its encoder. */
export function encoderOptions<Args extends object>(
  args: Args,
  type: string,
  encoderKeys: readonly string[],
  layerKeys: readonly string[] = [],
): Args {
  checkOptions(args, type, [...encoderKeys, 'output', 'augment', ...layerKeys, ...TFJS_KEYS]);
  return Object.fromEntries(
    Object.entries(args).filter(([key]) => encoderKeys.includes(key)),
  ) as Args;
}

function unwrapName(value: unknown): unknown {
  return Object(value).name ?? value;
}

/** What the MPP and DIV layers share: they take samples, of single geometries or of sets of them. */
export abstract class GeometryLayer<E extends Encoder = Encoder> extends tf.layers.Layer {
  private readonly layout: 'flat' | 'grid';
  private readonly augment: AugmentConfig | null;
  private readonly drawChange: (() => Affine) | null;
  private madeSampling?: Sampling;

  protected constructor(
    args: GeometryLayerArgs,
    /** @internal The encoder that the layer's options describe, before any learning. */
    readonly encoder: E,
  ) {
    super({ ...args, inputShape: args.inputShape ?? [null, 3] });
    this.layout = checkChoice('output', args.output, ['flat', 'grid']);
    checkChoice('dtype', args.dtype ?? args.inputDType, ['float32']);
    this.augment = optional(resolveAugment, 'augment', args.augment);
    this.drawChange = this.augment && augmenter(this.augment, encoder.sampling.bounds);
  }

  static override fromConfig<T extends tf.serialization.Serializable>(
    cls: tf.serialization.SerializableConstructor<T>,
    config: tf.serialization.ConfigDict,
  ): T {
    const args = { ...parseConfig(config) };
    // tfjs adds this key while it loads a model.
    delete args.customObjects;
    if (Array.isArray(args.groups)) {
      Object.assign(args, { groups: args.groups.map(unwrapName), by: unwrapName(args.by) });
    }
    return new cls(args);
  }

  /** The groups of the surroundings, whose channels follow the geometry's own in that order. */
  get groups(): string[] {
    return this.encoder.groups;
  }

  /** @internal With surroundings, samples hold all that augmentation and learning can bring in view. */
  get sampling(): Sampling {
    const { encoder, augment } = this;
    return (this.madeSampling ??= encoder.samplingFor({ augment, ...this.leeway() }));
  }

  /** Gives a layer with surroundings the map that `densify` needs, which a saved model lacks. */
  useMap(map: GeoMap): this {
    this.encoder.useMap(map);
    return this;
  }

  /** Turns geometries into this layer's input, `[batch, n, 3]`. The caller disposes of it. */
  densify(geometries: Geometries, options: DensifyOptions = {}): tf.Tensor3D {
    return densifyList(geometries, this.sampling, resolveBatch(options, DENSIFY_KEYS));
  }

  /** Turns sets of geometries into `[batch, shapes, n, 3]`. Padding shapes encode as zeros. */
  densifySets(sets: Iterable<Geometries>, options: DensifySetsOptions = {}): tf.Tensor4D {
    const resolved = resolveBatch(options, [...DENSIFY_KEYS, ...SETS_KEYS]);
    return densifySets(listSets(sets, resolved.maxShapes), this.sampling, resolved);
  }

  /** An encoder that gives this layer's present values, for use outside a model. */
  toEncoder(): E {
    return this.encoderWith(new Map(this.weights.map((w) => [w, w.read().dataSync()])));
  }

  /** The same without a blocking read of learned weights, which WebGPU does not do reliably. */
  async toEncoderAsync(): Promise<E> {
    const entries = this.weights.map(async (w) => [w, await w.read().data()] as const);
    return this.encoderWith(new Map(await Promise.all(entries)));
  }

  override computeOutputShape(inputShape: tf.Shape | tf.Shape[]): tf.Shape {
    const shapes = (Array.isArray(inputShape[0]) ? inputShape : [inputShape]) as tf.Shape[];
    const [shape] = shapes;
    if (shapes.length > 1 || shape.length < 3 || shape.length > 4 || shape.at(-1) !== 3) {
      throw new SampleError(
        `Layer ${this.name} takes one tensor of samples, [batch, n, 3] or [batch, shapes, n, 3], ` +
          `got ${shapes.map((each) => JSON.stringify(each)).join(' and ')}. Make it with densify()`,
      );
    }
    const { size, nx, ny } = this.encoder;
    return [
      ...shape.slice(0, -2),
      ...(this.layout === 'grid' ? [ny, nx, size / (nx * ny)] : [size]),
    ];
  }

  override call(inputs: tf.Tensor | tf.Tensor[], kwargs: { training?: boolean } = {}): tf.Tensor {
    return tf.tidy(() => {
      const list = [inputs].flat();
      const shape = this.computeOutputShape(list.map((input) => input.shape)) as number[];
      let [samples] = list;
      if (samples.size === 0) return tf.zeros(shape);
      const n = samples.shape[samples.rank - 2];
      checkOutputSize(samples.size / (3 * n), this.encoder.size);
      if (kwargs.training && this.drawChange) samples = augmentSamples(samples, this.drawChange);
      return tf.reshape(this.encodeSamples(tf.reshape(samples, [-1, n, 3])), shape);
    });
  }

  override getConfig(): tf.serialization.ConfigDict {
    const own: AroundConfig = this.encoder.toJSON();
    const config = {
      ...super.getConfig(),
      ...own,
      output: this.layout,
    } as tf.serialization.ConfigDict;
    // Saving a model changes the case of all text but what is under the key `name`.
    if (own.groups) config.groups = own.groups.map((name) => ({ name }));
    if (own.by) config.by = { name: own.by };
    if (!this.augment) return config;
    const formatVersion = Math.max(2, config.formatVersion as number);
    return { ...config, formatVersion, augment: { ...this.augment } };
  }

  /** How far learning may take what reads the samples. */
  protected leeway(): Leeway {
    return {};
  }

  /** Takes each weight's values. Their order says nothing, since tfjs lists frozen weights last. */
  protected abstract encoderWith(weights: Map<tf.LayerVariable, ArrayLike<number>>): E;

  /** `[rows, n, 3]` to `rows * size` values. */
  protected abstract encodeSamples(samples: tf.Tensor3D): tf.Tensor;

  /** The default input shape is for single geometries, but sets are as welcome. */
  protected override warnOnIncompatibleInputShape(): void {}
}
