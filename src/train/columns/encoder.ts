import { TrainingError, show } from '../../errors.js';
import { rounded } from '../../words.js';
import { CategoryIndex } from './categories.js';
import type { Cell, Column } from './column.js';
import { DateReader, dateText } from './date-reader.js';
import { DAY, YEAR } from './dates.js';
import { describePlan, typeOf } from './describe.js';
import type { ColumnType } from './describe.js';
import { fitPlan } from './fit-plan.js';
import type { FittedPlan, Flaw } from './fit-plan.js';
import { categoryKey } from './keys.js';
import { NO_DATA_ADVICE } from './no-data.js';
import { NumberReader } from './number-reader.js';
import type { ColumnPlan, Cycle, DatePlan, NumberPlan } from './plan.js';
import { DEFAULT_READING } from './reading.js';
import type { ColumnContext, ColumnReading } from './reading.js';
import { isFarOutside, rangeOf, rankOf, scoreOf } from './scaler.js';

export { categoryKey };
export type { ColumnPlan };

/** How a cell is unlike those in training. The message starts with the column's name. */
export interface Oddity {
  kind: 'unknown' | 'outside' | 'empty';
  message: string;
}

export interface FitOptions {
  isCategorical: boolean;
  /** Whether a column that is not usable is to be left out. */
  isOptional: boolean;
}

const PERIODS: Record<Cycle, number> = { year: YEAR, day: DAY };
const FLAWS: Record<Flaw, string> = {
  id: 'looks like an id',
  text: 'looks like an id or free text, since its values hardly repeat',
  constant: 'has the same value in every row',
  empty: 'is missing in nearly every row',
};

/** The preprocessor that turns one column into inputs. `plan.ts` has their layout. */
export class ColumnEncoder {
  readonly width: number;
  readonly type: ColumnType;
  description: string;
  private readonly reader: CategoryIndex | NumberReader | DateReader;

  /** Looks only at `rows`. Null for an optional column that is not usable. */
  static fit(
    column: Column,
    rows: ArrayLike<number>,
    { isCategorical, isOptional }: FitOptions,
    context: ColumnContext,
  ): ColumnEncoder | null {
    const name = show(column.name);
    // How a column was read matters only if it is kept.
    const warnings: string[] = [];
    const quiet: ColumnContext = {
      ...context,
      placeOf: (row) => context.placeOf(row),
      warn: (message) => warnings.push(message),
    };
    let fitted: FittedPlan;
    try {
      fitted = fitPlan(column, rows, isCategorical, quiet);
    } catch (error) {
      if (!isOptional || !(error instanceof TrainingError)) throw error;
      context.warn(`Leaving out ${name}, which cannot be read. ${error.message}.`);
      return null;
    }
    const { plan, gaps, flaw } = fitted;
    if (flaw && isOptional) {
      context.warn(`Leaving out ${name}, which ${FLAWS[flaw]}.`);
      return null;
    }
    if (flaw) warnings.push(`${name} ${FLAWS[flaw]}. It is unlikely to help with new rows.`);
    for (const message of warnings) context.warn(message);
    const encoder = new ColumnEncoder(plan, context);
    encoder.description = describePlan(plan, gaps);
    return encoder;
  }

  /** An encoder follows the conventions of the cells that it is given, so each file needs its own. */
  constructor(
    readonly plan: ColumnPlan,
    reading: ColumnReading = DEFAULT_READING,
  ) {
    const both = { ...reading, missing: [...(plan.missing ?? []), ...reading.missing] };
    this.type = typeOf(plan);
    this.description = describePlan(plan, 0);
    if ('categories' in plan) {
      this.reader = new CategoryIndex(plan.categories, plan.keepsCase ?? false, both);
      this.width = plan.categories.length;
    } else if ('date' in plan) {
      this.reader = new DateReader(plan.name, plan.date, both);
      this.width = 2 + 2 * plan.cycles.length + Number(plan.hasGaps);
    } else {
      this.reader = new NumberReader(plan.name, plan.number ?? null, both);
      this.width = 2 + Number(plan.hasGaps || !plan.number);
    }
  }

  /** Writes a cell's inputs over zeros, and says what is odd about it. */
  transform(cell: Cell, out: Float32Array, at: number, place: () => string): Oddity | null {
    const { reader } = this;
    if (reader instanceof CategoryIndex)
      return this.writeCategory(reader.indexOf(cell), cell, out, at);
    const value = reader.read(cell, place);
    const isNoData = value !== null && reader instanceof NumberReader && reader.isNewNoData(value);
    if (value !== null && !isNoData) return this.writeValue(value, cell, out, at);
    // An input that training never saw set has an arbitrary weight.
    if (this.plan.hasGaps) out[at + this.width - 1] = 1;
    if (!isNoData) return this.noteGap(cell);
    const reason = `is ${value}, far from its values in training, and that is taken as missing. ${NO_DATA_ADVICE}`;
    return this.oddity('outside', reason);
  }

  /** The same text for cells that mean the same, and an empty one for a missing value. It never throws. */
  keyOf(cell: Cell): string {
    const { reader } = this;
    if (cell === null) return '';
    if (reader instanceof CategoryIndex) {
      const index = reader.indexOf(cell);
      return index === null ? '' : index < 0 ? `=${reader.keyOf(cell)}` : String(index);
    }
    return String(reader.peek(cell) ?? '');
  }

  private writeCategory(
    index: number | null,
    cell: Cell,
    out: Float32Array,
    at: number,
  ): Oddity | null {
    if (index === null) return this.noteGap(cell);
    if (index < 0) {
      const reason = `is ${show(cell)}, a category that the model did not learn. It counts as none of the known ones.`;
      return this.oddity('unknown', reason);
    }
    out[at + index] = 1;
    return null;
  }

  private writeValue(value: number, cell: Cell, out: Float32Array, at: number): Oddity | null {
    const plan = this.plan as NumberPlan | DatePlan;
    out[at] = scoreOf(value, plan);
    out[at + 1] = rankOf(value, plan);
    if ('date' in plan) {
      plan.cycles.forEach((cycle, i) => {
        const angle = (2 * Math.PI * value) / PERIODS[cycle];
        out[at + 2 + 2 * i] = Math.sin(angle);
        out[at + 3 + 2 * i] = Math.cos(angle);
      });
    }
    if (!isFarOutside(value, plan)) return null;
    const [least, most] = rangeOf(plan).map((end) =>
      'date' in plan ? dateText(end) : rounded(end, 6),
    );
    const question = 'date' in plan ? '' : ' Is it in other units?';
    const reason = `is ${show(cell)}, far outside its range in training, ${least} to ${most}.${question}`;
    return this.oddity('outside', reason);
  }

  private noteGap(cell: Cell): Oddity | null {
    if (this.plan.hasGaps) return null;
    const what = cell === null ? 'empty' : `missing (${show(cell)})`;
    return this.oddity('empty', `is ${what}, which it never was in training.`);
  }

  private oddity(kind: Oddity['kind'], reason: string): Oddity {
    return { kind, message: `${show(this.plan.name)} ${reason}` };
  }
}
