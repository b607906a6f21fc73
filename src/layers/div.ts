import * as tf from '@tensorflow/tfjs';
import { DIVEncoder } from '../encoders/div.js';
import { geoTiles } from '../ops/ops.js';
import { DIV_KEYS } from '../options/div.js';
import type { DIVOptions } from '../options/div.js';
import { GeometryLayer, encoderOptions } from './layer.js';
import type { GeometryLayerArgs } from './layer.js';

export interface DIVLayerArgs extends DIVOptions, GeometryLayerArgs {}

export class DIVLayer extends GeometryLayer<DIVEncoder> {
  static readonly className = 'DIVLayer';
  private readonly tiles: Float32Array;

  constructor(args: DIVLayerArgs) {
    super(args, new DIVEncoder(encoderOptions(args, 'div', DIV_KEYS)));
    this.tiles = this.encoder.relativeTiles();
  }

  protected encoderWith(): DIVEncoder {
    return this.encoder;
  }

  protected encodeSamples(samples: tf.Tensor3D): tf.Tensor {
    const { size, nx } = this.encoder;
    return geoTiles(samples, tf.tensor2d(this.tiles, [size, 4]), { columns: nx });
  }
}
tf.serialization.registerClass(DIVLayer);

/** A layer that turns point samples into DIV encodings. It takes the options of `DIVEncoder`. */
export function divLayer(args: DIVLayerArgs): DIVLayer {
  return new DIVLayer(args);
}
