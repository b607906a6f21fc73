import * as tf from '@tensorflow/tfjs';
import { OptionError, nameRow, show } from '../../errors.js';
import type { Column } from './column.js';

export type Label = number | ArrayLike<number>;

/** Finds a number in an example, or a list of them. A tensor that it makes is disposed of. */
export type FindNumbers<T> = (example: T, row: number) => Label | tf.Tensor;

/** Labels, or an input of plain numbers, as `[batch, width]`. `noun` is what errors call one. */
export class NumberColumn<T> implements Column<T, number[]> {
  private width = 0;

  constructor(
    private readonly noun: string,
    private readonly find: (example: T, row: number) => unknown,
  ) {}

  read(example: T, row: number): number[] {
    let value: unknown;
    tf.tidy(() => {
      value = this.find(example, row);
      if (value instanceof tf.Tensor) value = value.arraySync();
    });
    const isList = Array.isArray(value) || ArrayBuffer.isView(value);
    const numbers = isList ? Array.from(value as ArrayLike<number>) : [value as number];
    const isFinite = numbers.length > 0 && numbers.every((number) => Number.isFinite(number));
    if (row === 0) this.width = numbers.length;
    if (isFinite && numbers.length === this.width) return numbers;
    const expected = isFinite
      ? `have ${this.width} numbers, like the first`
      : 'be a finite number or a list of them';
    const message = `${nameRow(row)}: the ${this.noun} must ${expected}, got ${show(value)}`;
    throw new OptionError('INVALID_ARGUMENT', message);
  }

  stack(rows: number[][]): tf.Tensor {
    return tf.tensor2d(rows);
  }
}
