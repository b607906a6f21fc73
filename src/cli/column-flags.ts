import { resolveReading } from '../train/columns/reading.js';
import type { ColumnReading, ReadingOptions } from '../train/columns/reading.js';
import type { FlagTable, Flags } from './flags.js';
import { readOptionsOf } from './read-flags.js';

/** `--decimal` is among `READ_FLAGS`, since coordinates need it too. */
export const COLUMN_FLAGS: FlagTable = {
  dates: { value: 'dmy|mdy', help: 'whether the day or the month comes first in 03/04/2025' },
  missing: { value: 'A,B…', help: 'values that stand for a missing one, such as -9999' },
  case: { value: 'merge|keep', help: 'whether classes that differ only by case are one' },
};

export function columnReadingOf(flags: Flags): ColumnReading {
  return resolveReading({
    decimal: readOptionsOf(flags).decimal,
    dates: flags.text('dates') as ReadingOptions['dates'],
    // An empty cell is missing anyway.
    missing: flags.list('missing').filter((value) => value !== ''),
    case: flags.text('case') as ReadingOptions['case'],
  });
}
