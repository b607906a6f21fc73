import * as tf from '@tensorflow/tfjs';
import type { Heap, Loop } from './heap.js';

/** In the order of `assembly/operation.ts`. */
const OPERATIONS = [
  'add',
  'multiply',
  'subtract',
  'divide',
  'maximum',
  'equal',
  'greater',
  'greaterEqual',
  'step',
] as const;
export type Operation = (typeof OPERATIONS)[number];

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

/** A tensor or a number. */
type Operand = tf.TensorInfo | number;

/**
 * Plans an operation on operands that broadcast to `shape`, as a function of the output's address.
 * There is no plan if the operands take turns to repeat more than four times.
 */
export function planBroadcast(
  heap: Heap,
  operation: Operation,
  shape: number[],
  operands: [Operand, Operand],
): ((out: number) => void) | undefined {
  const [aShape, bShape] = operands.map((x) => (typeof x === 'number' ? [] : x.shape));
  const [aLoops, bLoops] = loopsOver(shape, aShape, bShape);
  if (aLoops.length > 4) return undefined;
  const [width, aStride] = aLoops.pop() ?? [1, 1];
  const [, bStride] = bLoops.pop() ?? [1, 1];
  const [code, count] = [OPERATIONS.indexOf(operation), tf.util.sizeFromShape(shape) / width];
  const [aRows, bRows] = [heap.offsets(...aLoops), heap.offsets(...bLoops)];
  const [a, b] = operands.map((x) => (typeof x === 'number' ? heap.filled(1, x) : heap.at(x)));
  return (out) =>
    heap.run.combine(code, count, 4 * width, a, aRows, !aStride, b, bRows, !bStride, out);
}

/** Carries out such a plan, if there is one, into a new tensor. */
export function broadcast(
  heap: Heap,
  operation: Operation,
  shape: number[],
  operands: [Operand, Operand],
): tf.TensorInfo | undefined {
  const write = planBroadcast(heap, operation, shape, operands);
  if (!write) return undefined;
  const out = heap.output(shape);
  write(heap.at(out));
  return out;
}
