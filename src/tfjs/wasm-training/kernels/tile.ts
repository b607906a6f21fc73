import type * as tf from '@tensorflow/tfjs';
import { planBroadcast } from '../broadcast.js';
import { areFloats, type Kernel } from '../kernel.js';

/** Broadcasts along a new axis before each old one. Batch normalisation's gradient needs it fast. */
export const tile: Kernel<tf.TileAttrs> = (heap, { x }, { reps }) => {
  if (!areFloats(x) || reps.includes(0)) return undefined;
  const spread = { dataId: x.dataId, dtype: x.dtype, shape: x.shape.flatMap((n) => [1, n]) };
  const shape = x.shape.flatMap((n, i) => [reps[i], n]);
  const write = planBroadcast(heap, 'multiply', shape, [spread, 1]);
  if (!write) return undefined;
  const out = heap.output(x.shape.map((n, i) => n * reps[i]));
  write(heap.at(out));
  return out;
};
