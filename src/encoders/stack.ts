import * as tf from '@tensorflow/tfjs';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import { LimitError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { RowWriter } from '../kernels/cpu/row.js';
import type { Row } from '../kernels/cpu/row.js';

export function checkOutputSize(rows: number, size: number): void {
  if (rows * size > LIMITS.valuesPerBatch) {
    const message =
      `${rows} encodings of ${size} values exceed the limit of ${LIMITS.valuesPerBatch} values ` +
      'in a batch. Use smaller batches, or encodeBatchSparse';
    throw new LimitError('BATCH_TOO_LARGE', message);
  }
}

/**
 * Makes a `[rows, size]` tensor whose values `fill` writes on the host. On the wasm backend they go
 * straight to its heap, which saves allocating and copying the whole batch.
 */
export function fillTensor(
  rows: number,
  size: number,
  fill: (out: Float32Array, isZeroed: boolean) => void,
): tf.Tensor2D {
  checkOutputSize(rows, size);
  const inHeap = tf.getBackend() === 'wasm' && rows > 0 && fillHeap(rows, size, fill);
  if (inHeap) return inHeap;
  const values = new Float32Array(rows * size);
  fill(values, true);
  return tf.tensor2d(values, [rows, size]);
}

/** The same, from one row at a time. */
export function stackRows(rows: number, size: number, compute: (row: number) => Row): tf.Tensor2D {
  return fillTensor(rows, size, (out, isZeroed) => {
    const writer = new RowWriter(out, isZeroed ? out.length : 0);
    for (let row = 0; row < rows; row++) writer.write(compute(row), row * size);
  });
}

/** Null if the heap grew meanwhile, which detaches its views: a user's toGeoJSON() may make tensors. */
function fillHeap(
  rows: number,
  size: number,
  fill: (out: Float32Array, isZeroed: boolean) => void,
): tf.Tensor2D | null {
  const backend = tf.backend() as BackendWasm;
  const info = backend.makeOutput([rows, size], 'float32');
  let out: Float32Array | undefined;
  try {
    if (backend.getMemoryOffset(info.dataId) === 0) {
      const message = `The wasm backend has no room for ${rows} encodings of ${size} values`;
      throw new LimitError('BATCH_TOO_LARGE', message);
    }
    fill((out = backend.typedArrayFromHeap(info) as Float32Array), false);
    if (out.length > 0) return tf.engine().makeTensorFromTensorInfo(info) as tf.Tensor2D;
  } catch (error) {
    if (out?.length !== 0) {
      backend.disposeData(info.dataId);
      throw error;
    }
  }
  backend.disposeData(info.dataId);
  return null;
}
