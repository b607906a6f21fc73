import { greatest, min, range } from 'd3-array';
import type { Point } from '../../geometry/region.js';
import { element, through } from '../../plot/svg.js';
import type { Shapes } from '../data/shapes.js';
import type { Html } from './html.js';
import { ReportMap } from './map.js';
import { middleOf, paintBackdrop, paintLayers } from './marks.js';
import { shapeSample } from './sample.js';

const [MOST_BEHIND, BYTES] = [2000, 20_000];
const COLOUR = '#d8401c';
/** Of a number's disc, in the map's pixels. */
const RADIUS = 24;

/** A map of the data on which some rows are marked, each with its number. */
export function drawLocator(
  shapes: Shapes,
  marked: readonly { row: number; number: number }[],
  lonLat: boolean,
): Html {
  const rows = marked.map(({ row }) => row);
  const behind = shapeSample(shapes, shapes.count, MOST_BEHIND);
  const map = ReportMap.around(shapes.pick([...behind, ...rows]), lonLat);
  const places = rows.map((row) => map.locate(middleOf(shapes.get(row), lonLat)));
  const taken = [...places];
  let [leaders, discs] = ['', ''];
  for (const [i, place] of places.entries()) {
    const [x, y] = freeSpotNear(place, taken, map);
    taken.push([x, y]);
    leaders += through([place, [x, y]]);
    discs += element('circle', { cx: x, cy: y, r: RADIUS, fill: COLOUR });
    discs += element('text', { class: 'number', x, y: y + 10 }, String(marked[i].number));
  }
  const marks = [
    paintBackdrop(map, shapes.pick(behind)),
    element('path', { class: 'leaders', d: leaders }),
    paintLayers(map, [{ shapes: shapes.pick(rows), colour: COLOUR, size: 14 }], BYTES),
    discs,
  ];
  return map.draw('A map of the worst mistakes', marks.join(''));
}

/** The nearest spot where a disc covers nothing that is taken, or else the clearest. */
function freeSpotNear([x, y]: Point, taken: readonly Point[], map: ReportMap): Point {
  const within = (value: number, side: number): number =>
    Math.round(Math.max(RADIUS, Math.min(side - RADIUS, value)));
  const spots = range(48).map((i): Point => {
    const [reach, angle] = [2.2 * RADIUS * (1 + Math.floor(i / 12)), ((i - 2) * Math.PI) / 6];
    return [
      within(x + reach * Math.cos(angle), map.width),
      within(y + reach * Math.sin(angle), map.height),
    ];
  });
  const room = ([u, v]: Point): number =>
    min(taken, ([a, b]) => Math.hypot(a - u, b - v)) as number;
  return spots.find((spot) => room(spot) > 2.1 * RADIUS) ?? (greatest(spots, room) as Point);
}
