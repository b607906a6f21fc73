import type { Point } from '../../geometry/region.js';
import { drawChart } from './charts.js';
import type { Evidence } from './evidence.js';
import { markup } from './html.js';
import type { Html } from './html.js';
import { evenSample } from './sample.js';

const MOST_DOTS = 2000;

export function drawResiduals({ truths, guesses }: Evidence): Html {
  const points = evenSample(truths.length, MOST_DOTS).map((i): Point => [
    guesses[i],
    guesses[i] - truths[i],
  ]);
  const title = 'Prediction less the true value';
  return markup`<h2>Residuals</h2>
<p>Above the dashed line, the prediction is too high.</p>
${drawChart({ title, across: 'prediction', points, marks: 'dots', guide: { y: 0 } })}`;
}
