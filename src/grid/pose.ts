import type { FlatGeometry } from '../geometry/flat.js';
import type { Region } from '../geometry/region.js';
import { findUpright } from './align.js';

/** What a frame other than the region's does with a shape. */
export interface Framing {
  window: Region;
  /** Makes the shape as large as fits the window. */
  fits: boolean;
  align: boolean;
}

/** The turn, move and scaling that take one shape to its window, and anything near it along. */
export class Pose {
  /** The direction in the plane that becomes the window's x axis. */
  readonly cos: number = 1;
  readonly sin: number = 0;
  /** What the turn is about. */
  private pivotX = 0;
  private pivotY = 0;
  /** The shape's box, once it is turned. */
  private readonly box: Region;
  /** The length in the plane of one unit of the window. */
  readonly shrink: number;

  /** `shape` is in the plane, and is not empty. */
  constructor(
    shape: FlatGeometry,
    private readonly framing: Framing,
  ) {
    const upright = framing.align ? findUpright(shape) : null;
    if (upright) {
      ({ cos: this.cos, sin: this.sin, x: this.pivotX, y: this.pivotY } = upright);
      const [x, y] = [upright.width / 2, upright.height / 2];
      this.box = [-x, -y, x, y];
    } else this.box = shape.bounds();
    const { window, fits } = framing;
    const share = (axis: number): number => sideOf(this.box, axis) / sideOf(window, axis);
    this.shrink = (fits && Math.max(share(0), share(1))) || 1;
  }

  /** Works in place. */
  move(flat: FlatGeometry): FlatGeometry {
    const { box, shrink, cos, sin, pivotX, pivotY } = this;
    const { window, align } = this.framing;
    const { xy } = flat;
    const end = 2 * flat.vertexCount;
    // Counting from the corner puts the sides that fit exactly on the window's edges.
    const left = (sideOf(window, 0) - sideOf(box, 0) / shrink) / 2;
    const bottom = (sideOf(window, 1) - sideOf(box, 1) / shrink) / 2;
    if (!align) {
      for (let i = 0; i < end; i += 2) {
        xy[i] = window[0] + left + (xy[i] - box[0]) / shrink;
        xy[i + 1] = window[1] + bottom + (xy[i + 1] - box[1]) / shrink;
      }
      return flat;
    }

    // A turn leaves an edge that belongs on a tile's side a rounding error to the left or right of it,
    // which DIV would show. Rounding to nine digits of the window puts it back.
    const [width, height] = [sideOf(window, 0), sideOf(window, 1)];
    const steps = 10 ** (8 - Math.floor(Math.log10(Math.max(width, height))));
    const snap = (value: number, side: number): number =>
      Math.abs(value - side) * steps < 1 ? side : Math.round(value * steps) / steps;
    for (let i = 0; i < end; i += 2) {
      const dx = xy[i] - pivotX;
      const dy = xy[i + 1] - pivotY;
      xy[i] = window[0] + snap(left + (dx * cos + dy * sin - box[0]) / shrink, width);
      xy[i + 1] = window[1] + snap(bottom + (dy * cos - dx * sin - box[1]) / shrink, height);
    }
    return flat;
  }

  /** The point of the plane that `move` takes to the window's centre. */
  get centre(): [x: number, y: number] {
    const { box } = this;
    return [this.pivotX + (box[0] + box[2]) / 2, this.pivotY + (box[1] + box[3]) / 2];
  }
}

/** How far a frame may move a vertex, and so take it off an edge that it lay on. */
export function roundingIn(window: Region): number {
  return 2e-8 * Math.max(sideOf(window, 0), sideOf(window, 1));
}

function sideOf(box: Region, axis: number): number {
  return box[axis + 2] - box[axis];
}
