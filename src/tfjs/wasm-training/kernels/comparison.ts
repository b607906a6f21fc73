import * as tf from '@tensorflow/tfjs';
import { type Operation, planBroadcast } from '../broadcast.js';
import { areFloats, type Kernel } from '../kernel.js';

/** The gradients of `max` and of clipping compare with broadcasting, at which the backend is slow. */
export function comparison(operation: Operation, { swapped = false } = {}): Kernel {
  return (heap, { a, b }) => {
    if (!areFloats(a, b)) return undefined;
    const shape = tf.backend_util.assertAndGetBroadcastShape(a.shape, b.shape);
    const write = planBroadcast(heap, operation, shape, swapped ? [b, a] : [a, b]);
    if (!write) return undefined;
    const size = tf.util.sizeFromShape(shape);
    const masks = heap.borrow(size);
    write(masks);
    const out = heap.output(shape, 'bool');
    heap.run.masksToBooleans(masks, size, heap.at(out));
    return out;
  };
}
