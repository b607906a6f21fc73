// Finds a column's plan from its training rows.
import { sum } from 'd3-array';
import { TRAIN_LIMITS } from '../limits.js';
import { findCategories } from './categories.js';
import type { Column } from './column.js';
import { readDates } from './date-reader.js';
import { DAY, YEAR, toDate } from './dates.js';
import { isNumericId, isUnique } from './ids.js';
import { warnOfMissingWords } from './missing.js';
import { findNoData } from './no-data.js';
import { profileOf, readNumbers } from './number-reader.js';
import type { ColumnPlan, Cycle } from './plan.js';
import type { ColumnContext } from './reading.js';
import { fitScaler, rangeOf } from './scaler.js';
import { refuseStray, surveyColumn } from './survey.js';
import type { Survey } from './survey.js';

/** Why there is little to learn from a column. */
export type Flaw = 'id' | 'text' | 'constant' | 'empty';

export interface FittedPlan {
  plan: ColumnPlan;
  /** How many of the rows lack a value. */
  gaps: number;
  flaw: Flaw | null;
}

/** With more categories than this, only those of `MIN_COUNT` rows and `MIN_SHARE` of all get an input. */
const MANY_CATEGORIES = 20;
const MIN_COUNT = 3;
const MIN_SHARE = 0.0005;
/** A column is nearly empty with a value in less than this share of its rows. */
const MIN_FILLED = 0.05;

export function fitPlan(
  column: Column,
  rows: ArrayLike<number>,
  isCategorical: boolean,
  context: ColumnContext,
): FittedPlan {
  const survey = surveyColumn(column, rows, context);
  if (!isCategorical) refuseStray(column, survey, 'list the column as categorical', context);
  const isText = isCategorical || survey.type === 'text';
  if (!isText) warnOfMissingWords(column, survey.worded, context);
  const fit = isText ? fitCategories : holdsDates(column, survey) ? fitDates : fitNumbers;
  const fitted = fit(column, survey, rows.length, context);
  const isEmpty = rows.length - fitted.gaps < MIN_FILLED * rows.length;
  return isEmpty ? { ...fitted, flaw: 'empty' } : fitted;
}

/** Numbers are dates if all are such as 20240131. */
function holdsDates(column: Column, { type, filled }: Survey): boolean {
  return type === 'date' || filled.every((row) => toDate(column.cellAt(row) ?? ''));
}

function fitNumbers(
  column: Column,
  survey: Survey,
  rows: number,
  context: ColumnContext,
): FittedPlan {
  const { name } = column;
  const { format, values: all } = readNumbers(column, survey.filled, context);
  const noData = findNoData(name, all, false, context);
  const values = noData.length > 0 ? all.filter((value) => !noData.includes(value)) : all;
  const number = profileOf(format, values, noData);
  const gaps = rows - values.length;
  const isConstant = number.range[0] === number.range[1] && gaps === 0;
  return {
    plan: { name, hasGaps: gaps > 0, missing: [...context.missing], number, ...fitScaler(values) },
    gaps,
    flaw: isConstant ? 'constant' : isNumericId(name, values, column.length) ? 'id' : null,
  };
}

function fitDates(
  column: Column,
  survey: Survey,
  rows: number,
  context: ColumnContext,
): FittedPlan {
  const { format, values } = readDates(column, survey.filled, context);
  const scaler = fitScaler(values);
  const [first, last] = rangeOf(scaler);
  // A cycle can be told from the trend once it has come round, and if the dates fall on several of its parts.
  const varies = (part: (date: Date) => number): boolean => {
    const parts = new Set<number>();
    return values.some((time) => parts.add(part(new Date(time))).size > 2);
  };
  const cycles: Cycle[] = [];
  if (last - first >= 1.5 * YEAR && varies((date) => date.getUTCMonth())) cycles.push('year');
  if (last - first >= 1.5 * DAY && varies((date) => date.getUTCHours())) cycles.push('day');
  const gaps = rows - values.length;
  const base = { name: column.name, hasGaps: gaps > 0, missing: [...context.missing] };
  return {
    plan: { ...base, date: format, cycles, ...scaler },
    gaps,
    flaw: first === last && gaps === 0 ? 'constant' : null,
  };
}

function fitCategories(
  column: Column,
  survey: Survey,
  rows: number,
  context: ColumnContext,
): FittedPlan {
  const { categories, keepsCase } = findCategories(column, survey, context.missing, context);
  const filled = sum(categories, ({ count }) => count);
  const least = categories.length > MANY_CATEGORIES ? Math.max(MIN_COUNT, MIN_SHARE * filled) : 1;
  const common = categories
    .filter(({ count }) => count >= least)
    .sort((a, b) => b.count - a.count)
    .slice(0, TRAIN_LIMITS.categories);
  const gaps = rows - filled;
  const plan = {
    name: column.name,
    hasGaps: gaps > 0,
    missing: [...context.missing],
    categories: common.map(({ name }) => String(name)).sort(),
    keepsCase,
    rare: categories.length - common.length,
  };
  const isConstant = categories.length === 1 && gaps === 0;
  const isFreeText = isUnique(categories.length, filled) || common.length === 0;
  return { plan, gaps, flaw: isConstant ? 'constant' : isFreeText ? 'text' : null };
}
