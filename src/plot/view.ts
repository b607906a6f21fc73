import { boundsOf } from '../geometry/region.js';
import type { Point, Region } from '../geometry/region.js';
import type { Scene } from './scene.js';

/** A map is widened until its longer side is at most this many times its shorter. */
const MAX_ASPECT = 8;
/** The space around the region and the sites, as a share of the longer side. */
const MARGIN = 0.045;

/** What drawing a geometry needs of a map. */
export type Viewport = Pick<View, 'width' | 'height' | 'toPixels' | 'shows'>;

/** The part of the plane that a map shows, and the way from there to pixels, whose y runs down. */
export class View {
  readonly width: number;
  readonly height: number;
  /** Pixels in one unit of the plane. */
  readonly zoom: number;
  private readonly centre: Point;

  constructor({ region, sites, starts, config }: Scene, size: number) {
    // Tiles show whole. Discs are small enough for the margin.
    const reach = config.type === 'div' ? sites.pitch / 2 : 0;
    const boxes = [region, grow(sites.box, reach), (starts ?? sites).box];
    const box = boundsOf(
      boxes.flatMap(([x0, y0, x1, y1]): Point[] => [
        [x0, y0],
        [x1, y1],
      ]),
    );
    const longer = Math.max(box[2] - box[0], box[3] - box[1]);
    const [x0, y0, x1, y1] = grow(box, MARGIN * longer);
    this.zoom = size / Math.max(x1 - x0, y1 - y0);
    this.width = Math.round(Math.max((x1 - x0) * this.zoom, size / MAX_ASPECT));
    this.height = Math.round(Math.max((y1 - y0) * this.zoom, size / MAX_ASPECT));
    this.centre = [(x0 + x1) / 2, (y0 + y1) / 2];
  }

  /** The radius of the largest disc that fits in the margin. */
  get margin(): number {
    return (Math.max(this.width, this.height) * MARGIN) / (1 + 2 * MARGIN);
  }

  toPixels([x, y]: Point): Point {
    return [
      this.width / 2 + (x - this.centre[0]) * this.zoom,
      this.height / 2 - (y - this.centre[1]) * this.zoom,
    ];
  }

  /** `[left, top, right, bottom]` of a box in the plane. */
  boxToPixels([x0, y0, x1, y1]: Region): Region {
    return [...this.toPixels([x0, y1]), ...this.toPixels([x1, y0])];
  }

  shows([x, y]: Point): boolean {
    return x >= 0 && x <= this.width && y >= 0 && y <= this.height;
  }
}

export function grow([x0, y0, x1, y1]: Region, by: number): Region {
  return [x0 - by, y0 - by, x1 + by, y1 + by];
}
