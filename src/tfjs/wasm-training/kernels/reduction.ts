// Reductions over neighbouring axes that are not the last, which the backend's own would transpose.
import * as tf from '@tensorflow/tfjs';
import type { Heap } from '../heap.js';
import { areFloats, type Kernel } from '../kernel.js';

function reduce(
  heap: Heap,
  kind: 'sum' | 'max',
  x: tf.Tensor,
  { axis, keepDims }: tf.SumAttrs,
): tf.TensorInfo | undefined {
  const axes = tf.util.parseAxisParam(axis, x.shape);
  const [first, end] = [Math.min(...axes), Math.max(...axes) + 1];
  if (!areFloats(x) || end - first !== axes.length || end === x.rank) return undefined;
  const [before, after] = [x.shape.slice(0, first), x.shape.slice(end)];
  const [count, width] = [before, after].map(tf.util.sizeFromShape);
  const out = heap.output([...before, ...(keepDims ? axes.map(() => 1) : []), ...after]);
  heap.run.reduce(
    kind === 'max',
    heap.at(x),
    count,
    x.size / count / width,
    4 * width,
    heap.at(out),
  );
  return out;
}

export const sum: Kernel<tf.SumAttrs> = (heap, { x }, attrs) => reduce(heap, 'sum', x, attrs);

export const max: Kernel<tf.MaxAttrs> = (heap, { x }, { reductionIndices, keepDims }) =>
  reduce(heap, 'max', x, { axis: reductionIndices, keepDims });

export const mean: Kernel<tf.MeanAttrs> = (heap, { x }, attrs) => {
  const info = reduce(heap, 'sum', x, attrs);
  if (!info) return undefined;
  return tf.tidy(() => {
    const total = tf.engine().makeTensorFromTensorInfo(info);
    return tf.div(total, x.size / total.size);
  });
};
