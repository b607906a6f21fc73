import { LimitError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Row } from '../kernels/cpu/row.js';

/**
 * A batch in compressed sparse row (CSR) form, with SciPy's names. Row i has the columns
 * `indices[k]` and the values `values[k]`, for k from `indptr[i]` up to `indptr[i + 1]`.
 */
export interface SparseBatch {
  indptr: Int32Array;
  indices: Int32Array;
  values: Float32Array;
  shape: [rows: number, size: number];
}

/** Gathers rows' non-zero values, looking only inside the box that each kernel reports. */
export function gatherRows(rows: number, size: number, compute: (row: number) => Row): SparseBatch {
  const indptr = new Int32Array(rows + 1);
  let indices = new Int32Array(0);
  let values = new Float32Array(0);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const { values: dense, columns, box } = compute(row);
    const needed = count + Math.max(0, box[2] - box[0]) * Math.max(0, box[3] - box[1]);
    if (needed > values.length) {
      const capacity = Math.max(needed, Math.min(2 * values.length, LIMITS.valuesPerBatch));
      indices = copyInto(new Int32Array(capacity), indices);
      values = copyInto(new Float32Array(capacity), values);
    }
    for (let run = box[1]; run < box[3]; run++) {
      for (let i = run * columns + box[0], end = run * columns + box[2]; i < end; i++) {
        if (dense[i] === 0) continue;
        indices[count] = i;
        values[count++] = dense[i];
      }
    }
    if (count > LIMITS.valuesPerBatch) {
      const message = `By row ${row} the batch has more than ${LIMITS.valuesPerBatch} non-zero values`;
      throw new LimitError('BATCH_TOO_LARGE', `${message}. Use smaller batches, or a higher floor`);
    }
    indptr[row + 1] = count;
  }
  return {
    indptr,
    indices: indices.slice(0, count),
    values: values.slice(0, count),
    shape: [rows, size],
  };
}

function copyInto<T extends Int32Array | Float32Array>(target: T, source: T): T {
  target.set(source);
  return target;
}
