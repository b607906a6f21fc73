// Draws outlines on a canvas, and finds the one at a place on it.
import { geoPath, geoTransform } from 'd3-geo';
import type { GeoGeometryObjects } from 'd3-geo';
import type { Outline } from './load.js';

export interface Mark extends Outline {
  colour: string;
  /** It lies under all the others. */
  isFaint: boolean;
}

/** The pixel of a position is at `x * scaleX + shiftX`, and likewise for y. */
export interface View {
  scaleX: number;
  scaleY: number;
  shiftX: number;
  shiftY: number;
  width: number;
  height: number;
  /** Of a point, in pixels. */
  radius: number;
}

/** The pixels by which a click may miss: at all, and still win over the polygon that it is in. */
const [FAR, NEAR] = [14, 5];

const hasArea = ({ geometry }: Outline): boolean => geometry.type.endsWith('Polygon');
const isDots = ({ geometry }: Outline): boolean => geometry.type.endsWith('Point');

/** Large polygons first, then lines, then points, so that nothing hides what is smaller. */
export function stacked(marks: readonly Mark[]): Mark[] {
  const layerOf = (mark: Mark): number => (hasArea(mark) ? 0 : isDots(mark) ? 2 : 1);
  const sizeOf = ({ bounds: [x0, y0, x1, y1] }: Mark): number => (x1 - x0) * (y1 - y0);
  return [...marks].sort(
    (a, b) =>
      Number(b.isFaint) - Number(a.isFaint) || layerOf(a) - layerOf(b) || sizeOf(b) - sizeOf(a),
  );
}

export class Painter {
  private readonly path;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly view: View,
  ) {
    const projection = geoTransform({
      point(x, y) {
        this.stream.point(x * view.scaleX + view.shiftX, y * view.scaleY + view.shiftY);
      },
    });
    this.path = geoPath(projection, context).pointRadius(view.radius);
    context.lineJoin = context.lineCap = 'round';
  }

  draw(mark: Mark): void {
    const { context, view } = this;
    const [left, top, right, bottom] = this.boxOf(mark, view.radius);
    if (right < 0 || bottom < 0 || left > view.width || top > view.height) return;
    this.trace(mark);
    context.fillStyle = context.strokeStyle = mark.colour;
    context.globalAlpha = hasArea(mark) ? 0.55 : 1;
    if (hasArea(mark) || isDots(mark)) context.fill(hasArea(mark) ? 'evenodd' : 'nonzero');
    context.globalAlpha = 1;
    context.lineWidth = hasArea(mark) ? 0.8 : 0.6 * view.radius;
    if (!isDots(mark)) context.stroke();
  }

  /** A shape of a few pixels also gets a ring, to be found by. */
  highlight(outline: Outline): void {
    const [left, top, right, bottom] = this.boxOf(outline, 0);
    this.trace(outline);
    if (Math.hypot(right - left, bottom - top) < 16) {
      const [x, y] = [(left + right) / 2, (top + bottom) / 2];
      this.context.moveTo(x + 12, y);
      this.context.arc(x, y, 12, 0, 2 * Math.PI);
    }
    Object.assign(this.context, { strokeStyle: 'white', lineWidth: 2 }).stroke();
  }

  /** The topmost of `marks` at a pixel. The context must have no transform of its own. */
  markAt(marks: readonly Mark[], x: number, y: number): Mark | undefined {
    const { context, view } = this;
    const near = marks.filter((mark) => {
      const [left, top, right, bottom] = this.boxOf(mark, view.radius + FAR);
      return x >= left && x <= right && y >= top && y <= bottom;
    });
    near.reverse();
    const touches = (mark: Mark, pixels: number): boolean => {
      this.trace(mark);
      context.lineWidth = 2 * pixels;
      return context.isPointInStroke(x, y);
    };
    const holds = (mark: Mark): boolean => {
      this.trace(mark);
      return context.isPointInPath(x, y, 'evenodd');
    };
    return (
      near.find((mark) => !hasArea(mark) && (touches(mark, 1) || (isDots(mark) && holds(mark)))) ??
      near.find((mark) => !hasArea(mark) && touches(mark, NEAR)) ??
      near.find((mark) => hasArea(mark) && holds(mark)) ??
      near.find((mark) => touches(mark, FAR))
    );
  }

  private trace({ geometry }: Outline): void {
    this.context.beginPath();
    this.path(geometry as GeoGeometryObjects);
  }

  /** Left, top, right and bottom, in pixels. */
  private boxOf({ bounds: [x0, y0, x1, y1] }: Outline, margin: number): number[] {
    const { scaleX, scaleY, shiftX, shiftY } = this.view;
    const [left, right] = [x0 * scaleX + shiftX, x1 * scaleX + shiftX];
    const [top, bottom] = [y1 * scaleY + shiftY, y0 * scaleY + shiftY];
    return [left - margin, top - margin, right + margin, bottom + margin];
  }
}
