// The different values of a column, as classes or as categories, with their spellings merged.
import { greatest, rollup, sum } from 'd3-array';
import { show } from '../../errors.js';
import { some } from '../../words.js';
import type { Cell, Column } from './column.js';
import { categoryKey, isBooleanPair, spellingKey, truthOf } from './keys.js';
import { gapFinder, isMissingWord, warnOfMissingWords } from './missing.js';
import { toNumeral } from './numerals.js';
import type { ColumnContext, ColumnReading } from './reading.js';
import type { Survey } from './survey.js';

type Name = NonNullable<Cell>;

export interface Category {
  /** Its commonest spelling. */
  name: Name;
  count: number;
}

/** Finds the categories of the surveyed rows, in no order. `missing` are values to leave out. */
export function findCategories(
  column: Column,
  survey: Survey,
  missing: readonly string[],
  context: ColumnContext,
): { categories: Category[]; keepsCase: boolean } {
  const isGap = gapFinder(missing);
  const spellingsOf = (rows: number[]): Category[] =>
    [
      ...rollup(
        rows,
        (same) => same.length,
        (row) => column.cellAt(row) as Name,
      ),
    ]
      .map(([name, count]) => ({ name, count }))
      .filter(({ name }) => !isGap(name));
  let spellings = spellingsOf(survey.filled);
  const isBoolean = isBooleanPair(grouped(spellings, categoryKey).map(([{ name }]) => name));
  if (isBoolean || survey.type !== 'text') warnOfMissingWords(column, survey.worded, context);
  else spellings = spellings.concat(spellingsOf(survey.worded));

  const clashes = grouped(grouped(spellings, spellingKey).map(merged), categoryKey).filter(
    (group) => group.length > 1,
  );
  const areCodes =
    !isBoolean && clashes.length > 0 && 2 * clashes.filter(isCodeClash).length >= clashes.length;
  const keepsCase = context.case ? context.case === 'keep' : areCodes;
  const groups = grouped(spellings, keepsCase ? spellingKey : categoryKey);

  const name = show(column.name);
  if (keepsCase && !context.case) {
    context.warn(
      `${name} has codes that differ only by case, which are kept apart: ${listed(clashes)}. To merge them, give --case merge.`,
    );
  }
  const mixed = groups.filter((group) => new Set(group.map(({ name }) => String(name))).size > 1);
  if (mixed.length > 0) {
    const advice = clashes.length > 0 && !context.case && !keepsCase;
    context.warn(
      `${name} has values that differ only in case, spaces or trailing zeros, which are merged: ${listed(mixed)}.${advice ? ' To keep cases apart, give --case keep.' : ''}`,
    );
  }
  return { categories: groups.map(merged), keepsCase };
}

function grouped(spellings: Category[], keyOf: (name: Name) => string): Category[][] {
  return [
    ...rollup(
      spellings,
      (group) => group,
      ({ name }) => keyOf(name),
    ).values(),
  ];
}

function merged(group: Category[]): Category {
  const { name } = greatest(group, ({ count }) => count) as Category;
  const count = sum(group, (spelling) => spelling.count);
  return { name: typeof name === 'string' && group.length > 1 ? name.trim() : name, count };
}

function listed(groups: Category[][]): string {
  return some(
    groups.map((group) =>
      group
        .slice(0, 3)
        .map(({ name }) => show(name))
        .join(' and '),
    ),
  );
}

/** Case carries meaning in `a` and `A`, or in `BSh` and `Bsh`. In `oak` and `Oak` it is a slip. */
function isCodeClash(group: Category[]): boolean {
  return group.some(({ name }) => {
    const text = spellingKey(name);
    if (text.length === 2 && truthOf(text) !== null) return false;
    return text.length <= 2 || (text.length <= 4 && /.\p{Lu}/u.test(text) && /\p{Ll}/u.test(text));
  });
}

/** Finds a cell among known names: as it is written, or else by another spelling. */
export class CategoryIndex {
  readonly isBoolean: boolean;
  private readonly exact: Map<string, number>;
  /** A key that several names share leads to -1. */
  private readonly keys = new Map<string, number>();
  private readonly isGap: (cell: Cell) => boolean;
  /** Whether a word such as `NA` is missing here, rather than a name. */
  private readonly takesWords: boolean;
  readonly keyOf: (cell: Name) => string;

  constructor(
    private readonly names: readonly Name[],
    keepsCase: boolean,
    reading: ColumnReading,
  ) {
    this.keyOf = keepsCase || reading.case === 'keep' ? spellingKey : categoryKey;
    this.exact = new Map(names.map((name, i) => [String(name), i]));
    names
      .map((name) => this.keyOf(name))
      .forEach((key, i) => this.keys.set(key, this.keys.has(key) ? -1 : i));
    this.isBoolean = isBooleanPair(names);
    this.takesWords = this.isBoolean || names.every((name) => toNumeral(name) !== null);
    this.isGap = gapFinder(reading.missing);
  }

  /** Null for a missing value, and -1 for an unknown one. */
  indexOf(cell: Cell): number | null {
    if (cell === null || this.isGap(cell)) return null;
    const index = this.exact.get(String(cell)) ?? this.keys.get(this.keyOf(cell));
    if (index !== undefined) return index;
    return this.takesWords && isMissingWord(cell) ? null : this.indexOfTruth(cell);
  }

  /** Booleans may come back as other words or as 0 and 1, and the other way round. */
  private indexOfTruth(cell: Name): number {
    const truth = (value: Name): boolean | null => {
      const key = categoryKey(value);
      return key === '0' || key === '1' ? key === '1' : truthOf(value);
    };
    if (this.names.length !== 2) return -1;
    const truths = this.names.map(truth);
    return truths.includes(true) && truths.includes(false) ? truths.indexOf(truth(cell)) : -1;
  }
}
