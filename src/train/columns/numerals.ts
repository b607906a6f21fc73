// Takes one written number apart: its sign, its digits and its unit.
import { marksFitting, numberWith } from '../../number-forms.js';
import type { DecimalMark } from '../../number-forms.js';
import type { Cell, Column } from './column.js';

export interface Numeral {
  /** The value with a decimal point and with a decimal comma. NaN where the text does not fit. */
  values: Record<DecimalMark, number>;
  /** The punctuation of a text such as `1,234`, which is another number by each mark. */
  ambiguity: DecimalMark | null;
  /** A currency, `%` or a unit of measure. Empty for none. */
  unit: string;
}

const CODES =
  'USD|EUR|GBP|JPY|CNY|RMB|INR|CHF|CAD|AUD|NZD|SEK|NOK|DKK|ISK|PLN|CZK|HUF|RON|RUB|UAH|TRY|BRL|MXN|ARS|CLP|COP|ZAR|NGN|KES|EGP|AED|SAR|ILS|KRW|HKD|SGD|TWD|THB|IDR|MYR|PHP|VND|PKR';
const CURRENCY = String.raw`[A-Z]{0,2}\p{Sc}|${CODES}|kr\.?|Rs\.?|Fr\.|zł|Kč`;
const IS_CURRENCY = new RegExp(`^(${CURRENCY})$`, 'u');
const SIGNS: Record<string, string> = { $: 'USD', US$: 'USD', '€': 'EUR', '£': 'GBP', '₹': 'INR' };
/** Any word is a unit after a space. Only these are without one, so that `12B` stays a code. */
const ATTACHED = String.raw`%|‰|°[CF]?|[kcm]?m[23]?|[km]?g|ha|ft2?|sq(?:m|ft)|mi|lbs?|km/h|mph|kWh?`;
const PARTS = new RegExp(
  String.raw`^(?<before>[+-]?) ?(?<prefix>${CURRENCY})? ?(?<inner>[+-]?)` +
    String.raw`(?<digits>[.,]?\d(?:[\d.,'’ ]*[\d.,])?(?:[eE][+-]?\d+)?)(?<after>-?)` +
    String.raw`(?: ?(?<suffix>${CURRENCY}|${ATTACHED})| (?<word>\p{L}[\p{L}/]*[23]?))?$`,
  'u',
);
/** Most cells are so, and need no more work. */
const PLAIN = /^-?(0|[1-9]\d{0,14})(\.\d+)?$/;
const THOUSANDS = /^-?[1-9]\d{0,2}\.\d{3}$/;
/** A power or a footnote, which normalising would turn into one more digit. */
const SUPERSCRIPT = /(?<!\p{L})\p{No}/u;
const MAX_LENGTH = 400;

export function isCurrency(unit: string): boolean {
  return IS_CURRENCY.test(unit);
}

/** Digits with leading zeros, such as a postcode. */
export function isCode(cell: Cell): boolean {
  return typeof cell === 'string' && /^\s*0\d+\s*$/.test(cell);
}

/** Null for what is no number by either decimal mark. */
export function toNumeral(cell: NonNullable<Cell>): Numeral | null {
  if (typeof cell === 'boolean') return null;
  if (typeof cell === 'number') return numeral(cell, cell, null, '');
  if (PLAIN.test(cell) && !THOUSANDS.test(cell))
    return numeral(Number(cell), cell.includes('.') ? NaN : Number(cell), null, '');
  if (cell.length > MAX_LENGTH || SUPERSCRIPT.test(cell)) return null;

  const text = cell
    .normalize('NFKC')
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/\s+/g, ' ')
    .trim();
  // Accountants bracket a negative amount, with its currency or without, and write 12.- for 12.00.
  const unbracketed = text.replace(/^([^\d()]*)\( ?([^()]+?) ?\)([^\d()]*)$/, '$1$2$3');
  const parts = PARTS.exec(unbracketed.replace(/(?<=\d[.,])--?(?!\d)/, '00'))?.groups;
  if (!parts) return null;
  const { before, prefix, inner, digits, after, suffix, word } = parts;
  const sign = before + inner + after + (unbracketed === text ? '' : '-');
  if (sign.length > 1 || /^0\d/.test(digits) || (prefix && (suffix ?? word))) return null;

  // No thousands are grouped before an exponent.
  const fits = marksFitting(digits);
  const marks = /[.,]\d+e/i.test(digits) ? fits.filter((mark) => digits.includes(mark)) : fits;
  const [point, comma] = (['.', ','] as const).map((mark) =>
    marks.includes(mark) ? (sign === '-' ? -1 : 1) * numberWith(digits, mark) : NaN,
  );
  if (!Number.isFinite(point) && !Number.isFinite(comma)) return null;
  const isAmbiguous = marks.length === 2 && point !== comma;
  const unit = prefix ?? suffix ?? word ?? '';
  const ambiguity = isAmbiguous ? (digits.includes('.') ? '.' : ',') : null;
  return numeral(point, comma, ambiguity, Object.hasOwn(SIGNS, unit) ? SIGNS[unit] : unit);
}

/** Gives `toNumeral` of a row's cell, and null for an empty one. */
export function numeralsOf(column: Column): (row: number) => Numeral | null {
  return column.parser((cell) => (cell === null ? null : toNumeral(cell)), fromDecimal);
}

function fromDecimal(value: number, mark: DecimalMark, decimals: number): Numeral {
  const isAmbiguous = decimals === 3 && Math.abs(value) >= 1 && Math.abs(value) < 1000;
  const other = decimals === 0 ? value : isAmbiguous ? Math.round(1000 * value) : NaN;
  const ambiguity = isAmbiguous ? mark : null;
  return mark === '.' ? numeral(value, other, ambiguity, '') : numeral(other, value, ambiguity, '');
}

/** The decimal mark that a numeral has, if it can have no other. */
export function markShown({ values }: Numeral): DecimalMark | null {
  return Number.isNaN(values[',']) ? '.' : Number.isNaN(values['.']) ? ',' : null;
}

function numeral(
  point: number,
  comma: number,
  ambiguity: DecimalMark | null,
  unit: string,
): Numeral {
  return { values: { '.': point, ',': comma }, ambiguity, unit };
}
