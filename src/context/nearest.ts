import { FlatGeometry, POINTS } from '../geometry/flat.js';

/** The most edges under one box. */
const STRETCH = 8;

/** Finds a geometry's nearest point to each of a series of places. It is quickest if they lie close. */
export class Nearest {
  /** The latest answer. It is infinitely far if there is none. */
  x = Infinity;
  y = Infinity;

  private flat = new FlatGeometry();
  /** By stretch of a path: its box, and its first and last places in `xy` and its path's kind. */
  private boxes = new Float64Array(0);
  private spans = new Int32Array(0);
  private count = 0;

  load(flat: FlatGeometry): this {
    const { xy, kinds, ends, pathCount, vertexCount } = flat;
    const most = pathCount + Math.ceil(vertexCount / STRETCH);
    if (4 * most > this.boxes.length) {
      this.boxes = new Float64Array(8 * most);
      this.spans = new Int32Array(8 * most);
    }
    const { boxes, spans } = this;
    let at = 0;
    for (let path = 0, start = 0; path < pathCount; start = 2 * ends[path++]) {
      const end = 2 * ends[path] - 2;
      for (let first = start; first === start || first < end; first += 2 * STRETCH, at += 4) {
        const last = Math.min(end, first + 2 * STRETCH);
        let x0 = xy[first];
        let y0 = xy[first + 1];
        let x1 = x0;
        let y1 = y0;
        for (let i = first + 2; i <= last; i += 2) {
          x0 = xy[i] < x0 ? xy[i] : x0;
          x1 = xy[i] > x1 ? xy[i] : x1;
          y0 = xy[i + 1] < y0 ? xy[i + 1] : y0;
          y1 = xy[i + 1] > y1 ? xy[i + 1] : y1;
        }
        boxes[at] = (x0 + x1) / 2;
        boxes[at + 1] = (y0 + y1) / 2;
        boxes[at + 2] = (x1 - x0) / 2;
        boxes[at + 3] = (y1 - y0) / 2;
        spans[at] = first;
        spans[at + 1] = last;
        spans[at + 2] = kinds[path];
      }
    }
    this.flat = flat;
    this.count = at / 4;
    this.x = this.y = Infinity;
    return this;
  }

  /** Looks at the paths of kind `least` or more, which must stay the same until the next `load`. */
  find(least: number, x: number, y: number): void {
    const { boxes, spans, count } = this;
    const { xy } = this.flat;
    let bestX = this.x - x;
    let bestY = this.y - y;
    let best = bestX * bestX + bestY * bestY;
    for (let at = 0; at < 4 * count; at += 4) {
      // Each is twice the gap to the box along an axis, found without a branch.
      let outX = Math.abs(boxes[at] - x) - boxes[at + 2];
      let outY = Math.abs(boxes[at + 1] - y) - boxes[at + 3];
      outX += Math.abs(outX);
      outY += Math.abs(outY);
      if (outX * outX + outY * outY >= 4 * best || spans[at + 2] < least) continue;
      const first = spans[at];
      const hasEdges = spans[at + 2] !== POINTS;
      for (let i = first, last = spans[at + 1]; i <= last; i += 2) {
        let dx = xy[i] - x;
        let dy = xy[i + 1] - y;
        if (hasEdges && i > first) {
          const ex = xy[i - 2] - xy[i];
          const ey = xy[i - 1] - xy[i + 1];
          const along = -(dx * ex + dy * ey);
          const square = ex * ex + ey * ey;
          if (along > 0 && along < square) {
            dx += (along / square) * ex;
            dy += (along / square) * ey;
          }
        }
        if (dx * dx + dy * dy < best) {
          best = dx * dx + dy * dy;
          bestX = dx;
          bestY = dy;
        }
      }
    }
    this.x = x + bestX;
    this.y = y + bestY;
  }
}
