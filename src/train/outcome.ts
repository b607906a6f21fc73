import { greatest, rollups } from 'd3-array';
import type { Attempt } from './attempt.js';
import { outputsOf } from './fit.js';
import { indexOfGreatest, probabilitiesOf, scoreClasses, scoreNumbers } from './score.js';
import type { Score } from './score.js';
import type { Study } from './study.js';

/** What a model said of some rows. Classes are given by their indices. */
export interface Outcome {
  rows: readonly number[];
  truths: number[];
  guesses: number[];
  /** For classes, the probability of each guess. */
  probabilities: number[];
}

export async function outcomeOf(
  study: Study,
  { feed, network, fitted }: Attempt,
  rows: readonly number[],
): Promise<Outcome> {
  const outcome: Outcome = { rows, truths: truthsOf(study, rows), guesses: [], probabilities: [] };
  for await (const output of outputsOf(feed, network, rows)) {
    const best = indexOfGreatest(output);
    outcome.guesses.push(
      study.target.classes ? best : output[0] * study.labelDeviation + study.labelMean,
    );
    outcome.probabilities.push(probabilitiesOf(output, fitted.sharpness)[best]);
  }
  return outcome;
}

export function scoreOf(
  study: Study,
  { guesses, truths }: Pick<Outcome, 'guesses' | 'truths'>,
): Score {
  return (study.target.classes ? scoreClasses : scoreNumbers)(guesses, truths);
}

/** The score of always guessing the commonest class, or the mean, of the training rows. */
export function constantScoreOf(study: Study, rows: readonly number[]): Score {
  const commonest = (): number => {
    const counts = rollups(
      truthsOf(study, study.split.training),
      (all) => all.length,
      (value) => value,
    );
    return (greatest(counts, ([, count]) => count) as number[])[0];
  };
  const guess = study.target.classes ? commonest() : study.labelMean;
  return scoreOf(study, { guesses: rows.map(() => guess), truths: truthsOf(study, rows) });
}

function truthsOf(study: Study, rows: readonly number[]): number[] {
  return rows.map((row) => study.target.values[row]);
}
