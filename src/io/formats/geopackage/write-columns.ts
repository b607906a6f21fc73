import { OptionError } from '../../../errors.js';
import { toText } from '../../columns/cells.js';
import type { ColumnType } from '../../columns/column-types.js';
import { freeName, sqlCase } from '../../columns/names.js';
import { renamed } from '../../output/kept-names.js';
import type { RecordTable } from '../../output/record-format.js';
import type { SqlValue } from './write-database.js';

/** SQLite's limit, less the key and the geometry. */
const MAX_COLUMNS = 1998;

const asGiven = (value: unknown): SqlValue => value as SqlValue;

/** The declared type of each, and what is stored. SQLite has no integers from 2^63, so they are text. */
export const STORAGE: Record<ColumnType, [sql: string, store: (value: unknown) => SqlValue]> = {
  int64: ['INTEGER', asGiven],
  uint64: ['TEXT', String],
  double: ['REAL', asGiven],
  boolean: ['BOOLEAN', asGiven],
  bytes: ['BLOB', asGiven],
  date: ['DATE', asGiven],
  datetime: ['DATETIME', withMilliseconds],
  string: ['TEXT', wholeText],
};

/** The library would end a string at a NUL, so such a one goes as bytes, for SQL to cast. */
function wholeText(value: unknown): SqlValue {
  const text = toText(value);
  return text.includes('\0') ? Buffer.from(text) : text;
}

/** The standard's form has three decimals. More are kept. */
function withMilliseconds(value: unknown): string {
  return String(value).replace(
    /(?<=:\d\d:\d\d)(?:\.(\d*?)0*)?(?=$|[Z+-])/,
    (_, digits = '') => `.${digits.padEnd(3, '0')}`,
  );
}

/** Names that differ in more than case. The output's own columns, which have a type, choose first. */
export function sqlNamesOf({ columns, warn }: RecordTable): string[] {
  if (columns.length > MAX_COLUMNS) {
    const message = `A GeoPackage holds at most ${MAX_COLUMNS} columns, got ${columns.length}. Keep fewer, or write Parquet`;
    throw new OptionError('INVALID_OPTION', message);
  }
  const given = new Set(columns.map(({ name }) => sqlCase(name)));
  const used = new Set<string>();
  const names: string[] = [];
  const ownFirst = [...columns.entries()].sort(([, a], [, b]) => +!a.type - +!b.type);
  for (const [i, { name }] of ownFirst) {
    const isTaken = (each: string): boolean =>
      used.has(sqlCase(each)) || (each !== name && given.has(sqlCase(each)));
    names[i] = freeName(name.replaceAll('\0', '_') || 'field', isTaken);
    used.add(sqlCase(names[i]));
    if (names[i] !== name) warn(renamed(name, names[i]));
  }
  return names;
}
