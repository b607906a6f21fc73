import { show } from '../../errors.js';
import { counted } from '../../words.js';
import type { Cell, Column } from '../columns/column.js';
import { categoryKey } from '../columns/keys.js';
import { labelReader } from '../columns/labels.js';
import type { LabelPlan } from '../columns/labels.js';
import type { ColumnContext } from '../columns/reading.js';

/** Reads labels as numbers or as classes' indices. A class that the plan lacks gets one past its end. */
export class Labels {
  /** The classes that were met, and that the plan lacks. */
  readonly unknown: Cell[] = [];
  private readonly indices = new Map<string | null, number>();

  constructor(readonly plan: LabelPlan) {}

  /** Gives the function that reads one source's cells. It gives NaN for a missing label. */
  reader(reading: Omit<ColumnContext, 'placeOf' | 'warn'>): ReturnType<typeof labelReader> {
    const read = labelReader(this.plan, reading);
    const { classes } = this.plan;
    return (cell, place) => {
      const label = read(cell, place);
      if (!classes || label !== -1) return label;
      const key = categoryKey(cell);
      if (!this.indices.has(key))
        this.indices.set(key, classes.length + this.unknown.push(cell) - 1);
      return this.indices.get(key) as number;
    };
  }

  /** Writes the labels of a source's rows, and returns those rows that have one. */
  read(column: Column, rows: Int32Array, context: ColumnContext, out: Float64Array): Int32Array {
    const read = this.reader(context);
    for (const row of rows) out[row] = read(column.cellAt(row), () => context.placeOf(row));
    const [first, ...more] = rows.filter((row) => Number.isNaN(out[row]));
    if (first === undefined) return rows;
    context.warn(
      `Leaving out ${counted(1 + more.length, 'row')} whose label stands for a missing one. The first is ${show(column.cellAt(first))}: ${context.placeOf(first)}.`,
    );
    return rows.filter((row) => !Number.isNaN(out[row]));
  }
}
