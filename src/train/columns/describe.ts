import { counted } from '../../words.js';
import { dateText } from './date-reader.js';
import { isBooleanPair } from './keys.js';
import type { ColumnPlan } from './plan.js';
import { rangeOf } from './scaler.js';

export type ColumnType = 'number' | 'date' | 'boolean' | 'category';

export function typeOf(plan: ColumnPlan): ColumnType {
  if ('categories' in plan) return isBooleanPair(plan.categories) ? 'boolean' : 'category';
  return 'date' in plan ? 'date' : 'number';
}

/** How a column is read, for the user: `number, decimal comma, 12 missing`. */
export function describePlan(plan: ColumnPlan, gaps: number): string {
  const missing = gaps > 0 && `${gaps.toLocaleString('en')} missing`;
  return [typeOf(plan), ...detailsOf(plan), missing].filter(Boolean).join(', ');
}

function detailsOf(plan: ColumnPlan): (string | false)[] {
  if ('categories' in plan) {
    const { categories, rare = 0 } = plan;
    if (isBooleanPair(categories)) return [];
    return [
      counted(categories.length + rare, 'value'),
      rare > 0 && `${rare.toLocaleString('en')} too rare to use`,
    ];
  }
  if ('date' in plan) {
    const { order } = plan.date;
    const [first, last] = rangeOf(plan).map(dateText);
    return [
      order !== null && (order === 'dmy' ? 'day first' : 'month first'),
      `${first} to ${last}`,
      plan.cycles.length > 0 && `with the time of ${plan.cycles.join(' and ')}`,
    ];
  }
  const { decimal, unit } = plan.number ?? {};
  return [decimal === ',' && 'decimal comma', !!unit && `in ${unit}`, !!plan.tail && 'long tail'];
}
