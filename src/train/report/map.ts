import { ticks } from 'd3-array';
import { GeometryError } from '../../errors.js';
import { Survey } from '../../grid/adapt.js';
import type { FlatGeometry } from '../../geometry/flat.js';
import { wrap } from '../../geometry/region.js';
import type { Point, Region } from '../../geometry/region.js';
import type { ShapeList } from '../../geometry/shape-list.js';
import { RADIANS } from '../../geometry/sphere.js';
import { mapRegionOf } from '../../grid/raster.js';
import { onMap, unroll } from '../../plot/globe.js';
import { element, escapeText, through } from '../../plot/svg.js';
import type { Attributes } from '../../plot/svg.js';
import type { Viewport } from '../../plot/view.js';
import { rounded } from '../../words.js';
import { Html } from './html.js';

/** A map's longer side. Its pixels are finer than a screen's, so whole ones do, and keep paths short. */
const SIZE = 1000;
/** The margin around the data, and the least length of the shorter side, as shares of the longer. */
const [MARGIN, THINNEST] = [0.03, 0.3];
/** The room for coordinates, left of the map and under it. */
const GUTTER = 42;
/** An edge is drawn as an arc if it spans more degrees of longitude than this, and than this share of the map. */
const [CURVED_DEGREES, CURVED_SHARE] = [2, 1 / 12];

/** North is up. In degrees it is equirectangular, and true at its middle latitude. */
export class ReportMap implements Viewport {
  readonly width: number;
  readonly height: number;
  /** What it shows. In degrees, the east edge may lie beyond 180. */
  readonly region: Region;

  constructor(
    bounds: Region,
    readonly lonLat: boolean,
  ) {
    const [x0, y0, x1, y1] = lonLat ? mapRegionOf(bounds) : bounds;
    const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
    const squeeze = lonLat ? Math.max(0.2, Math.cos(y * RADIANS)) : 1;
    const longer = Math.max((x1 - x0) * squeeze, y1 - y0) || 1;
    const half = (side: number): number => Math.max(side, THINNEST * longer) / 2 + MARGIN * longer;
    const dx = Math.min(half((x1 - x0) * squeeze) / squeeze, lonLat ? 180 : Infinity);
    const [dy, pole] = [half(y1 - y0), lonLat ? 90 : Infinity];
    this.region = [x - dx, Math.max(-pole, y - dy), x + dx, Math.min(pole, y + dy)];
    const sides = [2 * dx * squeeze, this.region[3] - this.region[1]];
    [this.width, this.height] = sides.map((side) => Math.round((SIZE * side) / Math.max(...sides)));
  }

  static around(shapes: ShapeList, lonLat: boolean): ReportMap {
    const survey = new Survey(lonLat);
    for (let i = 0; i < shapes.count; i++) survey.add(shapes.get(i));
    return new ReportMap(survey.bounds, lonLat);
  }

  /** For a point that is on the map's side of the antimeridian already. */
  toPixels([x, y]: Point): Point {
    const [x0, y0, x1, y1] = this.region;
    return [
      Math.round(((x - x0) / (x1 - x0)) * this.width),
      Math.round(((y1 - y) / (y1 - y0)) * this.height),
    ];
  }

  /** The pixel of a place, however its longitude is written. */
  locate(place: Point): Point {
    return this.toPixels(this.lonLat ? onMap(place, this.region) : place);
  }

  shows([x, y]: Point): boolean {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }

  /** A shape, ready for `toPixels`. It may be changed in place. */
  lay(flat: FlatGeometry): FlatGeometry {
    if (!this.lonLat) return flat;
    const { xy, vertexCount } = flat;
    for (let i = 0; i < 2 * vertexCount; i += 2) xy[i] = onMap([xy[i], 0], this.region)[0];
    const limit = Math.max(CURVED_DEGREES, CURVED_SHARE * (this.region[2] - this.region[0]));
    // An edge across the map's cut counts as long, too.
    let isCurved = false;
    for (let i = 2; i < 2 * vertexCount; i += 2) isCurved ||= Math.abs(xy[i] - xy[i - 2]) > limit;
    try {
      return isCurved ? unroll(flat, this.region, 0) : flat;
    } catch (error) {
      // No one arc joins opposite places, but a flat grid takes such an edge.
      if (error instanceof GeometryError) return flat;
      throw error;
    }
  }

  /** Puts SVG in a frame, over lines of the coordinates. */
  draw(description: string, marks: string): Html {
    const { width, height } = this;
    const [lines, labels] = this.graticule();
    const inside = element('path', { class: 'grid', d: lines }) + marks;
    const parts = [
      element('svg', { width, height, overflow: 'hidden' }, inside),
      element('rect', { class: 'frame', width, height }),
      labels,
    ];
    const root = {
      class: 'atlas',
      viewBox: `${-GUTTER} -2 ${width + GUTTER + 2} ${height + GUTTER + 2}`,
      style: `width:${((width + GUTTER) / (width > 1.5 * height ? 21 : 28)).toFixed(1)}rem`,
      role: 'img',
      'aria-label': description,
    };
    return new Html(element('svg', root, parts.join('')));
  }

  private graticule(): [lines: string, labels: string] {
    const { region, width, height, lonLat } = this;
    let [lines, labels] = ['', ''];
    for (const [axis, length] of [width, height].entries()) {
      const [from, to] = [region[axis], region[axis + 2]];
      const values =
        lonLat && to - from > 100
          ? ticks(from / 6, to / 6, Math.max(2, length / 220)).map((value) => 6 * value)
          : ticks(from, to, Math.max(2, length / 250));
      for (const value of values) {
        const at = this.toPixels([value, value])[axis];
        lines += axis === 0 ? `M${at} 0V${height}` : `M0 ${at}H${width}`;
        const text = lonLat ? degreesText(value, axis) : rounded(value, 12);
        if (Math.min(at, length - at) < 8 * text.length) continue;
        const place: Attributes =
          axis === 0 ? { x: at, y: height + 32 } : { x: -at, y: -12, transform: 'rotate(-90)' };
        labels += element('text', place, escapeText(text));
      }
    }
    return [lines, labels];
  }
}

/** Such as "12.5°W". Axis 0 is the longitude. */
export function degreesText(degrees: number, axis: number): string {
  const value = Number(wrap(degrees).toFixed(5));
  const side = value % 180 === 0 ? '' : ['EW', 'NS'][axis][Number(value < 0)];
  return `${Math.abs(value)}°${side}`;
}

/** One path of round dots, at most one to a pixel. */
export function paintDots(pixels: readonly Point[], attributes: Attributes): string {
  const d = [...new Set(pixels.map((pixel) => through([pixel])))].join('');
  return d && element('path', { ...attributes, d });
}
