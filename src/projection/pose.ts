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
    const { box, shrink } = this;
    const { window, align } = this.framing;
    // Counting from the corner puts the sides that fit exactly on the window's edges.
    const left = (sideOf(window, 0) - sideOf(box, 0) / shrink) / 2;
    const bottom = (sideOf(window, 1) - sideOf(box, 1) / shrink) / 2;
    if (align) this.turn(flat, left, bottom);
    else this.shift(flat, window[0] + left, window[1] + bottom);
    return flat;
  }

  /** The point of the plane that `move` takes to the window's centre. */
  get centre(): [x: number, y: number] {
    const { box } = this;
    return [this.pivotX + (box[0] + box[2]) / 2, this.pivotY + (box[1] + box[3]) / 2];
  }

  private shift({ xy, vertexCount }: FlatGeometry, left: number, bottom: number): void {
    const { shrink } = this;
    const x0 = this.box[0];
    const y0 = this.box[1];
    for (let i = 0; i < 2 * vertexCount; i += 2) {
      xy[i] = left + (xy[i] - x0) / shrink;
      xy[i + 1] = bottom + (xy[i + 1] - y0) / shrink;
    }
  }

  /**
   * A turn leaves an edge that belongs on a tile's side a rounding error to the left or right of it,
   * which DIV would show. Rounding to nine digits of the window puts it back.
   */
  private turn({ xy, vertexCount }: FlatGeometry, left: number, bottom: number): void {
    const { box, shrink, pivotX, pivotY } = this;
    const { window } = this.framing;
    const x0 = window[0];
    const y0 = window[1];
    const width = sideOf(window, 0);
    const height = sideOf(window, 1);
    const steps = stepsIn(Math.max(width, height));
    // These count in steps.
    const cos = (this.cos * steps) / shrink;
    const sin = (this.sin * steps) / shrink;
    const centreX = (left - box[0] / shrink) * steps;
    const centreY = (bottom - box[1] / shrink) * steps;
    for (let i = 0; i < 2 * vertexCount; i += 2) {
      const dx = xy[i] - pivotX;
      const dy = xy[i + 1] - pivotY;
      const x = centreX + dx * cos + dy * sin;
      const y = centreY + dy * cos - dx * sin;
      xy[i] = x0 + (Math.abs(x - width * steps) < 1 ? width : Math.floor(x + 0.5) / steps);
      xy[i + 1] = y0 + (Math.abs(y - height * steps) < 1 ? height : Math.floor(y + 0.5) / steps);
    }
  }
}

/** The latest answer of `stepsIn`, whose logarithm takes longer than a small shape does to turn. */
const latest = { side: NaN, steps: NaN };

/** The steps in one unit, if a window's side is to have nine digits. */
function stepsIn(side: number): number {
  if (side !== latest.side) latest.steps = 10 ** (8 - Math.floor(Math.log10((latest.side = side))));
  return latest.steps;
}

/** How far a frame may move a vertex, and so take it off an edge that it lay on. */
export function roundingIn(window: Region): number {
  return 2e-8 * Math.max(sideOf(window, 0), sideOf(window, 1));
}

function sideOf(box: Region, axis: number): number {
  return box[axis + 2] - box[axis];
}
