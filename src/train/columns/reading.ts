import { TrainingError, show } from '../../errors.js';
import type { DecimalMark } from '../../number-forms.js';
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
  placeOf(row: number): string;
  warn(message: string): void;
}

export const DEFAULT_READING: ColumnReading = { decimal: null, dates: null, missing: [] };

/** The error for a cell. `reason` goes on from the cell's value, and so starts with a comma. */
export function invalidCell(
  place: string,
  name: string,
  cell: Cell,
  reason: string,
): TrainingError {
  return new TrainingError('INVALID_VALUE', `${place}: ${show(name)} is ${show(cell)}${reason}`);
}
