import type { Findings } from './result.js';
import { headlineOf } from './score.js';
import type { Score } from './score.js';
import { counted, rounded } from '../words.js';

export function metricOf({ classes }: Pick<Findings, 'classes'>): string {
  return classes ? 'accuracy' : 'R²';
}

/** The model and its baselines, each with its name. */
export function contendersOf({ scores, classes }: Findings): [name: string, score: Score][] {
  return [
    ['this model', scores.model],
    ['plain measures alone', scores.measures],
    [classes ? 'the commonest class' : 'the mean', scores.constant],
  ];
}

export function headingOf(findings: Findings): string {
  const { scores, rows, split } = findings;
  const where = split === 'blocks' ? ' in other blocks' : '';
  return scores.on === 'test'
    ? `On ${counted(rows.test, 'test row')}${where}, on which nothing was chosen`
    : `On ${counted(rows.validation, 'validation row')}${where}, which flatter, since the choices were made on them`;
}

/** What a reader should know before trusting the model, if anything. */
export function cautionOf({ scores }: Findings): string | null {
  const [model, measures, constant] = [scores.model, scores.measures, scores.constant].map(
    headlineOf,
  );
  if (model <= constant + 0.01)
    return 'The model does hardly better than a constant. The label may not follow from the geometry.';
  return model < measures ? 'Plain measures alone did better here than the encoding.' : null;
}

export function summarise(findings: Findings): string {
  const lines = contendersOf(findings).map(([name, score]) => {
    const more =
      'accuracy' in score
        ? `balanced ${score.balancedAccuracy.toFixed(3)}`
        : `mean absolute error ${rounded(score.meanAbsoluteError)}`;
    return `  ${name.padEnd(21)} ${metricOf(findings)} ${headlineOf(score).toFixed(3)}   ${more}`;
  });
  return [`${headingOf(findings)}:`, ...lines, cautionOf(findings) ?? []].flat().join('\n');
}
