import * as tf from '@tensorflow/tfjs';
import { areFloats, type Kernel } from '../kernel.js';

/** Copies whole rows, where the backend's own finds each value. `fit` makes its batches so. */
export const gather: Kernel<tf.GatherV2Attrs> = (heap, { x, indices }, { axis, batchDims }) => {
  if (!areFloats(x) || axis !== 0 || batchDims !== 0 || indices.size === 0) return undefined;
  const [height, ...rowShape] = x.shape;
  const rows = indices.dataSync();
  if (rows.some((row) => row < 0 || row >= height)) return undefined;
  const width = x.size / height;
  const [fromRows, toRows] = [heap.listed(rows, width), heap.offsets([rows.length, width])];
  const out = heap.output([...indices.shape, ...rowShape]);
  heap.run.copyRows(heap.at(x), fromRows, heap.at(out), toRows, rows.length, 4 * width);
  return out;
};
