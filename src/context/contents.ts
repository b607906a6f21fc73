// How much of a group lies inside a feature's polygons, such as the roads in a tile or the forest in a district.
import Flatbush from 'flatbush';
import { ROUNDING, dissolve } from '../geometry/dissolve.js';
import { FlatGeometry, HOLE, SHELL } from '../geometry/flat.js';
import type { Region } from '../geometry/region.js';
import { crossesRay, forEachSegment, squareToSegment } from '../geometry/segments.js';
import { copyPath, shellsOf } from '../geometry/union/union.js';

/** Areas are summed along this many horizontal lines. */
const SCANLINES = 64;

/** The x at which a scanline enters a polygon, and that at which it leaves. */
type Span = [from: number, to: number];

export class Contents {
  private readonly own: FlatGeometry;
  private readonly box: Region;
  /** Rounding keeps a shared wall up to this far from the border. */
  private readonly tolerance: number;
  /** The place in `xy` at which each edge of the border starts, and the index of those edges. */
  private readonly edges: number[] = [];
  private readonly tree: Flatbush;
  private readonly spans: Span[][];

  /** Null for a geometry without polygons. */
  static of(flat: FlatGeometry): Contents | null {
    if (shellsOf(flat).length === 0) return null;
    const own = new FlatGeometry(Infinity);
    for (let path = 0; path < flat.pathCount; path++) {
      if (flat.kinds[path] >= SHELL) copyPath(flat, path, own);
    }
    return shellsOf(dissolve(own)).length > 0 ? new Contents(own) : null;
  }

  private constructor(own: FlatGeometry) {
    const { xy } = (this.own = own);
    this.box = own.bounds();
    this.tolerance = ROUNDING * Math.max(...this.box.map(Math.abs));
    for (let path = 0; path < own.pathCount; path++) {
      if (own.kinds[path] < SHELL) continue;
      for (let i = own.start(path); i < own.ends[path] - 1; i++) this.edges.push(2 * i);
    }
    this.tree = new Flatbush(this.edges.length);
    for (const at of this.edges) {
      this.tree.add(...this.boxOf(xy[at], xy[at + 1], xy[at + 2], xy[at + 3]));
    }
    this.tree.finish();
    this.spans = this.scan(own);
  }

  /** The length of the lines and rings that is inside or on the border. */
  lengthOf(flat: FlatGeometry): number {
    let length = 0;
    for (let path = 0; path < flat.pathCount; path++) {
      forEachSegment(flat, path, (ax, ay, bx, by) => (length += this.lengthOfEdge(ax, ay, bx, by)));
    }
    return length;
  }

  /** The share of the area that any of some polygons covers. */
  coverBy(flat: FlatGeometry): number {
    let [covered, all] = [0, 0];
    this.scan(flat).forEach((theirs, line) => {
      let first = 0;
      for (const [from, to] of this.spans[line]) {
        all += to - from;
        while (first < theirs.length && theirs[first][1] <= from) first++;
        for (let i = first; i < theirs.length && theirs[i][0] < to; i++) {
          covered += Math.min(to, theirs[i][1]) - Math.max(from, theirs[i][0]);
        }
      }
    });
    return all > 0 ? covered / all : 0;
  }

  /** Cuts an edge wherever the border meets its line, and asks of each piece's middle. */
  private lengthOfEdge(ax: number, ay: number, bx: number, by: number): number {
    const { box, edges, tolerance } = this;
    const { xy } = this.own;
    const [x0, y0, x1, y1] = this.boxOf(ax, ay, bx, by);
    const [dx, dy] = [bx - ax, by - ay];
    const length = Math.sqrt(dx * dx + dy * dy);
    if (length === 0 || x0 > box[2] || y0 > box[3] || x1 < box[0] || y1 < box[1]) return 0;
    const side = (at: number): number => ((xy[at + 1] - ay) * dx - (xy[at] - ax) * dy) / length;
    const along = (at: number): number => ((xy[at] - ax) * dx + (xy[at + 1] - ay) * dy) / length;
    const cuts = [length];
    for (const item of this.tree.search(x0, y0, x1, y1)) {
      const at = edges[item];
      const [from, to] = [side(at), side(at + 2)];
      if (Math.abs(from) <= tolerance) cuts.push(along(at));
      else if (from * to < 0) cuts.push((along(at + 2) * from - along(at) * to) / (from - to));
    }
    let [inside, last] = [0, 0];
    for (const cut of cuts.sort((a, b) => a - b)) {
      if (cut <= last || cut > length) continue;
      const t = (last + cut) / 2 / length;
      if (this.holds(ax + t * dx, ay + t * dy)) inside += cut - last;
      last = cut;
    }
    return inside;
  }

  private holds(x: number, y: number): boolean {
    const { xy } = this.own;
    let isInside = false;
    for (const item of this.tree.search(x, y, Infinity, y)) {
      const at = this.edges[item];
      const [ax, ay, bx, by] = [xy[at], xy[at + 1], xy[at + 2], xy[at + 3]];
      if (squareToSegment(x, y, ax, ay, bx, by) <= this.tolerance ** 2) return true;
      if (crossesRay(x, y, ax, ay, bx, by)) isInside = !isInside;
    }
    return isInside;
  }

  private boxOf(ax: number, ay: number, bx: number, by: number): Region {
    const { tolerance } = this;
    const [x0, y0] = [Math.min(ax, bx) - tolerance, Math.min(ay, by) - tolerance];
    return [x0, y0, Math.max(ax, bx) + tolerance, Math.max(ay, by) + tolerance];
  }

  /** By scanline, the spans of the polygons' union, from left to right. */
  private scan({ xy, kinds, ends, pathCount }: FlatGeometry): Span[][] {
    const [bottom, step] = [this.box[1], (this.box[3] - this.box[1]) / SCANLINES];
    const spans = Array.from({ length: SCANLINES }, (): Span[] => []);
    const crossings = new Map<number, number[]>();
    for (let path = 0, start = 0; path < pathCount; start = ends[path++]) {
      for (let i = 2 * start + 2; kinds[path] >= SHELL && i < 2 * ends[path]; i += 2) {
        // Line k is at height k here.
        const [a, b] = [(xy[i - 1] - bottom) / step - 0.5, (xy[i + 1] - bottom) / step - 0.5];
        const end = Math.min(SCANLINES, Math.max(a, b));
        for (let line = Math.max(0, Math.ceil(Math.min(a, b))); line < end; line++) {
          const x = xy[i - 2] + ((line - a) / (b - a)) * (xy[i] - xy[i - 2]);
          if (!crossings.get(line)?.push(x)) crossings.set(line, [x]);
        }
      }
      if (path + 1 < pathCount && kinds[path + 1] === HOLE) continue;
      for (const [line, xs] of crossings) {
        xs.sort((a, b) => a - b);
        for (let i = 1; i < xs.length; i += 2) spans[line].push([xs[i - 1], xs[i]]);
      }
      crossings.clear();
    }
    return spans.map(merge);
  }
}

function merge(spans: Span[]): Span[] {
  const merged: Span[] = [];
  for (const span of spans.sort(([a], [b]) => a - b)) {
    const last = merged.at(-1);
    if (last && span[0] <= last[1]) last[1] = Math.max(last[1], span[1]);
    else merged.push(span);
  }
  return merged;
}
