import type { Findings } from '../result.js';
import { metricOf } from '../summary.js';
import { markup, table } from './html.js';
import type { Html } from './html.js';

export function drawTrials(findings: Findings): Html | null {
  const { trials, classes, folds } = findings;
  if (trials.length === 0) return null;
  const rows = trials.map(({ description, score, error, isChosen }) => [
    `${isChosen ? '✓ Chosen: ' : ''}${description}`,
    score.toFixed(3),
    error.toFixed(4),
  ]);
  const marked = trials.findIndex(({ isChosen }) => isChosen);
  const error = classes ? "Brier's score" : 'the squared error in variances';
  return markup`<h2>Trials</h2>
<p>In the order they were tried, each scored on ${folds ? "the folds' held rows" : 'the validation rows'}. Choices go by the error, which is ${error}. They were made on these rows, so these scores flatter.</p>
${table(['', metricOf(findings), 'error'], rows, { marked })}`;
}
