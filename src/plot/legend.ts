import { GROUND, colourOf } from './colours.js';
import { paintInterior, paintOutline, paintSamples, paintSubject } from './geometry.js';
import type { DrawnMap } from './map.js';
import { topOf } from './scene.js';
import { element, flow, label, textWidth } from './svg.js';
import type { Block } from './svg.js';
import { paintTrails } from './values.js';

const FONT = 11;
/** The size of a key's picture, and the baseline of the text beside it. */
const [KEY_WIDTH, KEY_HEIGHT, BASELINE] = [24, 16, 12];
const BAR_STEPS = 48;

/** The colour scale, and a key for each kind of mark that the maps have. */
export function drawLegend(maps: readonly DrawnMap[], width: number): Block {
  const has = (test: (map: DrawnMap) => unknown): boolean => maps.some(test);
  const top = has(({ scene }) => topOf(scene.config) === 2) ? 2 : 1;
  const hasTiles = has(({ scene }) => scene.config.type === 'div');
  const none = { polygons: [], lines: '', points: '' };
  const box = { ...none, polygons: ['M5 4H19V12H5z'] };
  const disc = (cx: number, r: number): string =>
    element('circle', { cx, cy: 8, r, fill: colourOf(0.6, 1) });
  const tile = (value: number): string =>
    element('rect', { x: 6, y: 2, width: 12, height: 12, fill: colourOf(value, 1) });
  const blocks = [
    has(({ scene }) => scene.config.type === 'mpp') && drawBar(top),
    hasTiles && key('0 untouched', tile(0)),
    hasTiles && key('1 touched', tile(1)),
    has(({ outline }) => outline.polygons.length) &&
      key('polygon', paintInterior(box) + paintOutline(box, 0.8)),
    has(({ outline }) => outline.lines) &&
      key('line', paintOutline({ ...none, lines: 'M4 11l5 -6 6 6 5 -6' }, 0.8)),
    has(({ outline }) => outline.points) &&
      key('point', paintOutline({ ...none, points: 'M12 8h0' }, 1)),
    has(({ scene }) => scene.subject) && key('itself', paintSubject(box, 0.8)),
    has(({ scene }) => scene.samples?.length) && key('sample', paintSamples('M12 8h0', 1)),
    has(({ scene, hasMarks }) => hasMarks && scene.starts) &&
      key('learned move', paintTrails('M4 8H17', 'M4 8h0') + disc(17, 4)),
    has(({ scene, hasMarks }) => hasMarks && scene.factorAt) &&
      key('smaller, larger scale', disc(6, 2.5) + disc(16, 5.5)),
  ];
  const shown = blocks.filter((block) => block !== false);
  return flow(shown, width, [14, 6]);
}

function key(text: string, marks: string): Block {
  const ground = element('rect', { width: KEY_WIDTH, height: KEY_HEIGHT, rx: 3, fill: GROUND });
  const words = label(text, { x: KEY_WIDTH + 5, y: BASELINE, 'font-size': FONT });
  const width = KEY_WIDTH + 5 + textWidth(text, FONT);
  return { svg: ground + marks + words, width, height: KEY_HEIGHT };
}

/** Stripes, since a gradient needs an id. They overlap, so that no seam shows between them. */
function drawBar(top: number): Block {
  const width = top === 2 ? 192 : 144;
  const stripes = Array.from({ length: BAR_STEPS }, (_, i) => {
    const x = (i * width) / BAR_STEPS;
    const fill = colourOf((top * i) / (BAR_STEPS - 1), top);
    const stripe = Math.min(width - x, width / BAR_STEPS + 1);
    return element('rect', { x, y: 2, width: stripe, height: KEY_HEIGHT - 4, fill });
  });
  const names = top === 2 ? ['0 far', '1 edge', '2 deep'] : ['0 far', '0.5', '1 on it'];
  const ticks = ['start', 'middle', 'end'].map((anchor, i) => {
    const place = { x: (i * width) / 2, y: KEY_HEIGHT + FONT - 1, 'text-anchor': anchor };
    return label(names[i], { ...place, 'font-size': FONT - 1 });
  });
  const svg = element('g', { class: 'scale' }, stripes.join('') + ticks.join(''));
  return { svg, width, height: KEY_HEIGHT + FONT + 2 };
}
