// Reads the numbers of a column, in training and in later files that may write them otherwise.
import { extent, min } from 'd3-array';
import { TrainingError, show } from '../../errors.js';
import type { DecimalMark } from '../../number-forms.js';
import type { Cell, Column } from './column.js';
import { Convention } from './convention.js';
import type { ConventionWords } from './convention.js';
import { categoryKey, truthOf } from './keys.js';
import { gapFinder, guessesNoData, isMissingWord } from './missing.js';
import { isNoData } from './no-data.js';
import { isCurrency, markShown, numeralsOf, toNumeral } from './numerals.js';
import type { Numeral } from './numerals.js';
import { invalidCell } from './reading.js';
import type { ColumnContext, ColumnReading } from './reading.js';

/** How training wrote a column's numbers. */
export interface NumberFormat {
  decimal: DecimalMark;
  /** The punctuation of its ambiguous cells: a comma if it had cells such as `1,234`. */
  ambiguities: DecimalMark[];
  unit: string;
}

/** That, and what the numbers were like. It is stored with the model. */
export interface NumberProfile extends NumberFormat {
  range: [number, number];
  /** The least size of a value other than 0. */
  smallest: number;
  isWhole: boolean;
  noData: number[];
}

const WORDS: ConventionWords = {
  noun: 'decimal mark',
  question:
    'whose mark could be a decimal mark or group thousands. Give --decimal point or --decimal comma',
};
/** A value is plausible within this factor of the sizes in training. The two readings differ by 1,000. */
const PLAUSIBLE = 10;

/** Reads rows that all hold numbers, and finds how they are written. */
export function readNumbers(
  column: Column,
  rows: readonly number[],
  context: ColumnContext,
): { format: NumberFormat; values: Float64Array } {
  const convention = new Convention(column.name, context.decimal, WORDS);
  const values = new Float64Array(rows.length);
  const ambiguous: number[] = [];
  const ambiguities = new Set<DecimalMark>();
  let [unit, hasBareNumbers] = ['', false];
  const numeralAt = numeralsOf(column);
  const shown = new Set<DecimalMark>();
  rows.forEach((row, i) => {
    const numeral = numeralAt(row) as Numeral;
    const mark = markShown(numeral);
    values[i] = numeral.values[mark ?? '.'];
    unit ||= numeral.unit;
    if (mark) {
      if (!shown.has(mark)) convention.see(mark, column.cellAt(row), () => context.placeOf(row));
      shown.add(mark);
    } else if (numeral.ambiguity) {
      ambiguous.push(i);
      ambiguities.add(numeral.ambiguity);
    } else hasBareNumbers ||= values[i] !== 0 && typeof column.cellAt(row) === 'string';
  });

  // A program that writes three decimals writes them always. `987` beside `1.234` hints at thousands.
  const { isCommaDelimited = false } = context;
  const usual = ambiguities.has(',') || (hasBareNumbers && !isCommaDelimited) ? null : '.';
  if (ambiguous.length > 0) {
    const first = rows[ambiguous[0]];
    const mark = convention.choose(usual, column.cellAt(first), () => context.placeOf(first));
    for (const i of ambiguous) values[i] = (numeralAt(rows[i]) as Numeral).values[mark];
  }
  if (ambiguous.length > 0 && convention.known === null && (hasBareNumbers || !isCommaDelimited)) {
    context.warn(
      `The point in ${show(column.name)}, as in ${show(column.cellAt(rows[ambiguous[0]]))}, is taken as a decimal mark. If it groups thousands, give --decimal comma.`,
    );
  }
  const format = { decimal: convention.used ?? '.', ambiguities: [...ambiguities].sort(), unit };
  return { format, values };
}

/** `values` are without the no-data numbers. */
export function profileOf(
  format: NumberFormat,
  values: Float64Array,
  noData: number[],
): NumberProfile {
  const [least = 0, most = 0] = extent(values);
  const smallest = min(values, (value) => Math.abs(value) || undefined) ?? 0;
  const isWhole = values.every(Number.isInteger);
  return { ...format, range: [least + 0, most + 0], smallest, isWhole, noData };
}

