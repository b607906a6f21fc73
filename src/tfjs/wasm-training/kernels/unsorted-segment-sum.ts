import * as tf from '@tensorflow/tfjs';
import type { Kernel } from '../kernel.js';

/** The gradient of `gather`, and so of embeddings. Rows whose segment is out of range are dropped. */
export const unsortedSegmentSum: Kernel<tf.UnsortedSegmentSumAttrs> = (
  { backend },
  { x, segmentIds },
  { numSegments },
) => {
  const rowShape = x.shape.slice(1);
  const width = tf.util.sizeFromShape(rowShape);
  tf.util.assertShapesMatch(segmentIds.shape, x.shape.slice(0, 1), 'In unsortedSegmentSum:');
  const [ids, values] = [segmentIds.dataSync(), x.dataSync()];
  const out = tf.zeros([numSegments, ...rowShape]);
  const sums = backend.typedArrayFromHeap(out);
  ids.forEach((id, row) => {
    if (id < 0 || id >= numSegments) return;
    for (let i = 0; i < width; i++) sums[id * width + i] += values[row * width + i];
  });
  return out;
};
