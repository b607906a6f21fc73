import { show } from '../errors.js';
import { usageError } from './flags.js';
import type { FlagTable, Flags } from './flags.js';
import { readOptionsOf } from './read-flags.js';

/** `--decimal` is among `READ_FLAGS`, since coordinates need it too. */
export const COLUMN_FLAGS: FlagTable = {
  dates: { value: 'dmy|mdy', help: 'whether the day or the month comes first in 03/04/2025' },
  missing: { value: 'A,B…', help: 'values that stand for a missing one, such as -9999' },
};

/** How to read the text in columns. What was not given is undefined. */
export interface ColumnReading {
  decimal?: '.' | ',';
  dates?: 'dmy' | 'mdy';
  missing?: string[];
}

export function columnReadingOf(flags: Flags): ColumnReading {
  const dates = flags.text('dates');
  if (dates !== undefined && dates !== 'dmy' && dates !== 'mdy') {
    throw usageError(`--dates takes dmy or mdy, got ${show(dates)}`);
  }
  // An empty cell is missing anyway.
  const missing = flags.list('missing').filter((value) => value !== '');
  return {
    decimal: readOptionsOf(flags).decimal ?? undefined,
    dates,
    missing: missing.length > 0 ? missing : undefined,
  };
}