export class NumberReader {
  private readonly convention: Convention<DecimalMark>;
  private readonly isGap: (cell: Cell) => boolean;
  private readonly guesses: boolean;

  /** Older models have no profile. They were trained on plain numbers with a decimal point. */
  constructor(
    private readonly name: string,
    private readonly profile: NumberProfile | null,
    reading: ColumnReading,
  ) {
    this.convention = new Convention(name, reading.decimal, WORDS);
    this.isGap = gapFinder(reading.missing);
    this.guesses = guessesNoData(reading.missing);
  }

  /** Null for a missing value. */
  read(cell: Cell, place: () => string): number | null {
    if (cell === null || this.isGap(cell)) return null;
    const numeral = toNumeral(cell);
    if (!numeral) return isMissingWord(cell) ? null : this.readBoolean(cell, place);
    const value = numeral.values[this.markOf(numeral, cell, place)];
    if (this.isMissingValue(value)) return null;
    if (value !== 0) this.checkUnit(numeral.unit, cell, place);
    return value;
  }

  /** The likeliest value of a cell, or its text. It takes no note of the cell, and refuses nothing. */
  peek(cell: NonNullable<Cell>): number | string | null {
    if (this.isGap(cell)) return null;
    const numeral = toNumeral(cell);
    if (!numeral) return isMissingWord(cell) ? null : categoryKey(cell);
    const value = numeral.values[markShown(numeral) ?? this.profile?.decimal ?? '.'];
    return this.isMissingValue(value) ? null : value;
  }

  /** Whether a value is a no-data number that training did not have. */
  isNewNoData(value: number): boolean {
    return this.guesses && this.profile !== null && isNoData(value, ...this.profile.range);
  }

  private isMissingValue(value: number): boolean {
    return this.isGap(value) || (this.guesses && (this.profile?.noData.includes(value) ?? false));
  }

  private markOf(numeral: Numeral, cell: Cell, place: () => string): DecimalMark {
    const shown = markShown(numeral);
    if (shown) this.convention.see(shown, cell, place);
    if (!numeral.ambiguity) return shown ?? '.';
    return this.convention.choose(this.usualMark(numeral), cell, place);
  }

  /** Training's mark, unless the cell could as well come from a file that has the other. */
  private usualMark({ values, ambiguity }: Numeral): DecimalMark | null {
    if (!this.profile) return ambiguity === '.' ? '.' : null;
    const { decimal, ambiguities, range, smallest, isWhole } = this.profile;
    if (this.isMissingValue(values[decimal])) return decimal;
    const isPlausible = (value: number): boolean =>
      Math.abs(value) >= smallest / PLAUSIBLE &&
      Math.abs(value) <= Math.max(-range[0], range[1]) * PLAUSIBLE &&
      (!isWhole || Number.isInteger(value));
    const fits = isPlausible(values[decimal]);
    if (fits !== isPlausible(values[decimal === '.' ? ',' : '.'])) return fits ? decimal : null;
    const isPlain = ambiguity === '.' && decimal === '.';
    return isPlain || ambiguities.includes(ambiguity as DecimalMark) ? decimal : null;
  }

  /** A unit may be left off, and a currency added. But a bare share could be 12 or 0.12. */
  private checkUnit(unit: string, cell: Cell, place: () => string): void {
    const trained = this.profile?.unit ?? '';
    if (unit === trained) return;
    if (unit === '' ? trained !== '%' : trained === '' && isCurrency(unit)) return;
    const was = trained ? `was in ${trained}` : 'had no unit';
    const reason = `, but it ${was} in training. Write it as it was there`;
    throw invalidCell(place(), this.name, cell, reason);
  }

  /** A column that was 0 or 1 may come back as false or true. */
  private readBoolean(cell: NonNullable<Cell>, place: () => string): number {
    const { profile } = this;
    const isBinary = profile?.isWhole && profile.range[0] === 0 && profile.range[1] === 1;
    const truth = isBinary ? truthOf(cell) : null;
    if (truth !== null) return Number(truth);
    const message = `${place()}: ${show(this.name)} was a number in training, got ${show(cell)}. Correct it, or list it in --missing`;
    throw new TrainingError('INVALID_VALUE', message);
  }
}
