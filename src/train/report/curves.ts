import type { Point } from '../../geometry/region.js';
import type { Findings } from '../result.js';
import { metricOf } from '../summary.js';
import { drawChart } from './charts.js';
import { markup } from './html.js';
import type { Html } from './html.js';

export function drawCurves(findings: Findings, keptEpoch: number): Html {
  const curve = (title: string, key: 'loss' | 'score'): Html => {
    // Before the first step there is a score, but no training loss.
    const checks = findings.history.filter(({ epoch }) => key === 'score' || epoch > 0);
    const points = checks.map((check): Point => [check.epoch, check[key]]);
    return drawChart({ title, across: 'epochs', points, marks: 'line', guide: { x: keptEpoch } });
  };
  return markup`<h2>Learning curve</h2>
<p>${findings.folds > 0 && "Of the first fold's network. "}The dashed line marks the weights that were kept.</p>
${curve('Training loss', 'loss')}${curve(`Validation ${metricOf(findings)}`, 'score')}`;
}
