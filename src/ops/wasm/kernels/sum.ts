import * as tf from '@tensorflow/tfjs';
import { areFloats, type Kernel } from '../kernel.js';

/** Sums over neighbouring axes that are not the last, which the backend's own would transpose. */
export const sum: Kernel<tf.SumAttrs> = (heap, { x }, { axis, keepDims }) => {
  const axes = tf.util.parseAxisParam(axis, x.shape);
  const [first, end] = [Math.min(...axes), Math.max(...axes) + 1];
  if (!areFloats(x) || end - first !== axes.length || end === x.rank) return undefined;
  const [before, after] = [x.shape.slice(0, first), x.shape.slice(end)];
  const [count, width] = [before, after].map(tf.util.sizeFromShape);
  const out = heap.output([...before, ...(keepDims ? axes.map(() => 1) : []), ...after]);
  heap.run.reduce(heap.at(x), count, x.size / count / width, 4 * width, heap.at(out));
  return out;
};
