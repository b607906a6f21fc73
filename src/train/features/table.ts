import { ColumnEncoder } from '../columns/encoder.js';
import type { Column } from '../columns/column.js';
import type { ColumnContext } from '../columns/reading.js';
import type { Pacer } from '../pacer.js';
import { Table } from './block.js';

export interface ColumnChoice {
  categorical: readonly string[];
  /** The user's own choice. Any other column is left out if it is not usable. */
  named: readonly string[];
}

/** The preprocessor of all the user's columns. */
export class Columns {
  private constructor(readonly fitted: { column: Column; encoder: ColumnEncoder }[]) {}

  static async fit(
    columns: readonly Column[],
    rows: Int32Array,
    { categorical, named }: ColumnChoice,
    context: ColumnContext,
    pacer: Pacer,
  ): Promise<Columns> {
    const fitted = [];
    for (const column of columns) {
      const { name } = column;
      const options = {
        isCategorical: categorical.includes(name),
        isOptional: !named.includes(name),
      };
      const encoder = ColumnEncoder.fit(column, rows, options, context);
      if (encoder) fitted.push({ column, encoder });
      if (pacer.isDue) await pacer.pause();
    }
    return new Columns(fitted);
  }

  /**
   * Each source is read by its own conventions, and the first odd cell of each kind in any but the
   * first source gets a warning. The table has room for `count` rows.
   */
  async transform(
    count: number,
    sources: readonly Int32Array[],
    context: ColumnContext,
    pacer: Pacer,
  ): Promise<Table> {
    const width = this.fitted.reduce((sum, { encoder }) => sum + encoder.width, 0);
    const table = new Table(count, width);
    let at = 0;
    for (const { column, encoder } of this.fitted) {
      for (const [source, rows] of sources.entries()) {
        const own = new ColumnEncoder(encoder.plan, context);
        const seen = new Set<string>();
        await pacer.each(rows.length, (i) => {
          const row = rows[i];
          const place = (): string => context.placeOf(row);
          const oddity = own.transform(column.cellAt(row), table.values, row * width + at, place);
          if (source === 0 || !oddity || seen.has(oddity.kind)) return;
          seen.add(oddity.kind);
          context.warn(`${place()}: ${oddity.message}`);
        });
      }
      at += encoder.width;
    }
    return table;
  }
}
