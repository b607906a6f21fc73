import * as tf from '@tensorflow/tfjs';
import { MPPEncoder } from '../../encoders/mpp.js';
import { proximity } from '../ops/composed/proximity.js';
import { clip, exp } from '../ops/composed/twice.js';
import { geoDistance } from '../ops/ops.js';
import { geoSphereDistance, geoSphereProximity } from '../ops/sphere-ops.js';
import { checkFlag } from '../../options/check.js';
import { MPP_KEYS, smallestScale } from '../../options/mpp.js';
import type { MPPOptions } from '../../options/mpp.js';
import { checkSphereOptions } from '../../options/sphere.js';
import type { Leeway } from '../../context/field.js';
import { mapChannels } from './channels.js';
import { GeometryLayer, encoderOptions } from './layer.js';
import type { GeometryLayerArgs } from './layer.js';

export interface MPPLayerArgs extends MPPOptions, GeometryLayerArgs {
  /** Trains a scale for each reference point and channel. */
  learnScale?: boolean;
  /** Trains the reference points' positions. */
  learnReferencePoints?: boolean;
}

const LEARNING_KEYS = ['learnScale', 'learnReferencePoints'];
/** Learned scales stay within e^±20 of their start, so that no rate overflows. */
const MAX_LOG_SCALE = 20;
/** Samples hold only so much of a map. So with one, learning stops at this growth, and this many strides. */
const [MAX_GROWTH_AROUND, MAX_OFFSET_AROUND] = [8, 1];

/**
 * Both weights start at zero and have no unit, so one learning rate suits degrees and metres
 * alike: a scale is multiplied by exp(`log_scale`), and a point moves by `offsets` times `stride`.
 */
export class MPPLayer extends GeometryLayer<MPPEncoder> {
  static readonly className = 'MPPLayer';
  private readonly learnScale: boolean;
  private readonly learnReferencePoints: boolean;
  private readonly floor: number;
  /** The resolution, or without one the smallest scale. */
  private readonly stride: number;
  private readonly maxLogScale: number;
  private readonly maxOffset: number;
  private logScale?: tf.LayerVariable;
  private offsets?: tf.LayerVariable;

  constructor(args: MPPLayerArgs) {
    super(args, new MPPEncoder(encoderOptions(args, 'mpp', MPP_KEYS, LEARNING_KEYS)));
    this.learnScale = checkFlag('learnScale', args.learnScale);
    this.learnReferencePoints = checkFlag('learnReferencePoints', args.learnReferencePoints);
    const { floor, resolution, scale, groups, sphere } = this.encoder.toJSON();
    if (sphere) checkSphereOptions(args);
    this.floor = floor;
    this.stride = resolution ?? smallestScale(scale);
    this.maxLogScale = groups ? Math.log(MAX_GROWTH_AROUND) : MAX_LOG_SCALE;
    this.maxOffset = groups ? MAX_OFFSET_AROUND : Infinity;
  }

  override build(): void {
    const { nx, ny, channels } = this.encoder;
    const zeros = (name: string, columns: number): tf.LayerVariable =>
      this.addWeight(name, [nx * ny, columns], 'float32', tf.initializers.zeros());
    if (this.learnScale) this.logScale = zeros('log_scale', channels);
    if (this.learnReferencePoints) this.offsets = zeros('offsets', 2);
    this.built = true;
  }

  override getConfig(): tf.serialization.ConfigDict {
    const { learnScale, learnReferencePoints } = this;
    return { ...super.getConfig(), learnScale, learnReferencePoints };
  }

  protected encoderWith(weights: Map<tf.LayerVariable, ArrayLike<number>>): MPPEncoder {
    const [logScale, offsets] = [this.logScale, this.offsets].map((w) => w && weights.get(w));
    // With surroundings it is a copy, so that it can be given another map than the layer's.
    if (!logScale && !offsets && this.groups.length === 0) return this.encoder;
    const config = this.encoder.toJSON();
    if (logScale) {
      const { scaleFactors } = config;
      config.scaleFactors = Array.from(logScale, (log, i) => {
        const clipped = Math.max(-MAX_LOG_SCALE, Math.min(this.maxLogScale, log));
        return Math.exp(clipped) * (scaleFactors?.[i] ?? 1);
      });
    }
    if (offsets) {
      const { maxOffset, stride } = this;
      const moves = Array.from(
        offsets,
        (by) => Math.max(-maxOffset, Math.min(maxOffset, by)) * stride,
      );
      config.referencePoints = this.encoder.movePoints(moves);
      config.center = false;
    }
    return new MPPEncoder({ ...config, around: this.encoder.map });
  }

  protected override leeway(): Leeway {
    return {
      move: this.learnReferencePoints ? MAX_OFFSET_AROUND * this.stride : 0,
      growth: this.learnScale ? MAX_GROWTH_AROUND : 1,
    };
  }

  protected encodeSamples(samples: tf.Tensor3D): tf.Tensor {
    if (this.encoder.sampling.sphere) return this.encodeOnSphere(samples);
    const { rates, measure, channels, nx, ny } = this.encoder;
    const { floor, maxOffset } = this;
    const layers = 1 + this.groups.length;
    let points = tf.tensor2d(this.encoder.points, [nx * ny, 2]);
    if (this.offsets) {
      const learned = this.offsets.read();
      const offsets = layers > 1 ? clip(learned, -maxOffset, maxOffset) : learned;
      points = tf.add(points, tf.mul(offsets, this.stride));
    }
    const measureAll = (rate: number, least: number): tf.Tensor3D =>
      mapChannels(samples, layers, (each) =>
        geoDistance(each, points, { ...measure, rate, floor: least }),
      );
    if (channels === layers && rates.every((rate) => rate === rates[0]) && !this.logScale) {
      return measureAll(rates[0], floor);
    }

    const rate = this.presentRates();
    const distance = measureAll(0, 0);
    const options = { signed: measure.signed, floor };
    if (layers === 1) return proximity(distance, rate, options);
    const byLayer = tf.reshape(rate, [-1, layers, channels / layers]);
    return proximity(tf.expandDims(distance, 3), byLayer, options);
  }

  private encodeOnSphere(samples: tf.Tensor3D): tf.Tensor {
    const points = tf.tensor2d(this.encoder.points, [this.encoder.nx, 3]);
    const { floor } = this;
    const rates = this.presentRates();
    if (!this.logScale) return geoSphereProximity(samples, points, rates, floor);
    const distance = tf.expandDims(geoSphereDistance(samples, points), 2);
    return proximity(distance, rates, { signed: false, floor });
  }

  /** 1 / scale, with what has been learned: `[points or 1, channels]`. */
  private presentRates(): tf.Tensor2D {
    const { rates, channels } = this.encoder;
    const initial = tf.tensor2d(rates, [rates.length / channels, channels]);
    if (!this.logScale) return initial;
    const logScale = clip(this.logScale.read(), -MAX_LOG_SCALE, this.maxLogScale);
    return tf.mul(initial, exp(tf.neg(logScale)));
  }
}
tf.serialization.registerClass(MPPLayer);

/** A layer that turns point samples into MPP encodings. It takes the options of `MPPEncoder`. */
export function mppLayer(args: MPPLayerArgs): MPPLayer {
  return new MPPLayer(args);
}
