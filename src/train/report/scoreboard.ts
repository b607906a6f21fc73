import { counted, rounded } from '../../words.js';
import { headlineOf } from '../metrics/scores.js';
import type { Findings } from '../result.js';
import { contendersOf, headingOf, intervalText, metricOf, storageOf } from '../summary.js';

/** The scores in the report's words, for a page to lay out as it likes. All of it is plain text. */
export interface Scoreboard {
  /** The names of the two figures in each row. */
  metrics: [string, string];
  /** The model, and then its baselines. */
  rows: { name: string; figures: [string, string] }[];
  /** That of the model's first figure. */
  interval: string;
  /** Which rows were scored. */
  scoredOn: string;
  /** What was trained, and on how many rows. */
  trainedOn: string;
  /** What whoever shares the model should know. */
  storage: string | null;
}

export function scoreboardOf(findings: Findings): Scoreboard {
  const { classes, scores, rows, folds, seed, choice } = findings;
  const held = folds
    ? `in ${folds} folds`
    : `and validated on ${rows.validation.toLocaleString('en')},`;
  return {
    metrics: [metricOf(findings), classes ? 'balanced accuracy' : 'mean absolute error'],
    rows: contendersOf(findings).map(([name, score]) => ({
      name,
      figures: [
        headlineOf(score).toFixed(3).replace('-0.000', '0.000'),
        'accuracy' in score ? score.balancedAccuracy.toFixed(3) : rounded(score.meanAbsoluteError),
      ],
    })),
    interval: intervalText(scores.interval),
    scoredOn: `${headingOf(findings)}.`,
    trainedOn: `Trained on ${counted(rows.training, 'row')} ${held} with seed ${seed}: ${choice.description}.`,
    storage: storageOf(findings),
  };
}
