import type * as tf from '@tensorflow/tfjs';
import type { Geometries } from '../geometry/read.js';
import type { EncodeOptions, EncodeSetsOptions } from '../options/batch.js';
import { parseConfig } from '../options/config.js';
import type { MPPConfig, MPPOptions } from '../options/mpp.js';
import { warnOfDoubts } from './doubts.js';
import { encodeSetsToTensor, encodeToTensor } from './encoder.js';
import type { Encoder } from './encoder.js';
import { CoreMPP } from './core/mpp.js';

/**
 * Multi-Point Proximity: `exp(-distance / scale)` from a shape to each reference point. With
 * several scales, a point's values are next to each other.
 */
export class MPPEncoder extends CoreMPP implements Encoder<MPPConfig> {
  constructor(options: MPPOptions) {
    super(options);
    warnOfDoubts(this, this.config);
  }

  /** Takes what `toJSON` gave, as an object or as text. */
  static fromJSON(json: MPPConfig | string): MPPEncoder {
    return new MPPEncoder(parseConfig(json));
  }

  /** Gives `[geometries, size]` on the current backend. The caller disposes of it. */
  encodeBatch(geometries: Geometries, options: EncodeOptions = {}): tf.Tensor2D {
    return encodeToTensor(this, geometries, options);
  }

  /** Gives `[sets, shapes, size]`, with zeros after the end of each smaller set. */
  encodeSets(sets: Iterable<Geometries>, options: EncodeSetsOptions = {}): tf.Tensor3D {
    return encodeSetsToTensor(this, sets, options);
  }
}
