import type * as tf from '@tensorflow/tfjs';
import { bisectRight, extent, range, rollups, ticks } from 'd3-array';
import { interpolateViridis, schemeTableau10 } from 'd3-scale-chromatic';
import { wrap } from '../../geometry/region.js';
import type { Region } from '../../geometry/region.js';
import { cellCentres, mapRegionOf, rasterOver } from '../../grid/raster.js';
import type { Raster } from '../../grid/raster.js';
import { element } from '../../plot/svg.js';
import { rounded } from '../../words.js';
import type { ClassName } from '../columns/labels.js';
import { cardOf } from '../models/card.js';
import { predict } from '../predict.js';
import type { Choice } from '../result.js';
import type { Evidence } from './evidence.js';
import { markup } from './html.js';
import type { Html } from './html.js';
import { drawKeys, drawScale } from './legend.js';
import { ReportMap } from './map.js';
import { paintBackdrop } from './marks.js';
import { evenSample } from './sample.js';
import { shortened } from './text.js';

/** Every training run pays for these predictions, at about a third of a millisecond each. */
const CELLS = 500;
const MOST_BEHIND = 1000;

/** The colour of each cell, and what the colours mean. */
interface Colouring {
  colours: string[];
  legend: Html;
}

/** Null unless a point alone is all that the model needs. */
export async function drawSurface(
  { model, dataset }: Evidence,
  { grid }: Choice,
): Promise<Html | null> {
  const { bounds, classes, extras, facts, kinds } = cardOf(model);
  const needsMore = extras.columns.length > 0 || facts.around || kinds?.join() !== 'points';
  if (grid.frame !== 'region' || needsMore) return null;
  const map = new ReportMap(bounds, facts.lonLat);
  const raster = rasterFor(map, facts.lonLat ? mapRegionOf(bounds) : bounds, CELLS);
  const values = await predictCells(model, raster, facts.lonLat);
  const { colours, legend } = classes ? colourClasses(values) : colourNumbers(values as number[]);
  const rows = dataset.shapes.pick(evenSample(dataset.count, MOST_BEHIND));
  const marks = paintCells(map, raster, colours) + paintBackdrop(map, rows);
  return markup`<h2>Predicted surface</h2>
<p>The prediction at the middle of each of ${raster.columns} × ${raster.rows} cells. Faint dots are rows, and far from them the surface is a guess. For finer cells, use <code>predict --grid</code>.</p>
${map.draw('A map of the predictions', marks)}${legend}`;
}

/** About so many cells, which look square on the map. */
function rasterFor(map: ReportMap, region: Region, cells: number): Raster {
  const [x0, y0, x1, y1] = map.region;
  const side = Math.sqrt((map.width * map.height) / cells);
  const [width, height] = [(side * (x1 - x0)) / map.width, (side * (y1 - y0)) / map.height];
  return rasterOver(region, [width, height], map.lonLat);
}

async function predictCells(
  model: tf.LayersModel,
  raster: Raster,
  lonLat: boolean,
): Promise<ClassName[]> {
  const points = Array.from(cellCentres(raster), ([x, y]) => ({
    type: 'Point' as const,
    coordinates: [lonLat ? wrap(x) : x, y],
  }));
  const values: ClassName[] = [];
  const quietly = { onInvalid: 'ignore', onWarning() {} } as const;
  for await (const { prediction } of predict(model, points, quietly))
    values.push(prediction ?? NaN);
  return values;
}

function colourClasses(values: readonly ClassName[]): Colouring {
  // The last colour of the scheme is a grey, for the classes that cover least.
  const last = schemeTableau10.length - 1;
  const names = rollups(
    values,
    ({ length }) => length,
    (name) => name,
  )
    .filter(([name]) => !Number.isNaN(name))
    .sort((a, b) => b[1] - a[1])
    .map(([name]) => name);
  const keys = names.slice(0, last + 1).map((name, i) => ({
    colour: schemeTableau10[i],
    text: i === last && names.length > last + 1 ? 'other classes' : shortened(String(name)),
  }));
  return {
    colours: values.map((name) => schemeTableau10[Math.min(last, names.indexOf(name))] ?? ''),
    legend: drawKeys(keys),
  };
}

function colourNumbers(values: readonly number[]): Colouring {
  const [low = 0, high = 0] = extent(values);
  const edges = ticks(low, high, 9).filter((edge) => edge > low && edge < high);
  const steps = range(edges.length + 1).map((i) =>
    interpolateViridis((i + 0.5) / (edges.length + 1)),
  );
  // Only so many values are written as fit side by side on a phone.
  const texts = edges.map((edge) => rounded(edge, 12));
  const every = Math.ceil(texts.reduce((sum, text) => sum + text.length + 2, 0) / 40);
  const written = texts.map((text, i) => (i % every === 0 ? text : ''));
  return {
    colours: values.map((value) => (Number.isNaN(value) ? '' : steps[bisectRight(edges, value)])),
    legend:
      edges.length > 0
        ? drawScale(steps, written, ['lower', 'higher'])
        : drawKeys([{ colour: steps[0], text: rounded(low, 7) }]),
  };
}

/** One path for each colour, with a rectangle for each run of it along a row. */
function paintCells(map: ReportMap, raster: Raster, colours: readonly string[]): string {
  const { west, north, cellWidth, cellHeight, columns } = raster;
  const corner = (column: number, row: number): number[] =>
    map.toPixels([west + column * cellWidth, north - row * cellHeight]);
  const runs = new Map<string, string>();
  for (let at = 0, end = 1; at < colours.length; at = end++) {
    while (end % columns > 0 && colours[end] === colours[at]) end++;
    const [column, row] = [at % columns, Math.floor(at / columns)];
    const [[left, top], [right, bottom]] = [
      corner(column, row),
      corner(column + end - at, row + 1),
    ];
    const run = `M${left} ${top}H${right}V${bottom}H${left}z`;
    if (colours[at]) runs.set(colours[at], (runs.get(colours[at]) ?? '') + run);
  }
  const paths = Array.from(runs, ([fill, d]) => element('path', { fill, d }));
  return element('g', { class: 'cells' }, paths.join(''));
}
