import * as tf from '@tensorflow/tfjs';
import { areFloats, type Kernel } from '../kernel.js';
import { planProduct } from '../product.js';

/** Which of an operand's matrices serves the `index`th of a broadcast batch. */
function sourceOf(index: number, batch: number[], own: number[]): number {
  let source = 0;
  for (let axis = 1, stride = 1; axis <= own.length; axis++) {
    const [length, ownLength] = [batch[batch.length - axis], own[own.length - axis]];
    source += ((index % length) % ownLength) * stride;
    stride *= ownLength;
    index = Math.floor(index / length);
  }
  return source;
}

/** The backend's own has SIMD only for one pair of matrices, neither of them transposed. */
export const batchMatMul: Kernel<tf.BatchMatMulAttrs> = (heap, { a, b }, attrs) => {
  if (!areFloats(a, b)) return undefined;
  const { transposeA, transposeB } = attrs;
  const [m, k] = transposeA ? a.shape.slice(-2).reverse() : a.shape.slice(-2);
  const [bDepth, n] = transposeB ? b.shape.slice(-2).reverse() : b.shape.slice(-2);
  if (k !== bDepth) return undefined;
  const [aBatch, bBatch] = [a.shape.slice(0, -2), b.shape.slice(0, -2)];
  const batch = tf.backend_util.assertAndGetBroadcastShape(aBatch, bBatch);
  const aRows = heap.offsets([m, transposeA ? 1 : k]);
  const aColumns = heap.offsets([k, transposeA ? m : 1]);
  const cRows = heap.offsets([m, n]);
  const multiply = planProduct(heap, { m, k, n, aRows, aColumns, cRows, transposeB });
  const c = heap.output([...batch, m, n]);
  for (let i = 0; i < tf.util.sizeFromShape(batch); i++) {
    multiply(
      heap.at(a) + 4 * m * k * sourceOf(i, batch, aBatch),
      heap.at(b) + 4 * k * n * sourceOf(i, batch, bBatch),
      heap.at(c) + 4 * m * n * i,
    );
  }
  return c;
};
