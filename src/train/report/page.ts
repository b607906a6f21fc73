import type { Point } from '../../geometry/region.js';
import type { Evidence } from './evidence.js';
import type { Findings } from '../result.js';
import { headlineOf } from '../metrics/scores.js';
import { verdictOf, contendersOf, headingOf, metricOf } from '../summary.js';
import { counted, rounded } from '../../words.js';
import { drawChart } from './charts.js';
import { drawConfusion } from './confusion.js';
import { Html, markup, table } from './html.js';
import { drawMistakes } from './mistakes.js';

const MAX_DOTS = 3000;

const STYLE = new Html(`
:root { color-scheme: light dark; --ink: #2a6fdb; --faint: #8884; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h2 { margin: 2rem 0 .25rem; font-size: 1.15rem; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
th, td { padding: .2rem .7rem; text-align: right; border-bottom: 1px solid var(--faint); }
th:first-child, td:first-child { text-align: left; padding-left: 0; }
.matrix th, .matrix td { padding: .15rem .45rem; font-size: .85rem; }
.upright { writing-mode: vertical-rl; }
.right { background: rgb(42 111 219 / calc(.55 * var(--share))); }
.wrong { background: rgb(225 80 50 / calc(.8 * var(--share))); }
.chart { width: 26rem; max-width: 100%; font-size: 11px; fill: currentColor; }
.chart .title { font-size: 13px; font-weight: 600; }
.chart path { fill: none; stroke: var(--ink); stroke-linecap: round; stroke-linejoin: round; }
.chart .line { stroke-width: 2; }
.chart .dots { stroke-width: 4; opacity: .5; }
.chart .grid { stroke: var(--faint); }
.chart .guide { stroke: currentColor; stroke-dasharray: 3 4; }
.mistakes { display: flex; flex-wrap: wrap; gap: 1rem; }
figure { margin: 0; font-size: .85rem; min-width: 13rem; }
figure svg { max-width: 100%; height: auto; }
`);

/** One page with no script and nothing to fetch. */
export async function writeReport(findings: Findings, evidence: Evidence): Promise<string> {
  const { label, classes, rows, choice, trials, seed } = findings;
  const metric = metricOf(findings);
  const scores = contendersOf(findings).map(([name, score]) => [
    name,
    headlineOf(score).toFixed(3),
    'accuracy' in score ? score.balancedAccuracy.toFixed(3) : rounded(score.meanAbsoluteError),
  ]);
  const tried = trials.map(({ description, score, error }) => [
    description,
    score.toFixed(3),
    error.toFixed(4),
  ]);
  const caution = verdictOf(findings);
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>A model of ${label}</title>
<style>${STYLE}</style>
<h1>A model of ${label}</h1>
<p>Trained on ${counted(rows.training, 'row')} with seed ${seed}: ${choice.description}.</p>
<h2>Scores</h2>
<p>${headingOf(findings)}.</p>
${table(['', metric, classes ? 'balanced accuracy' : 'mean absolute error'], scores)}
${caution && markup`<p><b>${caution}</b></p>`}
<h2>Learning curve</h2>
<p>The dashed line marks the weights that were kept.</p>
${drawCurves(findings, evidence.keptEpoch)}
${evidence.names ? drawConfusion(evidence.names, evidence) : drawResiduals(evidence)}
${drawMistakes(evidence)}
${
  trials.length > 0 &&
  markup`<h2>Trials</h2>
<p>Short runs, scored on the ${counted(rows.validation, 'validation row')}. Choices go by the squared error.</p>
${table(['', metric, 'squared error'], tried)}`
}
</html>
`.text;
}

function drawCurves(findings: Findings, kept: number): Html {
  const curve = (title: string, key: 'loss' | 'score'): string => {
    const points = findings.history.map((check): Point => [check.epoch, check[key]]);
    return drawChart({ title, across: 'epochs', points, marks: 'line', guide: { x: kept } });
  };
  return new Html(
    curve('Training loss', 'loss') + curve(`Validation ${metricOf(findings)}`, 'score'),
  );
}

function drawResiduals({ truths, guesses }: Evidence): Html {
  const step = Math.ceil(truths.length / MAX_DOTS);
  const points = Array.from(guesses)
    .map((guess, i): Point => [guess, truths[i] - guess])
    .filter((_, i) => i % step === 0);
  const title = 'True value less the prediction';
  const chart = drawChart({ title, across: 'prediction', points, marks: 'dots', guide: { y: 0 } });
  return markup`<h2>Residuals</h2>${new Html(chart)}`;
}
