import { TrainingError } from '../../errors.js';
import { Memory } from '../../context/store.js';
import { counted } from '../../words.js';
import { TRAIN_LIMITS } from '../limits.js';

/** Some of the values of a network's second input, for any row of the dataset. */
export interface Block {
  width: number;
  write(row: number, out: Float32Array, at: number): void;
}

/** A block whose values are found once and kept. */
export class Table implements Block {
  readonly values: Float32Array;

  constructor(
    rows: number,
    readonly width: number,
  ) {
    checkRoom(rows, width);
    this.values = new Float32Array(rows * width);
  }

  at(row: number): Float32Array {
    return this.values.subarray(row * this.width, (row + 1) * this.width);
  }

  write(row: number, out: Float32Array, at: number): void {
    const { values, width } = this;
    for (let i = 0; i < width; i++) out[at + i] = values[row * width + i];
  }
}

export function widthOf(blocks: readonly Block[]): number {
  return blocks.reduce((sum, { width }) => sum + width, 0);
}

/** The blocks side by side, row after row, in memory that a thread can share. */
export function joinBlocks(blocks: readonly Block[], rows: Int32Array): Float32Array {
  checkRoom(rows.length, widthOf(blocks));
  const out = new Float32Array(new Memory(4 * rows.length * widthOf(blocks)));
  let at = 0;
  for (const row of rows) {
    for (const block of blocks) {
      block.write(row, out, at);
      at += block.width;
    }
  }
  return out;
}

function checkRoom(rows: number, width: number): void {
  if (rows * width <= TRAIN_LIMITS.inputs) return;
  const message = `${counted(rows, 'row')} of ${counted(width, 'input')} are more than the ${counted(TRAIN_LIMITS.inputs, 'value')} that training holds. Train on a sample, or with fewer features`;
  throw new TrainingError('TOO_MUCH_DATA', message);
}
