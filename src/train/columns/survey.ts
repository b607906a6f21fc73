// Finds whether a column holds numbers, dates or text.
import { show } from '../../errors.js';
import type { Cell, Column } from './column.js';
import { toDate } from './dates.js';
import { gapFinder, isMissingWord } from './missing.js';
import { isCode, isCurrency, numeralsOf } from './numerals.js';
import { invalidCell } from './reading.js';
import type { ColumnContext } from './reading.js';

export interface Survey {
  type: 'number' | 'date' | 'text';
  /** The rows that hold a value. */
  filled: number[];
  /** The rows that hold a word such as `NA`. */
  worded: number[];
  /** What keeps the column from being of numbers, or of dates if it has more of those. */
  stray: Stray | null;
}

interface Stray {
  row: number;
  /** Such as `among numbers`. */
  setting: string;
  /** Whether the rest are measurements, each of which would wrongly become a category. */
  isFault: boolean;
}

/** With more different numbers or dates than this, a column is of measurements. */
const MANY_VALUES = 20;
/** So few different words are remarks, however many rows have them. */
const FEW_WORDS = 3;

/** The cells of one kind. */
class Tally {
  count = 0;
  first = Infinity;
  /** No more are kept than are needed to tell few from many. */
  readonly distinct = new Set<Cell>();

  constructor(private readonly column: Column) {}

  add(row: number): void {
    if (this.count++ === 0) this.first = row;
    if (this.distinct.size <= MANY_VALUES) this.distinct.add(this.column.cellAt(row));
  }
}

export function surveyColumn(
  column: Column,
  rows: ArrayLike<number>,
  context: ColumnContext,
): Survey {
  const isGapAt = context.missing.length > 0 ? column.parser(gapFinder(context.missing)) : null;
  const [numeralAt, kindAt] = [numeralsOf(column), column.parser(kindOf)];
  const [filled, worded]: number[][] = [[], []];
  const [numbers, dates, texts] = [new Tally(column), new Tally(column), new Tally(column)];
  /** The first row with each unit. */
  const units = new Map<string, number>();
  let [hasCodes, hasFractions] = [false, false];
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (isGapAt?.(row)) continue;
    const numeral = numeralAt(row);
    if (numeral) {
      filled.push(row);
      numbers.add(row);
      if (numeral.values['.'] !== 0 && !units.has(numeral.unit)) units.set(numeral.unit, row);
      hasFractions ||= !Number.isInteger(numeral.values['.']);
      continue;
    }
    const kind = kindAt(row);
    if (kind === 'word') worded.push(row);
    else if (kind !== 'empty') {
      filled.push(row);
      (kind === 'date' ? dates : texts).add(row);
      hasCodes ||= kind === 'code';
    }
  }

  const found = (type: Survey['type'], stray: Stray | null = null): Survey => ({
    type,
    filled,
    worded,
    stray,
  });
  if (filled.length === 0) return found('text');
  if (dates.count === filled.length) return found('date');
  if (numbers.count === filled.length) {
    const stray = strayUnit(column, units, numbers);
    return found(stray ? 'text' : 'number', stray);
  }
  const [main, other] = dates.count > numbers.count ? [dates, numbers] : [numbers, dates];
  const areRemarks =
    2 * main.count >= filled.length || other.distinct.size + texts.distinct.size <= FEW_WORDS;
  const areCodes = hasCodes && !hasFractions;
  return found('text', {
    row: Math.min(other.first, texts.first),
    setting: main === dates ? 'among dates' : 'among numbers',
    isFault: main.distinct.size > MANY_VALUES && areRemarks && !areCodes,
  });
}

/** Of a cell that is no number. */
function kindOf(cell: Cell): 'empty' | 'word' | 'date' | 'code' | 'text' {
  if (cell === null) return 'empty';
  return isMissingWord(cell) ? 'word' : toDate(cell) ? 'date' : isCode(cell) ? 'code' : 'text';
}

/** A few stray words among measurements would otherwise make every measurement a category. */
export function refuseStray(
  column: Column,
  { stray }: Survey,
  alternative: string,
  context: ColumnContext,
): void {
  if (!stray?.isFault) return;
  const reason = `, ${stray.setting}. Correct it, list it in --missing, or ${alternative}`;
  throw invalidCell(context.placeOf(stray.row), column.name, column.cellAt(stray.row), reason);
}

/** Only a currency may be left off some of the numbers. */
function strayUnit(column: Column, units: Map<string, number>, numbers: Tally): Stray | null {
  const hasCurrency = [...units.keys()].some(isCurrency);
  const rows = [...units].filter(([unit]) => unit !== '' || !hasCurrency).map(([, row]) => row);
  if (rows.length < 2) return null;
  return {
    row: rows[1],
    setting: `among numbers in another unit, such as ${show(column.cellAt(rows[0]))}`,
    isFault: numbers.distinct.size > MANY_VALUES,
  };
}
