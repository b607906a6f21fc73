// Holds what was said of the scored rows against their labels.
import { greatest } from 'd3-array';
import type { Outcome } from './assess.js';
import { intervalOf, leadOf } from './metrics/bootstrap.js';
import { headlineOf, scoreOf } from './metrics/scores.js';
import type { Score } from './metrics/scores.js';
import type { BaselineName, Importance, Scores } from './result.js';

export interface Truth {
  isClasses: boolean;
  labelOf(row: number): number;
  groupOf(row: number): number;
}

export function scoresOf(outcome: Outcome, on: Scores['on'], truth: Truth): Scores {
  const { rows, guesses, baselines } = outcome;
  const { isClasses, labelOf, groupOf } = truth;
  const sample = { isClasses, truths: Float64Array.from(rows, labelOf), groups: rows.map(groupOf) };
  const score = (answers: Float64Array): Score => scoreOf(isClasses, answers, sample.truths);
  // Of baselines that tie, the simplest is the rival.
  const names: BaselineName[] = ['constant', 'linear', 'neighbours', 'measures'];
  const scores = Object.fromEntries(names.map((name) => [name, score(baselines[name])]));
  const name = greatest(names, (each) => headlineOf(scores[each])) ?? 'constant';
  return {
    on,
    rows: rows.length,
    model: score(guesses),
    interval: intervalOf(sample, guesses),
    ...(scores as Record<BaselineName, Score>),
    rival: { name, lead: leadOf(sample, guesses, baselines[name]) },
  };
}

export function importanceOf({ permuted }: Outcome, { isClasses, labelOf }: Truth): Importance[] {
  const truths = Float64Array.from(permuted.rows, labelOf);
  const score = (guesses: Float64Array): number => headlineOf(scoreOf(isClasses, guesses, truths));
  return Array.from(permuted.byInput, ([column, guesses]) => ({
    column,
    loss: score(permuted.plain) - score(guesses),
  })).sort((a, b) => b.loss - a.loss);
}
