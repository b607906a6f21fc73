import { sort } from 'd3-array';
import { toGeoJson } from '../../geometry/to-geojson.js';
import type { GeometryLayer } from '../../tfjs/layers/layer.js';
import { plotEncoding } from '../../plot/plot.js';
import { rounded } from '../../words.js';
import { ENCODING_LAYER } from '../models/card.js';
import type { Findings } from '../result.js';
import type { Evidence } from './evidence.js';
import { Html, markup } from './html.js';
import { drawLocator } from './locator.js';
import { degreesText } from './map.js';
import { middleOf } from './marks.js';
import { numberText, shortened } from './text.js';

const [MOST_SHOWN, MOST_DRAWN, MOST_COLUMNS] = [12, 6, 8];
/** For all the pictures of encodings together. */
const BYTES = 160_000;

/** The wrong classes that the model was surest of, or the numbers furthest off. */
export function drawMistakes(evidence: Evidence, findings: Findings): Html {
  const { rows, truths, guesses, probabilities, names, dataset } = evidence;
  const badness = (i: number): number =>
    names ? probabilities[i] : Math.abs(guesses[i] - truths[i]);
  const wrong = [...rows.keys()].filter((i) => guesses[i] !== truths[i]);
  if (wrong.length === 0) return markup`<h2>The worst mistakes</h2><p>There were none.</p>`;

  const worst = sort(wrong, (i) => -badness(i)).slice(0, MOST_SHOWN);
  const { grid, lonLat } = findings.choice;
  const pictures = grid.frame === 'region' ? [] : drawShapes(evidence, worst);
  const shown = pictures.some(Boolean) ? worst.slice(0, pictures.length) : worst;
  const figures = shown.map((i, rank) => {
    const picture = pictures[rank] ?? null;
    const caption = markup`${rank + 1}. ${captionOf(evidence, i)}${detailsOf(evidence, findings, rows[i])}`;
    return markup`<figure class="${picture && grid.groups ? 'channels' : ''}">${picture}<figcaption>${caption}</figcaption></figure>`;
  });
  const located = shown
    .map((i, rank) => ({ row: rows[i], number: rank + 1 }))
    .filter((_, rank) => !pictures[rank]);
  const which = names
    ? 'The wrong classes that the model was surest of'
    : 'The predictions that are furthest off';
  return markup`<h2>The worst mistakes</h2>
<p>${which}.${pictures.some(Boolean) && ' A shape is drawn as the model sees it, over its encoding.'}</p>
${located.length > 0 && drawLocator(dataset.shapes, located, lonLat)}
<div class="mistakes">${figures}</div>`;
}

/** Pictures of the first few, as far as there is room. A point has none, nor has a huge picture. */
function drawShapes({ model, dataset, rows }: Evidence, worst: readonly number[]): (Html | null)[] {
  const pictures: (Html | null)[] = [];
  let room = BYTES;
  for (const i of worst.slice(0, MOST_DRAWN)) {
    const flat = dataset.shapes.get(rows[i]);
    if (flat.vertexCount === 1) {
      pictures.push(null);
      continue;
    }
    const { encoder } = model.getLayer(ENCODING_LAYER) as GeometryLayer;
    const options = { title: '', size: 280, columns: 2, legend: false, labels: false };
    const svg = plotEncoding(encoder, toGeoJson(flat), options);
    room -= svg.length;
    if (room < 0) break;
    pictures.push(new Html(svg));
  }
  return pictures;
}

function captionOf(
  { rows, truths, guesses, probabilities, names, dataset }: Evidence,
  i: number,
): Html {
  const [truth, guess] = [truths[i], guesses[i]].map((value) =>
    names ? shortened(names[value]) : numberText(value, guesses[i] - truths[i]),
  );
  const sureness = names && ` (${Math.round(100 * probabilities[i])}%)`;
  return markup`<bdi>${dataset.placeOf(rows[i], 1)}</bdi> is <b>${truth}</b>.<br>The model said <b>${guess}</b>${sureness}.`;
}

/** Where a row lies, and its values in the columns that matter most. */
function detailsOf({ dataset }: Evidence, { choice, importance }: Findings, row: number): Html {
  const place = middleOf(dataset.shapes.get(row), choice.lonLat).map((value, axis) =>
    choice.lonLat ? degreesText(value, axis) : rounded(value, 7),
  );
  const cells = importance
    .flatMap(({ column }) => dataset.columns.filter(({ name }) => name === column))
    .slice(0, MOST_COLUMNS)
    .map((column) => {
      const cell = shortened(String(column.cellAt(row) ?? '(empty)'));
      return markup`<dt>${shortened(column.name)}</dt><dd>${cell}</dd>`;
    });
  return markup`<p>At ${place.join(', ')}</p>${cells.length > 0 && markup`<dl>${cells}</dl>`}`;
}
