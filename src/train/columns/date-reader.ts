// Reads the dates of a column, in training and in later files that may write them otherwise.
import { TrainingError, show } from '../../errors.js';
import type { Cell, Column } from './column.js';
import { Convention } from './convention.js';
import type { ConventionWords } from './convention.js';
import { orderShown, toDate } from './dates.js';
import type { WrittenDate } from './dates.js';
import { categoryKey } from './keys.js';
import { gapFinder, isMissingWord } from './missing.js';
import type { ColumnContext, ColumnReading, DateOrder } from './reading.js';

/** How training wrote a column's dates. It is stored with the model. */
export interface DateFormat {
  /** Null if no date had the day and the month as numbers before the year. */
  order: DateOrder | null;
  separators: string[];
  /** A year of two digits lies within 50 years of this one. */
  nearYear: number;
}

const WORDS: ConventionWords = {
  noun: 'order',
  question: 'in which the day or the month could come first. Give --dates dmy or --dates mdy',
};

/** Reads rows that all hold dates, and finds how they are written. */
export function readDates(
  column: Column,
  rows: readonly number[],
  context: ColumnContext,
): { format: DateFormat; values: Float64Array } {
  const convention = new Convention(column.name, context.dates, WORDS);
  const separators = new Set<string>();
  const ambiguous: [number, WrittenDate][] = [];
  let shortYear = -1;
  const dateAt = column.parser((cell) => toDate(cell as string | number) as WrittenDate);
  const values = new Float64Array(rows.length);
  rows.forEach((row, i) => {
    const date = dateAt(row);
    const order = orderShown(date);
    if (date.separator) separators.add(date.separator);
    if (date.hasShortYear && shortYear < 0) shortYear = i;
    if (order) convention.see(order, column.cellAt(row), () => context.placeOf(row));
    else if (date.times.dmy !== date.times.mdy) ambiguous.push([i, date]);
    values[i] = date.times[order ?? 'dmy'];
  });
  for (const [i, date] of ambiguous) {
    const place = (): string => context.placeOf(rows[i]);
    values[i] = date.times[convention.choose(customOf(date), column.cellAt(rows[i]), place)];
  }
  if (shortYear >= 0) {
    context.warn(
      `${show(column.name)} has years of two digits, which are taken as 1950 to 2049: ${show(column.cellAt(rows[shortYear]))} is ${dateText(values[shortYear])}.`,
    );
  }
  const middle = values.reduce((sum, time) => sum + time / values.length, 0);
  const format = {
    order: separators.size > 0 ? convention.used : null,
    separators: [...separators].sort(),
    nearYear: shortYear >= 0 ? 2000 : new Date(middle).getUTCFullYear(),
  };
  return { format, values };
}

export function dateText(time: number): string {
  return new Date(time).toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}

/** Those who write dates with points put the day first. */
function customOf(date: WrittenDate): DateOrder | null {
  return date.separator === '.' ? 'dmy' : null;
}

export class DateReader {
  private readonly convention: Convention<DateOrder>;
  private readonly isGap: (cell: Cell) => boolean;

  constructor(
    private readonly name: string,
    private readonly format: DateFormat,
    reading: ColumnReading,
  ) {
    this.convention = new Convention(name, reading.dates, WORDS);
    this.isGap = gapFinder(reading.missing);
  }

  /** Milliseconds since 1970, or null for a missing value. */
  read(cell: Cell, place: () => string): number | null {
    if (cell === null || this.isGap(cell)) return null;
    const date = toDate(cell, this.format.nearYear);
    if (!date) {
      if (isMissingWord(cell)) return null;
      const message = `${place()}: ${show(this.name)} was a date in training, got ${show(cell)}. Write it like 2024-01-31, or list it in --missing`;
      throw new TrainingError('INVALID_VALUE', message);
    }
    const shown = orderShown(date);
    if (shown) this.convention.see(shown, cell, place);
    if (shown || date.times.dmy === date.times.mdy) return date.times[shown ?? 'dmy'];
    const trained = this.format.separators.includes(date.separator) ? this.format.order : null;
    return date.times[this.convention.choose(trained ?? customOf(date), cell, place)];
  }

  /** The likeliest time of a cell, or its text. It takes no note of the cell, and refuses nothing. */
  peek(cell: NonNullable<Cell>): number | string | null {
    if (this.isGap(cell)) return null;
    const date = toDate(cell, this.format.nearYear);
    if (!date) return isMissingWord(cell) ? null : categoryKey(cell);
    return date.times[orderShown(date) ?? this.format.order ?? 'dmy'];
  }
}
