import { TrainingError, show } from '../../errors.js';
import type { DecimalMark } from '../../number-forms.js';
import { checkChoice, checkList, invalidOption, optional } from '../../options/check.js';
import type { Cell } from './column.js';

export type DateOrder = 'dmy' | 'mdy';

/** What the user has said about how cells are written. Null leaves it to the cells. */
export interface ColumnReading {
  decimal: DecimalMark | null;
  dates: DateOrder | null;
  /** More words or values that mean missing. `none` instead stops the guessing of no-data numbers. */
  missing: string[];
  /** Whether classes and categories that differ only by case are one. */
  case?: 'merge' | 'keep' | null;
}

export interface ColumnContext extends ColumnReading {
  /** Where commas part the cells, `1.234` is not a thousand. */
  isCommaDelimited?: boolean;
  placeOf(row: number): string;
  warn(message: string): void;
}

export const DEFAULT_READING: ColumnReading = { decimal: null, dates: null, missing: [] };

/** How cells are written, where they leave it open. */
export interface ReadingOptions {
  decimal?: DecimalMark | null;
  /** Whether the day or the month comes first. */
  dates?: DateOrder | null;
  /** More words or values that mean missing. `['none']` stops the guessing of no-data numbers. */
  missing?: readonly (string | number)[] | null;
  /** Whether classes and categories that differ only by case are one. */
  case?: 'merge' | 'keep' | null;
}

export const READING_KEYS = ['decimal', 'dates', 'missing', 'case'];

export function resolveReading(options: ReadingOptions): ColumnReading {
  const choice = <T>(name: keyof ReadingOptions, choices: T[]): T | null =>
    optional((_, value) => checkChoice(name, value, choices), name, options[name]);
  const checkValue = (name: string, value: unknown): string => {
    if (typeof value === 'string' || typeof value === 'number') return String(value);
    throw invalidOption(name, 'text or a number', value);
  };
  const { missing } = options;
  return {
    decimal: choice<DecimalMark>('decimal', ['.', ',']),
    dates: choice<DateOrder>('dates', ['dmy', 'mdy']),
    missing: !missing || missing.length === 0 ? [] : checkList('missing', missing, checkValue),
    case: choice<'merge' | 'keep'>('case', ['merge', 'keep']),
  };
}

/** The error for a cell. `reason` goes on from the cell's value, and so starts with a comma. */
export function invalidCell(
  place: string,
  name: string,
  cell: Cell,
  reason: string,
): TrainingError {
  return new TrainingError('INVALID_VALUE', `${place}: ${show(name)} is ${show(cell)}${reason}`);
}
