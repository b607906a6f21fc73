import type { Kernel } from '../kernel.js';

/** Shares the values, as other backends do. The tape clones every tensor that a gradient needs. */
export const identity: Kernel<unknown> = (heap, { x }) => {
  heap.backend.incRef(x.dataId);
  return { dataId: x.dataId, shape: x.shape, dtype: x.dtype };
};
