import * as tf from '@tensorflow/tfjs';
import { broadcast, type Operation } from '../broadcast.js';
import { areFloats, type Kernel } from '../kernel.js';

/** An operation on two tensors, with broadcasting. */
export function arithmetic(operation: Operation): Kernel {
  return (heap, { a, b }) => {
    if (!areFloats(a, b)) return undefined;
    const shape = tf.backend_util.assertAndGetBroadcastShape(a.shape, b.shape);
    return broadcast(heap, operation, shape, [a, b]);
  };
}

export const relu: Kernel = (heap, { x }) =>
  areFloats(x) ? broadcast(heap, 'maximum', x.shape, [x, 0]) : undefined;

export const step: Kernel<tf.StepAttrs> = (heap, { x }, { alpha }) =>
  areFloats(x) ? broadcast(heap, 'step', x.shape, [x, alpha]) : undefined;
