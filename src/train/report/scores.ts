import type { Findings } from '../result.js';
import { markup, table } from './html.js';
import type { Html } from './html.js';
import { scoreboardOf } from './scoreboard.js';

/** The model beside its baselines, and how they were scored. */
export function drawScores(findings: Findings): Html {
  const { metrics, rows, interval, scoredOn, trainedOn, storage } = scoreboardOf(findings);
  const cells = rows.map(({ name, figures: [first, second] }, i) => [
    name,
    markup`${first}${i === 0 && markup`<small>${interval}</small>`}`,
    second,
  ]);
  return markup`<h2>Scores</h2>
${table(['', ...metrics], cells, { marked: 0 })}
<p>${scoredOn}</p>
<p>${trainedOn}</p>
${storage && markup`<p class="notice">${storage}</p>`}`;
}
