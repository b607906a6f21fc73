// Other columns as inputs. A plan is found from the training rows, and stored with the model.
import { deviation, mean, quantileSorted } from 'd3-array';
import { toNumber } from '../data/cells.js';
import type { Cell, Column } from '../data/cells.js';
import { TRAIN_LIMITS } from '../limits.js';
import { standardise } from './facts.js';

interface NumberPlan {
  mean: number;
  deviation: number;
  quantiles: number[];
}

export type ColumnPlan = { name: string; hasGaps: boolean } & (
  NumberPlan | { categories: string[] }
);

const QUANTILES = 16;

export function planColumn(column: Column, rows: number[], isCategorical: boolean): ColumnPlan {
  const { name } = column;
  const cells = rows.map((row) => column.cells[row]);
  if (!isCategorical) column.refuseStrayText('Correct it, or list the column as categorical');
  if (!isCategorical && column.isNumeric) {
    const numbers = Float64Array.from(cells.map(toNumber).filter((n) => n !== null)).sort();
    const at = (i: number): number => quantileSorted(numbers as never, i / QUANTILES) ?? 0;
    return {
      name,
      hasGaps: numbers.length < cells.length,
      mean: mean(numbers) ?? 0,
      deviation: deviation(numbers) ?? 0,
      quantiles: Array.from({ length: QUANTILES + 1 }, (_, i) => at(i)),
    };
  }
  const counts = new Map<string, number>();
  for (const cell of cells) {
    if (cell !== null) counts.set(String(cell), (counts.get(String(cell)) ?? 0) + 1);
  }
  const commonest = [...counts].sort((a, b) => b[1] - a[1]).slice(0, TRAIN_LIMITS.categories);
  return {
    name,
    hasGaps: cells.includes(null),
    categories: commonest.map(([text]) => text).sort(),
  };
}

export function widthOf(plan: ColumnPlan): number {
  return 'categories' in plan ? plan.categories.length : 3;
}

/**
 * Gives the function that writes a cell's inputs over zeros, and says whether the cell was understood.
 * A category is a 1. A number is its standard score, its rank, which tames a long tail, and a 1 if missing.
 */
export function columnWriter(
  plan: ColumnPlan,
): (cell: Cell, out: Float32Array, at: number) => boolean {
  if ('categories' in plan) {
    const indices = new Map(plan.categories.map((text, i) => [text, i]));
    return (cell, out, at) => {
      const index = cell === null ? undefined : indices.get(String(cell));
      if (index !== undefined) out[at + index] = 1;
      return cell === null || index !== undefined;
    };
  }
  return (cell, out, at) => {
    const value = toNumber(cell);
    if (Number.isNaN(value)) return false;
    // An input that training never saw set has an arbitrary weight.
    if (value === null) out[at + 2] = Number(plan.hasGaps);
    else out.set([standardise(value, plan.mean, plan.deviation), rankOf(value, plan)], at);
    return true;
  };
}

/** From -1.5 for the least value in training to 1.5 for the greatest. */
function rankOf(value: number, { quantiles }: NumberPlan): number {
  let steps = 0;
  for (let i = 1; i < quantiles.length; i++) {
    const [low, high] = [quantiles[i - 1], quantiles[i]];
    steps += value > high ? 1 : value < low ? 0 : low === high ? 0.5 : (value - low) / (high - low);
  }
  return 3 * (steps / (quantiles.length - 1) - 0.5);
}
