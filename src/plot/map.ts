import { Plane } from '../projection/plane.js';
import type { Point } from '../geometry/region.js';
import { GROUND, TEXT, TRAIL } from './colours.js';
import { drawSamples, outlineOf, paintInterior, paintOutline, paintSubject } from './geometry.js';
import type { Outline } from './geometry.js';
import type { Scene } from './scene.js';
import { element, label, moveTo, paragraph, stack, textWidth, through } from './svg.js';
import type { Block } from './svg.js';
import { drawValues, hasMarks } from './values.js';
import { View } from './view.js';
import { describeScene } from './scene.js';
import { describeCoordinate } from './words.js';

/** The room for the region's coordinates, left of a map and under it, and their font size. */
export const GUTTER = 15;
const AXIS_FONT = 10;
/** The words around a narrow map may be this wide. */
const MIN_TEXT_WIDTH = 150;

/** One scene, drawn. The heading is apart, so that the maps of a row can be lined up. */
export interface DrawnMap {
  scene: Scene;
  heading: Block;
  body: Block;
  outline: Outline;
  hasMarks: boolean;
}

export function drawMap(scene: Scene, size: number, labels: boolean): DrawnMap {
  const view = new View(scene, size);
  const { width, height } = view;
  const weight = Math.max(0.6, Math.min(1.1, Math.sqrt(size / 360)));
  const values = drawValues(scene, view);
  const outline = outlineOf(scene.geometry, view);
  const geometry = paintOutline(outline, weight);
  const ground = { width, height, rx: 4, fill: GROUND, stroke: TEXT, 'stroke-opacity': 0.5 };
  const layers = [
    element('rect', ground),
    drawRegion(scene, view),
    paintInterior(outline),
    values.svg,
    geometry,
    scene.subject ? paintSubject(outlineOf(scene.subject, view), weight) : '',
    drawSamples(scene, view, weight),
  ];
  // A nested <svg> clips with no id, which would clash between pictures in one page.
  const map = element('svg', { class: 'map', width, height, overflow: 'hidden' }, layers.join(''));

  const room = Math.max(width, Math.min(size, MIN_TEXT_WIDTH));
  const caption = [
    labels && describeScene(scene),
    labels && values.isPooled && 'Each cell shows the largest of its values',
    !geometry &&
      !scene.subject &&
      scene.geometry.vertexCount > 0 &&
      'The geometry lies outside this map',
  ].map((text) => paragraph(text || '', room, 11));
  const drawn = labels
    ? { svg: map + drawAxes(scene, view), width, height: height + GUTTER }
    : { svg: map, width, height };
  return {
    scene,
    heading: paragraph(scene.title, room, size < 200 ? 11 : 14, true),
    body: stack([drawn, ...caption], 2),
    outline,
    hasMarks: hasMarks(scene, view),
  };
}

/** The region's boundary in pixels, anticlockwise from its lower left corner, `steps` to a side. */
function boundaryOf({ config }: Scene, view: View, steps: number): Point[] {
  const plane = new Plane(config);
  const [x0, y0, east, y1] = config.region;
  const x1 = east < x0 ? east + 360 : east;
  const corners = [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
    [x0, y0],
  ];
  return Array.from({ length: 4 * steps }, (_, i) => {
    const [from, to] = corners.slice(Math.floor(i / steps));
    const [x, y] = from.map((start, axis) => start + ((to[axis] - start) * (i % steps)) / steps);
    return view.toPixels(
      plane.toPlane([config.lonLat && !config.extent && x > 360 ? x - 360 : x, y]),
    );
  });
}

function drawRegion(scene: Scene, view: View): string {
  // Parallels and meridians are curves in the plane.
  const d = `${through(boundaryOf(scene, view, scene.config.lonLat ? 24 : 1))}z`;
  return element('path', { class: 'region', d, fill: 'none', stroke: TRAIL, opacity: 0.35 });
}

/** The region's least and greatest x and y, at its corners. A pair with no room is left out. */
function drawAxes(scene: Scene, view: View): string {
  const { config } = scene;
  const [origin, right, , top] = boundaryOf(scene, view, 1);
  const pair = (axis: number, from: number, to: number): string => {
    const texts = [axis, axis + 2].map((i) => describeCoordinate(config.region[i], config));
    if (textWidth(texts.join('  '), AXIS_FONT) > to - from) return '';
    const font = { 'font-size': AXIS_FONT };
    const last = label(texts[1], { x: to, 'text-anchor': 'end', ...font });
    return label(texts[0], { x: from, ...font }) + last;
  };
  const upwards = element('g', { transform: 'rotate(-90)' }, pair(1, -origin[1], -top[1]));
  return (
    moveTo(0, view.height + AXIS_FONT + 2, pair(0, origin[0], right[0])) + moveTo(-4, 0, upwards)
  );
}
