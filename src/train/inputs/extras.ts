import type { Cell } from '../data/cells.js';
import { columnWriter, widthOf } from './columns.js';
import type { ColumnPlan } from './columns.js';
import { standardise } from './facts.js';

/** What a model's second input holds: some of the facts, standardised, and then the columns. */
export interface ExtrasPlan {
  facts: { index: number; mean: number; deviation: number }[];
  columns: ColumnPlan[];
}

export class Extras {
  readonly width: number;
  private readonly writers: ReturnType<typeof columnWriter>[];

  constructor(readonly plan: ExtrasPlan) {
    this.width = plan.columns.reduce((sum, column) => sum + widthOf(column), plan.facts.length);
    this.writers = plan.columns.map(columnWriter);
  }

  /** Writes one row over zeros. `onOdd` hears of each column whose cell was not understood. */
  write(
    facts: ArrayLike<number>,
    cells: readonly Cell[],
    out: Float32Array,
    row: number,
    onOdd?: (column: ColumnPlan, cell: Cell) => void,
  ): void {
    let at = row * this.width;
    for (const { index, mean, deviation } of this.plan.facts) {
      out[at++] = standardise(facts[index], mean, deviation);
    }
    this.plan.columns.forEach((column, i) => {
      if (!this.writers[i](cells[i], out, at)) onOdd?.(column, cells[i]);
      at += widthOf(column);
    });
  }
}
