import { show } from '../errors.js';
import { counted, rounded } from '../words.js';
import type { Interval } from './metrics/bootstrap.js';
import { headlineOf } from './metrics/scores.js';
import type { Score } from './metrics/scores.js';
import type { BaselineName, Findings } from './result.js';

export function metricOf({ classes }: Pick<Findings, 'classes'>): string {
  return classes ? 'accuracy' : 'R²';
}

function namesOf({ classes }: Pick<Findings, 'classes'>): Record<BaselineName, string> {
  return {
    neighbours: 'nearest neighbours',
    linear: 'a linear model',
    measures: 'plain measures alone',
    constant: classes ? 'the commonest class' : 'the mean',
  };
}

/** The model and its baselines, each with its name. */
export function contendersOf(findings: Findings): [name: string, score: Score][] {
  const { scores } = findings;
  const names = namesOf(findings);
  return [
    ['this model', scores.model],
    ...(['measures', 'constant', 'neighbours', 'linear'] as const).map((key): [string, Score] => [
      names[key],
      scores[key],
    ]),
  ];
}

export function headingOf({ scores, split, group }: Findings): string {
  const inGroups = group === null ? '' : ` in other groups of ${show(group)}`;
  const where = split === 'blocks' ? ' in other blocks' : inGroups;
  return {
    test: `On ${counted(scores.rows, 'test row')}${where}, on which nothing was chosen`,
    folds: `On ${counted(scores.rows, 'row')}${where}, each scored by a whole run that never saw it`,
    validation: `On ${counted(scores.rows, 'validation row')}${where}, which flatter, since the choices were made on them`,
  }[scores.on];
}

export function verdictOf(findings: Findings): string {
  const { scores } = findings;
  const { name, lead } = scores.rival;
  const [own, theirs] = [scores.model, scores[name]].map((score) => headlineOf(score).toFixed(3));
  const rival = namesOf(findings)[name];
  const figures = `${metricOf(findings)} ${own} against ${theirs}`;
  if (Number.isNaN(lead[0] + lead[1]))
    return 'Too few different labels were scored to judge the model.';
  if (lead[0] > 0)
    return `The model beats every baseline, the best of which is ${rival}: ${figures}.`;
  if (lead[1] < 0) return `The model does worse than ${rival}: ${figures}.`;
  if (name === 'constant' || !(scores.interval[0] > headlineOf(scores.constant))) {
    const constant = `${namesOf(findings).constant}: ${metricOf(findings)} ${own} against ${headlineOf(scores.constant).toFixed(3)}`;
    return `The model does not clearly beat ${constant}, so the rows may be too few, or the label may not follow from the inputs.`;
  }
  return `The model is level with the best baseline, ${rival}: ${figures}, a gap that chance could give.`;
}

export function intervalText([low, high]: Interval): string {
  return `95% interval ${low.toFixed(3)} to ${high.toFixed(3)}`;
}

/** Such as "R² 0.812   mean absolute error 12.5". */
export function scoreText(score: Score, interval?: Interval): string {
  const doubt = interval ? ` (${intervalText(interval)})` : '';
  return 'accuracy' in score
    ? `accuracy ${score.accuracy.toFixed(3)}${doubt}   balanced ${score.balancedAccuracy.toFixed(3)}`
    : `R² ${score.r2.toFixed(3)}${doubt}   mean absolute error ${rounded(score.meanAbsoluteError)}`;
}

export function summarise(findings: Findings): string {
  const lines = contendersOf(findings).map(
    ([name, score], i) =>
      `  ${name.padEnd(21)} ${scoreText(score, i === 0 ? findings.scores.interval : undefined)}`,
  );
  return [`${headingOf(findings)}:`, ...lines, verdictOf(findings), storageOf(findings) ?? []]
    .flat()
    .join('\n');
}

/** What whoever shares the model should know. */
export function storageOf({ choice, rows }: Findings): string | null {
  if (!choice.neighbours) return null;
  const stored = counted(rows.training + rows.validation, 'training row');
  return `The model stores the geometries and labels of ${stored}. Train with --no-neighbours to leave them out.`;
}
