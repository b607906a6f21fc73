import { counted, rounded } from '../../words.js';
import { headlineOf } from '../metrics/scores.js';
import type { Findings } from '../result.js';
import { contendersOf, headingOf, intervalText, metricOf, storageOf } from '../summary.js';
import { markup, table } from './html.js';
import type { Html } from './html.js';

/** The model beside its baselines, and how they were scored. */
export function drawScores(findings: Findings): Html {
  const { classes, scores, rows, folds, seed, choice } = findings;
  const figures = contendersOf(findings).map(([name, score], i) => [
    name,
    markup`${headlineOf(score).toFixed(3)}${i === 0 && markup`<small>${intervalText(scores.interval)}</small>`}`,
    'accuracy' in score ? score.balancedAccuracy.toFixed(3) : rounded(score.meanAbsoluteError),
  ]);
  const headings = ['', metricOf(findings), classes ? 'balanced accuracy' : 'mean absolute error'];
  const held = folds
    ? `in ${folds} folds`
    : `and validated on ${rows.validation.toLocaleString('en')},`;
  const storage = storageOf(findings);
  return markup`<h2>Scores</h2>
${table(headings, figures, { marked: 0 })}
<p>${headingOf(findings)}.</p>
<p>Trained on ${counted(rows.training, 'row')} ${held} with seed ${seed}: ${choice.description}.</p>
${storage && markup`<p class="notice">${storage}</p>`}`;
}
