import type * as tf from '@tensorflow/tfjs';
import { listGeometries } from '../geometry/read.js';
import type { Geometries } from '../geometry/read.js';
import { stackRows } from '../ops/backends/output.js';
import type { EncodeOptions } from '../options/batch.js';
import type { CoreEncoder } from './core/encoder.js';

/** Encodes geometries outside a model. */
export interface Encoder<Config extends object = object> extends CoreEncoder<Config> {
  /** Gives `[geometries, size]` on the current backend. The caller disposes of it. */
  encodeBatch(geometries: Geometries, options?: EncodeOptions): tf.Tensor2D;
}

export function encodeToTensor(
  encoder: CoreEncoder,
  geometries: Geometries,
  options: EncodeOptions,
): tf.Tensor2D {
  const list = listGeometries(geometries);
  const encodeRow = encoder.start(list, options);
  return stackRows(list.length, encoder.size, (row) => encodeRow(row).values);
}
