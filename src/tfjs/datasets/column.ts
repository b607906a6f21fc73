import type * as tf from '@tensorflow/tfjs';

/** One tensor of a batch: how an example gives its row, and how rows become the tensor. */
export interface Column<T, Cell = unknown> {
  /** Called for each example in the source's order, before any shuffle. */
  read(example: T, row: number): Cell;
  stack(cells: Cell[]): tf.Tensor;
}
