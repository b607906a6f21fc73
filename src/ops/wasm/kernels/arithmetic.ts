import * as tf from '@tensorflow/tfjs';
import type { Heap, Loop } from '../heap.js';
import { areFloats, type Kernel } from '../kernel.js';

/** In the order of `assembly/operation.ts`. */
const OPERATIONS = ['add', 'multiply', 'subtract', 'divide', 'maximum', 'step'] as const;
type Operation = (typeof OPERATIONS)[number];

/** The fewest loops that take each of two operands through a broadcast shape, innermost last. */
function loopsOver(shape: number[], a: number[], b: number[]): [Loop[], Loop[]] {
  const [aLoops, bLoops]: Loop[][] = [[], []];
  for (let axis = 1, aSize = 1, bSize = 1; axis <= shape.length; axis++) {
    const count = shape[shape.length - axis];
    if (count === 1) continue;
    const aStride = a[a.length - axis] === count ? aSize : 0;
    const bStride = b[b.length - axis] === count ? bSize : 0;
    if (aLoops.length > 0 && !aLoops[0][1] === !aStride && !bLoops[0][1] === !bStride) {
      bLoops[0][0] = aLoops[0][0] *= count;
    } else {
      aLoops.unshift([count, aStride]);
      bLoops.unshift([count, bStride]);
    }
    if (aStride) aSize *= count;
    if (bStride) bSize *= count;
  }
  return [aLoops, bLoops];
}

/** An operation on two tensors, with broadcasting. */
export function arithmetic(operation: Operation): Kernel {
  const code = OPERATIONS.indexOf(operation);
  return (heap, { a, b }) => {
    if (!areFloats(a, b)) return undefined;
    const shape = tf.backend_util.assertAndGetBroadcastShape(a.shape, b.shape);
    const [aLoops, bLoops] = loopsOver(shape, a.shape, b.shape);
    if (aLoops.length > 4) return undefined;
    const [width, aStride] = aLoops.pop() ?? [1, 1];
    const [, bStride] = bLoops.pop() ?? [1, 1];
    const count = tf.util.sizeFromShape(shape) / width;
    const [aRows, bRows] = [heap.offsets(...aLoops), heap.offsets(...bLoops)];
    const out = heap.output(shape);
    const [aAt, bAt, outAt] = [heap.at(a), heap.at(b), heap.at(out)];
    heap.run.combine(code, count, 4 * width, aAt, aRows, !aStride, bAt, bRows, !bStride, outAt);
    return out;
  };
}

function withNumber(heap: Heap, operation: Operation, x: tf.Tensor, number: number): tf.TensorInfo {
  const [code, row, at] = [OPERATIONS.indexOf(operation), heap.offsets(), heap.borrow(1)];
  heap.fill(at, 1, number);
  const out = heap.output(x.shape);
  heap.run.combine(code, 1, 4 * x.size, heap.at(x), row, false, at, row, true, heap.at(out));
  return out;
}

export const relu: Kernel = (heap, { x }) =>
  areFloats(x) ? withNumber(heap, 'maximum', x, 0) : undefined;

export const step: Kernel<tf.StepAttrs> = (heap, { x }, { alpha }) =>
  areFloats(x) ? withNumber(heap, 'step', x, alpha) : undefined;
