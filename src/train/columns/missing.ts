// Words that stand for a missing value.
import { counted, some } from '../../words.js';
import { show } from '../../errors.js';
import type { Cell, Column } from './column.js';
import { categoryKey } from './keys.js';
import type { ColumnContext } from './reading.js';

const WORDS = [
  String.raw`n[./]?\s?[ad]\.?|[+-]?nan(\(ind\))?|nat|null|none|nil|undefined|\\n|k\.\s?a\.?`,
  String.raw`missing|unknown|unk|blank|empty|tb[acd]|no[ _-]?(data|value)`,
  String.raw`not[ _](available|applicable|known|recorded|reported|measured)`,
  String.raw`#(n/a( n/a)?|na|nv|div/0!|value!|ref!|num!|null!|name\?)`,
  String.raw`\?+|[-–—\u2212]+|\.+|…|\*+|_+`,
].join('|');
const MISSING_WORD = new RegExp(String.raw`^(${WORDS}|[<([](${WORDS})[>)\]])$`, 'i');

/** In `missing`, this is no value: it says that no-data numbers are not to be guessed. */
const NO_GUESSES = 'none';

/** Such a word is missing among numbers, dates and booleans. Among other text it is a name. */
export function isMissingWord(cell: Cell): boolean {
  return typeof cell === 'string' && MISSING_WORD.test(cell.trim());
}

export function guessesNoData(missing: readonly string[]): boolean {
  return !missing.includes(NO_GUESSES);
}

/** Gives the test for a cell that is empty or is one of the values in `missing`. */
export function gapFinder(missing: readonly string[]): (cell: Cell) => boolean {
  const keys = new Set(missing.filter((word) => word !== NO_GUESSES).map(categoryKey));
  return (cell) => cell === null || (keys.size > 0 && keys.has(categoryKey(cell)));
}

export function warnOfMissingWords(
  column: Column,
  rows: readonly number[],
  context: ColumnContext,
): void {
  if (rows.length === 0) return;
  const words = new Set(rows.map((row) => show(String(column.cellAt(row)).trim())));
  context.warn(
    `${show(column.name)} has ${some([...words])} in ${counted(rows.length, 'row')}, taken as missing. The first is: ${context.placeOf(rows[0])}.`,
  );
}
