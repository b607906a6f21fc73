import { extent, ticks } from 'd3-array';
import type { Point } from '../../geometry/region.js';
import { element, escapeText, through } from '../../plot/svg.js';
import type { Attributes } from '../../plot/svg.js';
import { rounded } from '../../words.js';
import { Html } from './html.js';

export interface Chart {
  title: string;
  /** What the x axis counts. */
  across: string;
  points: Point[];
  /** A line through the points, or a dot for each. */
  marks: 'line' | 'dots';
  /** A dashed line to read the points against. */
  guide?: { x: number } | { y: number };
}

const [WIDTH, HEIGHT] = [420, 260];
const [LEFT, RIGHT, TOP, BOTTOM] = [62, 402, 28, 218];

export function drawChart({ title, across, points, marks, guide }: Chart): Html {
  const shown = points.filter(([x, y]) => Number.isFinite(x + y));
  const rangeOf = (values: number[]): [number, number] => {
    const [low = 0, high = 1] = extent(values);
    const margin = 0.04 * (high - low || Math.abs(high) || 1);
    return [low - margin, high + margin];
  };
  const xs = [...shown.map(([x]) => x), ...(guide && 'x' in guide ? [guide.x] : [])];
  // A line counts from 0, even if it has one point.
  const [x0, x1] = rangeOf(marks === 'line' ? [0, 1, ...xs] : xs);
  const [y0, y1] = rangeOf([
    ...shown.map(([, y]) => y),
    ...(guide && 'y' in guide ? [guide.y] : []),
  ]);
  const toX = (x: number): number => LEFT + ((x - x0) / (x1 - x0)) * (RIGHT - LEFT);
  const toY = (y: number): number => BOTTOM - ((y - y0) / (y1 - y0)) * (BOTTOM - TOP);
  const text = (words: string, at: Attributes): string => element('text', at, escapeText(words));
  const rule = (name: string, at: { x: number } | { y: number }): string =>
    element('path', {
      class: name,
      d: through(
        'x' in at
          ? [
              [toX(at.x), TOP],
              [toX(at.x), BOTTOM],
            ]
          : [
              [LEFT, toY(at.y)],
              [RIGHT, toY(at.y)],
            ],
      ),
    });
  const pixels = shown.map(([x, y]): Point => [toX(x), toY(y)]);
  const isLine = marks === 'line' && pixels.length > 1;
  const dots = (): string =>
    pixels.map(([x, y]) => through([[Math.round(x), Math.round(y)]])).join('');
  const parts = [
    text(title, { x: LEFT, y: 16, class: 'title' }),
    text(across, { x: (LEFT + RIGHT) / 2, y: HEIGHT - 6, 'text-anchor': 'middle' }),
    ...ticks(x0, x1, 4).map((x) =>
      text(rounded(x, 10), { x: toX(x), y: BOTTOM + 16, 'text-anchor': 'middle' }),
    ),
    ...ticks(y0, y1, 5).map(
      (y) =>
        rule('grid', { y }) +
        text(rounded(y, 10), { x: LEFT - 6, y: toY(y) + 4, 'text-anchor': 'end' }),
    ),
    guide ? rule('guide', guide) : '',
    pixels.length > 0
      ? element('path', {
          class: isLine ? 'line' : 'dots',
          d: isLine ? through(pixels) : dots(),
        })
      : '',
  ];
  const svg = element(
    'svg',
    { class: 'chart', viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: 'img', 'aria-label': title },
    parts.join(''),
  );
  return new Html(svg);
}
