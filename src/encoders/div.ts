import type * as tf from '@tensorflow/tfjs';
import type { Geometries } from '../geometry/read.js';
import type { EncodeOptions, EncodeSetsOptions } from '../options/batch.js';
import { parseConfig } from '../options/config.js';
import type { DIVConfig, DIVOptions } from '../options/div.js';
import { warnOfDoubts } from './doubts.js';
import { encodeSetsToTensor, encodeToTensor } from './encoder.js';
import type { Encoder } from './encoder.js';
import { CoreDIV } from './core/div.js';

/** Discrete Indicator Vector: 1 for each closed tile that a shape intersects, decided exactly. */
export class DIVEncoder extends CoreDIV implements Encoder<DIVConfig> {
  constructor(options: DIVOptions) {
    super(options);
    warnOfDoubts(this, this.config);
  }

  /** Takes what `toJSON` gave, as an object or as text. */
  static fromJSON(json: DIVConfig | string): DIVEncoder {
    return new DIVEncoder(parseConfig(json));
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
