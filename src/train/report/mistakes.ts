import { toGeoJson } from '../../geometry/to-geojson.js';
import { plotEncoding } from '../../plot/plot.js';
import type { GeometryLayer } from '../../layers/layer.js';
import { ENCODING_LAYER } from '../models/card.js';
import type { Evidence } from './evidence.js';
import { rounded } from '../../words.js';
import { Html, markup } from './html.js';

const MAX_SHOWN = 12;

/** The wrong classes that the model was surest of, or the numbers furthest off. */
export function drawMistakes(evidence: Evidence): Html {
  const { rows, truths, guesses, probabilities, names: classes, dataset, model } = evidence;
  const { encoder } = model.getLayer(ENCODING_LAYER) as GeometryLayer;
  const badness = (i: number): number =>
    classes ? probabilities[i] : Math.abs(guesses[i] - truths[i]);
  const worst = [...rows.keys()]
    .filter((i) => guesses[i] !== truths[i])
    .sort((a, b) => badness(b) - badness(a))
    .slice(0, MAX_SHOWN);
  const name = (value: number): string => (classes ? String(classes[value]) : rounded(value, 6));
  const figures = worst.map((i) => {
    const geometry = toGeoJson(dataset.shapes.get(rows[i]));
    const svg = plotEncoding(encoder, geometry, {
      title: '',
      size: 150,
      legend: false,
      labels: false,
    });
    const sureness = classes && ` (${Math.round(100 * probabilities[i])}%)`;
    return markup`<figure>${new Html(svg)}<figcaption>${dataset.placeOf(rows[i], 1)} is <b>${name(truths[i])}</b>.<br>The model said <b>${name(guesses[i])}</b>${sureness}.</figcaption></figure>`;
  });
  const intro = worst.length > 0 ? 'Each is drawn as the model sees it.' : 'There were none.';
  return markup`<h2>The worst mistakes</h2><p>${intro}</p><div class="mistakes">${figures}</div>`;
}
