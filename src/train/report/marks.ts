// Rows' geometries as marks on a map.
import { centreOf } from '../../geometry/centre.js';
import type { FlatGeometry } from '../../geometry/flat.js';
import type { Point } from '../../geometry/region.js';
import type { ShapeList } from '../../geometry/shape-list.js';
import { toDegrees } from '../../geometry/space.js';
import { outlineOf } from '../../plot/geometry.js';
import { element } from '../../plot/svg.js';
import { paintDots } from './map.js';
import type { ReportMap } from './map.js';

/** Shapes of one colour. */
export interface Layer {
  shapes: ShapeList;
  colour: string;
  /** A dot's diameter in the map's pixels. Lines are thinner. */
  size: number;
}

/** The least distance between vertices that are drawn, in pixels. A shape under 4 of them is a dot. */
const FINEST_STEP = 2;

export function middleOf(flat: FlatGeometry, lonLat: boolean): Point {
  if (flat.vertexCount === 1) return [flat.xy[0], flat.xy[1]];
  const centre = centreOf(flat, lonLat);
  return lonLat ? toDegrees(centre) : [centre[0], centre[1]];
}

/** Later layers lie on top. Shapes are simplified, at last to dots, until all fit in `bytes`. */
export function paintLayers(map: ReportMap, layers: readonly Layer[], bytes: number): string {
  let step = FINEST_STEP;
  for (;;) {
    const svg = layers.map((layer) => paintLayer(map, layer, step)).join('');
    if (svg.length <= bytes || step > map.width + map.height) return svg;
    step *= Math.max(2, svg.length / bytes);
  }
}

/** Faint marks that show where the data lies. */
export function paintBackdrop(map: ReportMap, shapes: ShapeList): string {
  const layer = { shapes, colour: 'currentColor', size: 5 };
  return element('g', { class: 'backdrop' }, paintLayers(map, [layer], 30_000));
}

function paintLayer(map: ReportMap, { shapes, colour, size }: Layer, step: number): string {
  const dots: Point[] = [];
  let [areas, lines, points] = ['', '', ''];
  for (let i = 0; i < shapes.count; i++) {
    const middle = middleOf(shapes.get(i), map.lonLat);
    const flat = map.lay(shapes.get(i));
    const [x0, y0, x1, y1] = flat.bounds();
    const [[left, top], [right, bottom]] = [map.toPixels([x0, y1]), map.toPixels([x1, y0])];
    if (Math.max(right - left, bottom - top) < 4 * step || step > map.width + map.height) {
      dots.push(map.locate(middle));
      continue;
    }
    const outline = outlineOf(flat, map, step);
    areas += outline.polygons.map((d) => element('path', { d })).join('');
    lines += outline.lines;
    points += outline.points;
  }
  const parts = [
    areas && element('g', { class: 'areas', fill: colour }, areas),
    lines && element('path', { d: lines, 'stroke-width': 0.45 * size }),
    points && element('path', { d: points }),
    paintDots(dots, {}),
  ].join('');
  return parts && element('g', { stroke: colour, 'stroke-width': size }, parts);
}
