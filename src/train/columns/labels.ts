// What is to be learned: classes or numbers.
import { TrainingError, show } from '../../errors.js';
import { TRAIN_LIMITS } from '../limits.js';
import { CategoryIndex, findCategories } from './categories.js';
import type { Cell, Column } from './column.js';
import { warnOfMissingWords } from './missing.js';
import { findNoData } from './no-data.js';
import { NumberReader, profileOf, readNumbers } from './number-reader.js';
import type { NumberProfile } from './number-reader.js';
import { toNumeral } from './numerals.js';
import { invalidCell } from './reading.js';
import type { ColumnContext, ColumnReading } from './reading.js';
import { refuseStray, surveyColumn } from './survey.js';
import type { Survey } from './survey.js';

export type Task = 'classes' | 'numbers';
export type ClassName = NonNullable<Cell>;

/** How labels are read. It is stored with the model. Older models have only `classes`. */
export interface LabelPlan {
  /** Null for numbers. */
  classes: ClassName[] | null;
  name?: string;
  /** Values that mean missing, beyond the usual words. */
  missing?: string[];
  keepsCase?: boolean;
  number?: NumberProfile;
}

/** Whole numbers with no more different values than this are taken for classes. */
const FEW_VALUES = 12;

export function fitLabels(
  column: Column,
  rows: ArrayLike<number>,
  task: Task | null,
  context: ColumnContext,
): LabelPlan {
  const survey = surveyColumn(column, rows, context);
  if (task === null) refuseStray(column, survey, 'set the task to classes', context);
  if (task === 'numbers' && survey.type !== 'number') refuseText(column, survey, context);
  if (survey.type !== 'number') return fitClasses(column, survey, [], context);
  if (task === 'classes') {
    const codes = Float64Array.from(survey.filled, (row) => {
      const values = toNumeral(column.cellAt(row) as ClassName)?.values;
      return values?.['.'] || values?.[','] || 0;
    });
    return fitClasses(column, survey, findNoData(column.name, codes, true, context), context);
  }

  const { format, values: all } = readNumbers(column, survey.filled, context);
  const areCodes = task === null && all.every(Number.isInteger) && new Set(all).size <= FEW_VALUES;
  const noData = findNoData(column.name, all, areCodes, context);
  const values = all.filter((value) => !noData.includes(value));
  const number = profileOf(format, values, noData);
  const different = new Set(values).size;
  if (different === 1) throw nothingToLearn(column.name, values[0]);
  if (task === null && number.isWhole) {
    const [taken, other] = different > FEW_VALUES ? ['numbers', 'classes'] : ['classes', 'numbers'];
    if (different > 2 && different <= 20 * FEW_VALUES) {
      context.warn(
        `The label ${show(column.name)} has ${different} whole values, which are taken as ${taken}. The task can be set to ${other}.`,
      );
    }
    if (taken === 'classes') return fitClasses(column, survey, noData, context);
  }
  warnOfMissingWords(column, survey.worded, context);
  return { classes: null, name: column.name, missing: [...context.missing], number };
}

/** Gives the function for a cell's number or class index: NaN if it is missing, -1 for an unknown class. */
export function labelReader(
  plan: LabelPlan,
  reading: ColumnReading,
): (cell: Cell, place: () => string) => number {
  const both = { ...reading, missing: [...(plan.missing ?? []), ...reading.missing] };
  if (plan.classes) {
    const index = new CategoryIndex(plan.classes, plan.keepsCase ?? false, both);
    return (cell) => index.indexOf(cell) ?? NaN;
  }
  const reader = new NumberReader(plan.name ?? 'label', plan.number ?? null, both);
  return (cell, place) => {
    const value = reader.read(cell, place);
    return value === null || reader.isNewNoData(value) ? NaN : value;
  };
}

function fitClasses(
  column: Column,
  survey: Survey,
  noData: number[],
  context: ColumnContext,
): LabelPlan {
  const { name } = column;
  const missing = [...context.missing, ...noData.map(String)];
  const { categories, keepsCase } = findCategories(column, survey, missing, context);
  if (categories.length < 2) throw nothingToLearn(name, categories[0]?.name ?? null);
  if (categories.length > TRAIN_LIMITS.classes) {
    const message = `The label ${show(name)} has ${categories.length} classes, and the limit is ${TRAIN_LIMITS.classes}. Is it an id?`;
    throw new TrainingError('TOO_MUCH_DATA', message);
  }
  const classes = categories.map((category) => category.name);
  classes.sort((a, b) => (String(a) < String(b) ? -1 : 1));
  return { classes, name, missing, keepsCase };
}

function refuseText(column: Column, { filled, stray }: Survey, context: ColumnContext): never {
  if (filled.length === 0) throw nothingToLearn(column.name, null);
  const text = filled.find((row) => !toNumeral(column.cellAt(row) as ClassName));
  const row = text ?? stray?.row ?? filled[0];
  const reason = text === undefined ? `, ${stray?.setting}` : ', which is no number';
  throw invalidCell(context.placeOf(row), column.name, column.cellAt(row), reason);
}

function nothingToLearn(name: string, value: Cell): TrainingError {
  const message = `Every row's ${show(name)} is ${value === null ? 'missing' : show(value)}. A model needs at least two classes or values`;
  return new TrainingError('NOTHING_TO_LEARN', message);
}
