import * as tf from '@tensorflow/tfjs';
import { DIVEncoder } from '../../encoders/div.js';
import { geoTiles } from '../ops/ops.js';
import { DIV_KEYS, refuseSphere } from '../../options/div.js';
import type { DIVOptions } from '../../options/div.js';
import { mapChannels } from './channels.js';
import { GeometryLayer, encoderOptions } from './layer.js';
import type { GeometryLayerArgs } from './layer.js';

export interface DIVLayerArgs extends DIVOptions, GeometryLayerArgs {}

export class DIVLayer extends GeometryLayer<DIVEncoder> {
  static readonly className = 'DIVLayer';
  private readonly tiles: Float32Array;

  constructor(args: DIVLayerArgs) {
    refuseSphere(args);
    super(args, new DIVEncoder(encoderOptions(args, 'div', DIV_KEYS)));
    this.tiles = this.encoder.relativeTiles();
  }

  protected encoderWith(): DIVEncoder {
    const { encoder } = this;
    // A copy, so that it can be given another map than the layer's.
    return encoder.groups.length
      ? new DIVEncoder({ ...encoder.toJSON(), around: encoder.map })
      : encoder;
  }

  protected encodeSamples(samples: tf.Tensor3D): tf.Tensor {
    const { nx, ny, channels } = this.encoder;
    const tiles = tf.tensor2d(this.tiles, [nx * ny, 4]);
    return mapChannels(samples, channels, (each) => geoTiles(each, tiles, { columns: nx }));
  }
}
tf.serialization.registerClass(DIVLayer);

/** A layer that turns point samples into DIV encodings. It takes the options of `DIVEncoder`. */
export function divLayer(args: DIVLayerArgs): DIVLayer {
  return new DIVLayer(args);
}
