// Ids tell rows apart and say nothing about a new row, unless the file's order gives the label away.
import { extent } from 'd3-array';
import type { Column } from './column.js';

const ID_WORD =
  /(^|[^a-z])(id|fid|gid|oid|uid|uuid|guid|objectid|geoid|osmid|rowid|identifier|index|idx|key|row|serial)$|^(id[^a-z]|unnamed)/;
/** With fewer rows than this, any column may be unique by chance. */
const ENOUGH_ROWS = 20;
/** Repeated rows repeat an id, so a column is unique from this share of different values. */
const UNIQUE = 0.9;

export function isUnique(different: number, count: number): boolean {
  return count >= ENOUGH_ROWS && different >= UNIQUE * count;
}

/** `values` may be those of only some of the table's `tableRows` rows. */
export function isNumericId(name: string, values: Float64Array, tableRows: number): boolean {
  if (!values.every(Number.isInteger)) return false;
  const different = new Set(values).size;
  if (!isUnique(different, values.length)) return false;
  const [least = 0, most = 0] = extent(values);
  const isRunningCount = different === values.length && most - least < 1.25 * tableRows;
  return isRunningCount || isIdName(name);
}

/** Whether a column would tell the repeats of one row apart, by its name or by counting the rows. */
export function isIdColumn(column: Column, rows: Int32Array): boolean {
  const cells = Array.from(rows, (row) => column.cellAt(row));
  if (new Set(cells).size < cells.length) return false;
  return (
    isIdName(column.name) ||
    isNumericId(column.name, Float64Array.from(cells, Number), column.length)
  );
}

function isIdName(name: string): boolean {
  return ID_WORD.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase());
}
