// Canonical forms of cells, by which different spellings of one value are found.
import type { Cell } from './column.js';

/** Leading zeros make a code, and so do more digits than a number holds. */
const FRACTION = /^[+-]?(0|[1-9]\d{0,14})[.,]\d{1,15}$/;
const EXPONENT = /^[+-]?\d[.,]\d+e[+-]\d+$/;
/** Three zeros after a comma are more likely a thousand. */
const WHOLE = /^(-?(?:0|[1-9]\d*))(?:\.0+|,00?)$/;
const GROUPED = /^[+-]?[1-9]\d{0,2},\d{3}$/;

const TRUE = /^(true|t|yes|y|wahr|ja|vrai|oui|verdadero|verdadeiro|vero|s[ií]|sim)$/;
const FALSE = /^(false|f|no|n|falsch|nein|nee|faux|non|falso|não)$/;

/** Ignores spaces, Unicode composition and the `.0` of a whole number, but not case. */
export function spellingKey(cell: NonNullable<Cell>): string {
  if (typeof cell !== 'string') return String(cell);
  const text = cell.normalize().replace(/[\0\u200b\ufeff]/g, '');
  return text
    .trim()
    .replace(/\s+/g, ' ')
    .replace(/^\u2212/, '-')
    .replace(WHOLE, '$1');
}

/** Also ignores case, and how a fraction is written. */
export function categoryKey(cell: NonNullable<Cell>): string;
export function categoryKey(cell: Cell): string | null;
export function categoryKey(cell: Cell): string | null {
  if (cell === null) return null;
  const text = spellingKey(cell).toLowerCase();
  const isNumber = (FRACTION.test(text) && !GROUPED.test(text)) || EXPONENT.test(text);
  return isNumber ? String(Number(text.replace(',', '.'))) : text;
}

/** What a word such as `TRUE` or `no` says. Null for any other cell. */
export function truthOf(cell: NonNullable<Cell>): boolean | null {
  const key = categoryKey(cell);
  return TRUE.test(key) ? true : FALSE.test(key) ? false : null;
}

/** Whether the values are one word for true and one for false. */
export function isBooleanPair(values: readonly NonNullable<Cell>[]): boolean {
  if (values.length !== 2) return false;
  const truths = values.map(truthOf);
  return truths.includes(true) && truths.includes(false);
}
