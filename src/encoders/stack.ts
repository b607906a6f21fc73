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
 * Makes a `[rows, size]` tensor from rows computed on the host. On the wasm backend they go
 * straight to its heap, which saves allocating and copying the whole batch.
 */
export function stackRows(rows: number, size: number, compute: (row: number) => Row): tf.Tensor2D {
  checkOutputSize(rows, size);
  const backend = tf.backend() as BackendWasm;
  if (tf.getBackend() !== 'wasm' || rows === 0) {
    const values = new Float32Array(rows * size);
    const writer = new RowWriter(values, values.length);
    for (let row = 0; row < rows; row++) writer.write(compute(row), row * size);
    return tf.tensor2d(values, [rows, size]);
  }

  const info = backend.makeOutput([rows, size], 'float32');
  try {
    if (backend.getMemoryOffset(info.dataId) === 0) {
      const message = `The wasm backend has no room for ${rows} encodings of ${size} values`;
      throw new LimitError('BATCH_TOO_LARGE', message);
    }
    const writer = new RowWriter(backend.typedArrayFromHeap(info) as Float32Array);
    for (let row = 0; row < rows; row++) {
      const values = compute(row);
      // A user's toGeoJSON() may make tensors, and a heap that grows detaches its views.
      if (writer.out.length === 0) writer.out = backend.typedArrayFromHeap(info) as Float32Array;
      writer.write(values, row * size);
    }
  } catch (error) {
    backend.disposeData(info.dataId);
    throw error;
  }
  return tf.engine().makeTensorFromTensorInfo(info) as tf.Tensor2D;
}
