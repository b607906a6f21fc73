import { toGeoJson } from '../../geometry/to-geojson.js';
import { plotEncoding } from '../../plot/plot.js';
import type { CoreEncoder } from '../../encoders/core/encoder.js';
import type { Outcome } from '../outcome.js';
import type { Study } from '../study.js';
import { rounded } from '../../words.js';
import { Html, markup } from './html.js';

const MAX_SHOWN = 12;

/** The wrong classes that the model was surest of, or the numbers furthest off. */
export function drawMistakes(study: Study, outcome: Outcome, encoder: CoreEncoder): Html {
  const { rows, truths, guesses, probabilities } = outcome;
  const { classes } = study.target;
  const badness = (i: number): number =>
    classes ? probabilities[i] : Math.abs(guesses[i] - truths[i]);
  const worst = [...rows.keys()]
    .filter((i) => guesses[i] !== truths[i])
    .sort((a, b) => badness(b) - badness(a))
    .slice(0, MAX_SHOWN);
  const name = (value: number): string => (classes ? String(classes[value]) : rounded(value, 6));
  const figures = worst.map((i) => {
    const geometry = toGeoJson(study.table.shapes.get(rows[i]));
    const svg = plotEncoding(encoder, geometry, {
      title: '',
      size: 150,
      legend: false,
      labels: false,
    });
    const sureness = classes && ` (${Math.round(100 * probabilities[i])}%)`;
    return markup`<figure>${new Html(svg)}<figcaption>Row ${study.table.sourceRows[rows[i]]} is <b>${name(truths[i])}</b>.<br>The model said <b>${name(guesses[i])}</b>${sureness}.</figcaption></figure>`;
  });
  const intro =
    worst.length > 0
      ? 'Each is drawn as the model sees it. Rows count from 0 in their input.'
      : 'There were none.';
  return markup`<h2>The worst mistakes</h2><p>${intro}</p><div class="mistakes">${figures}</div>`;
}
