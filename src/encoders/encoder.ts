import * as tf from '@tensorflow/tfjs';
import { listGeometries } from '../geometry/read.js';
import type { Geometries, Geometry } from '../geometry/read.js';
import { fillTensor, stackRows } from './stack.js';
import type { Row } from '../kernels/cpu/row.js';
import { SETS_KEYS, resolveBatch } from '../options/batch.js';
import type { EncodeOptions, EncodeSetsOptions } from '../options/batch.js';
import { listSets, setReader, widthOf } from '../samples/sets.js';
import type { CoreEncoder } from './core/encoder.js';

/** Encodes geometries outside a model. */
export interface Encoder<Config extends object = object> extends CoreEncoder<Config> {
  /** Gives `[geometries, size]` on the current backend. The caller disposes of it. */
  encodeBatch(geometries: Geometries, options?: EncodeOptions): tf.Tensor2D;
  /** Gives `[sets, shapes, size]`, with zeros after the end of each smaller set. */
  encodeSets(sets: Iterable<Geometries>, options?: EncodeSetsOptions): tf.Tensor3D;
}

export function encodeToTensor(
  encoder: CoreEncoder,
  geometries: Geometries,
  options: EncodeOptions,
): tf.Tensor2D {
  const list = listGeometries(geometries) as readonly Geometry[];
  return fillTensor(list.length, encoder.size, (out) => encoder.encodeInto(list, out, options));
}

export function encodeSetsToTensor(
  encoder: CoreEncoder,
  sets: Iterable<Geometries>,
  options: EncodeSetsOptions,
): tf.Tensor3D {
  const resolved = resolveBatch(options, ['onInvalid', ...SETS_KEYS]);
  const lists = listSets(sets, resolved.maxShapes);
  const shapes = widthOf(lists, resolved.maxShapes);
  const read = setReader(encoder.sampling, resolved);
  const encode = encoder.rowEncoder();
  const encodeAt = (i: number): Row => {
    const row = Math.floor(i / shapes);
    return encode(read(lists[row], i % shapes), row);
  };
  return tf.tidy(() => {
    const rows = stackRows(lists.length * shapes, encoder.size, encodeAt);
    return tf.reshape(rows, [lists.length, shapes, encoder.size]);
  });
}
