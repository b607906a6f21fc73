import { bisectRight, quantile, range, tickStep } from 'd3-array';
import { counted, rounded } from '../../words.js';
import type { Evidence } from './evidence.js';
import { markup } from './html.js';
import type { Html } from './html.js';
import { drawKeys, drawScale } from './legend.js';
import { ReportMap } from './map.js';
import { paintBackdrop, paintLayers } from './marks.js';
import { shapeSample } from './sample.js';

const [MOST_ROWS, MOST_BEHIND, BYTES] = [3000, 2000, 90_000];
/** From far too low to far too high. Each shows on white and on black. */
const SIGNED = ['#2456e0', '#3f8ff0', '#7db9dd', '#a3a3a3', '#e8b15e', '#f07f2e', '#dc2f2f'];
const [RIGHT, WRONG] = ['#5b9be6', '#e8502a'];

/** Sorts the scored rows by their errors. */
interface Bins {
  colours: string[];
  binOf(i: number): number;
  /** From 0 to 1. Worse errors are drawn larger, and on top. */
  severityOf(bin: number): number;
  legend: Html;
}

export function drawErrorMap(evidence: Evidence, lonLat: boolean): Html {
  const { rows, names } = evidence;
  const { shapes } = evidence.dataset;
  const shown = shapeSample(shapes, rows.length, MOST_ROWS);
  const isScored = new Set(rows);
  const behind = shapeSample(shapes, shapes.count, MOST_BEHIND).filter((row) => !isScored.has(row));
  const map = ReportMap.around(shapes.pick([...behind, ...shown.map((i) => rows[i])]), lonLat);
  const { colours, binOf, severityOf, legend } = names ? classBins(evidence) : numberBins(evidence);
  const size = Math.max(8, Math.min(18, 220 / Math.sqrt(shown.length)));
  const layers = range(colours.length)
    .sort((a, b) => severityOf(a) - severityOf(b))
    .map((bin) => ({
      shapes: shapes.pick(shown.filter((i) => binOf(i) === bin).map((i) => rows[i])),
      colour: colours[bin],
      size: size * (0.85 + 0.35 * severityOf(bin)),
    }));
  const marks = paintBackdrop(map, shapes.pick(behind)) + paintLayers(map, layers, BYTES);
  const which = shown.length < rows.length ? `${shown.length.toLocaleString('en')} of the` : 'The';
  const how = !names && ', each coloured by its prediction less its true value';
  return markup`<h2>Where the errors are</h2>
<p>${which} ${counted(rows.length, 'scored row')}${how}.${behind.length > 0 && ' Faint marks are other rows.'}</p>
${map.draw('A map of the errors', marks)}${legend}`;
}

function classBins({ truths, guesses }: Evidence): Bins {
  const wrong = truths.filter((truth, i) => truth !== guesses[i]).length;
  return {
    colours: [RIGHT, WRONG],
    binOf: (i) => Number(truths[i] !== guesses[i]),
    severityOf: (bin) => bin,
    legend: drawKeys([
      { colour: RIGHT, text: `right (${counted(truths.length - wrong, 'row')})` },
      { colour: WRONG, text: `wrong (${counted(wrong, 'row')})` },
    ]),
  };
}

function numberBins({ truths, guesses }: Evidence): Bins {
  const errors = guesses.map((guess, i) => guess - truths[i]);
  // A few wild errors would leave all the rest grey.
  const large = quantile(errors, 0.93, (error) => Math.abs(error));
  const step = tickStep(0, large || errors.reduce((a, b) => Math.max(a, Math.abs(b)), 0) || 1, 4);
  const edges = [-4, -2, -1, 1, 2, 4].map((steps) => steps * step);
  const texts = edges.map((edge) => `${edge > 0 ? '+' : '−'}${rounded(Math.abs(edge))}`);
  return {
    colours: SIGNED,
    binOf: (i) => bisectRight(edges, errors[i]),
    severityOf: (bin) => Math.abs(bin - 3) / 3,
    legend: drawScale(SIGNED, texts, ['predicted too low', 'predicted too high']),
  };
}
