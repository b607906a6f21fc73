import { drawLegend } from './legend.js';
import { GUTTER, drawMap } from './map.js';
import type { DrawnMap } from './map.js';
import type { FigureOptions } from './options.js';
import type { Scene } from './scene.js';
import { element, escapeText, flow, moveTo, stack } from './svg.js';
import type { Block } from './svg.js';
import { describeScene } from './scene.js';

const PADDING = 4;
const FONTS = 'system-ui, Helvetica, Arial, sans-serif';

/** Lays out maps in rows over one legend, as a whole SVG document. */
export function drawFigure(scenes: readonly Scene[], options: Required<FigureOptions>): string {
  const { size, columns, legend, labels } = options;
  const maps = scenes.map((scene) => drawMap(scene, size, labels));
  const gutter = labels ? GUTTER : 0;
  const gap = Math.min(14, Math.round(size / 14));
  const cell = maps.reduce((most, { heading }) => Math.max(most, heading.width), 0);
  const rows: Block[] = [];
  for (let first = 0; first < maps.length; first += columns) {
    rows.push(drawRow(maps.slice(first, first + columns), cell, gap + gutter));
  }
  const grid = stack(rows, gap);
  const whole = stack(legend ? [grid, drawLegend(maps, grid.width)] : [grid], 10);

  const width = Math.ceil(whole.width + gutter + 2 * PADDING);
  const height = Math.ceil(whole.height + 2 * PADDING);
  const summary = scenes.map((scene) =>
    [scene.title, describeScene(scene)].filter(Boolean).join(': '),
  );
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    ...{ width, height, viewBox: `0 0 ${width} ${height}` },
    role: 'img',
    'font-family': FONTS,
  };
  const description = element('desc', {}, escapeText(summary.join('. ')));
  return `${element('svg', root, description + moveTo(PADDING + gutter, PADDING, whole.svg))}\n`;
}

function drawRow(maps: readonly DrawnMap[], width: number, gap: number): Block {
  const height = maps.reduce((most, { heading }) => Math.max(most, heading.height), 0);
  const cells = maps.map(({ heading, body }) => ({
    ...stack([{ ...heading, height }, body], 3),
    width,
  }));
  return flow(cells, Infinity, [gap, 0]);
}
