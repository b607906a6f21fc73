// The part of the plane in which an edge can matter to a window.
//
// If an edge outside the window is nearest to a point inside, it is also nearest to the place where
// the way between them leaves the window. So only the rim need be asked. Let q be any point of the
// shape, and a and b the ends of a piece of the rim. The places that are nearer to q than to some
// other point form a half-plane, so an edge that is further than q from both a and b is further from
// the whole piece. The zone is thus the window, and a disc about each end of a piece.
import { POINTS, SHELL } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { squareToSegment } from '../geometry/segments.js';
import type { Pose } from '../projection/pose.js';
import type { Cover } from './finder.js';
import { Nearest } from './nearest.js';

/** Where values are read: within `halfX` and `halfY` of a centre, at any angle if it `turns`. */
export interface Field {
  x: number;
  y: number;
  halfX: number;
  halfY: number;
  turns: boolean;
  /** Anything further than this from the field can be left out. */
  reach: number;
}

/** More than samples lose when they are rounded to float32 and turned. */
const SLACK = 1e-5;

export class Zone {
  /** The radius of the field, about its centre. */
  readonly radius: number;
  /** The window is the box of these half sides, grown by `rounding`. */
  private readonly halfX: number;
  private readonly halfY: number;
  private readonly rounding: number;
  /** The ends of the rim's pieces, with the first again at the end, and their discs' radii squared. */
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  private readonly squares: Float64Array;
  /** Their distances from the centre. */
  private readonly outs: Float64Array;
  /** Further than this from both ends of a piece is out of reach of all of it. */
  private readonly widest: number;
  private readonly cover: Cover;
  private readonly nearest = new Nearest();

  /** `pieces` is a multiple of 4. More make the zone smaller, and slower to find. */
  constructor(
    private readonly field: Field,
    private readonly pieces: number,
  ) {
    const { x, y, turns, reach } = field;
    const slack = SLACK * Math.hypot(field.halfX, field.halfY);
    const [halfX, halfY] = [field.halfX + slack, field.halfY + slack];
    this.radius = Math.hypot(halfX, halfY) / (turns ? Math.cos(Math.PI / pieces) : 1);
    [this.halfX, this.halfY, this.rounding] = turns ? [0, 0, this.radius] : [halfX, halfY, 0];
    const rim = Array.from({ length: pieces + 1 }, (_, i) => {
      const angle = (2 * Math.PI * i) / pieces;
      if (turns) return [this.radius * Math.cos(angle), this.radius * Math.sin(angle)];
      const side = Math.floor((4 * i) / pieces);
      const t = 2 * ((4 * i) / pieces - side) - 1;
      return [halfX * [t, 1, -t, -1][side % 4], halfY * [-1, t, 1, -t][side % 4]];
    });
    this.xs = Float64Array.from(rim, (point) => x + point[0]);
    this.ys = Float64Array.from(rim, (point) => y + point[1]);
    this.outs = Float64Array.from(rim, (point) => Math.hypot(...point));
    this.cover = { box: [0, 0, 0, 0], discs: new Float64Array(3 + 3 * pieces) };
    this.squares = new Float64Array(pieces + 1);
    const half = (turns ? Math.PI * this.radius : 4 * Math.max(halfX, halfY)) / pieces;
    this.widest = reach > 0 ? reach * reach + half * half : 0;
  }

  /**
   * Sizes the discs for a geometry, and gives the radius about the centre that holds them all. Depth
   * is measured to rings alone, so with `signed` a line inside a polygon must not shrink a disc.
   */
  fit(flat: FlatGeometry, signed: boolean): number {
    const { xs, ys } = this;
    const nearest = this.nearest.load(flat);
    const least = signed && this.meetsRing(flat) ? SHELL : POINTS;
    for (let i = 0; i < this.pieces; i++) {
      nearest.find(least, (xs[i] + xs[i + 1]) / 2, (ys[i] + ys[i + 1]) / 2);
      this.fitPiece(i, nearest.x, nearest.y);
    }
    return this.closeRim();
  }

  /** The same for a few points of a geometry. */
  fitPoints({ xy, vertexCount }: FlatGeometry): number {
    const { xs, ys } = this;
    for (let i = 0; i < this.pieces; i++) {
      const x = (xs[i] + xs[i + 1]) / 2;
      const y = (ys[i] + ys[i + 1]) / 2;
      let best = Infinity;
      let found = -1;
      for (let at = 0; at < 2 * vertexCount; at += 2) {
        const square = (xy[at] - x) * (xy[at] - x) + (xy[at + 1] - y) * (xy[at + 1] - y);
        if (square < best) {
          best = square;
          found = at;
        }
      }
      if (found < 0) this.fitPiece(i, Infinity, Infinity);
      else this.fitPiece(i, xy[found], xy[found + 1]);
    }
    return this.closeRim();
  }

  /** The zone in the plane that a pose takes to the window. It holds until the next call. */
  coverBefore(pose: Pose): Cover {
    const { xs, ys, squares, field, cover } = this;
    const { box, discs } = cover;
    const { cos, sin, centre } = pose;
    discs[0] = box[0] = box[2] = centre[0];
    discs[1] = box[1] = box[3] = centre[1];
    discs[2] = this.radius;
    for (let i = 0, at = 3; i < this.pieces; i++, at += 3) {
      const x = (discs[at] = centre[0] + (xs[i] - field.x) * cos - (ys[i] - field.y) * sin);
      const y = (discs[at + 1] = centre[1] + (xs[i] - field.x) * sin + (ys[i] - field.y) * cos);
      const radius = (discs[at + 2] = Math.sqrt(squares[i]));
      box[0] = Math.min(box[0], x - radius);
      box[1] = Math.min(box[1], y - radius);
      box[2] = Math.max(box[2], x + radius);
      box[3] = Math.max(box[3], y + radius);
    }
    return cover;
  }

  windowMeets(x0: number, y0: number, x1: number, y1: number): boolean {
    const { x, y } = this.field;
    const dx = Math.max(0, x0 - x - this.halfX, x - this.halfX - x1);
    const dy = Math.max(0, y0 - y - this.halfY, y - this.halfY - y1);
    return dx * dx + dy * dy <= this.rounding * this.rounding;
  }

  meetsBox(x0: number, y0: number, x1: number, y1: number): boolean {
    if (this.windowMeets(x0, y0, x1, y1)) return true;
    const { xs, ys, squares } = this;
    for (let i = 0; i < this.pieces; i++) {
      const dx = Math.max(0, x0 - xs[i], xs[i] - x1);
      const dy = Math.max(0, y0 - ys[i], ys[i] - y1);
      if (dx * dx + dy * dy <= squares[i]) return true;
    }
    return false;
  }

  meetsEdge(ax: number, ay: number, bx: number, by: number): boolean {
    if (this.windowMeets(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by))) {
      return true;
    }
    const { xs, ys, squares } = this;
    for (let i = 0; i < this.pieces; i++) {
      if (squareToSegment(xs[i], ys[i], ax, ay, bx, by) <= squares[i]) return true;
    }
    return false;
  }

  /** Sizes the discs at both ends of a piece for a point of the shape, or else for the reach. */
  private fitPiece(i: number, x: number, y: number): void {
    const { xs, ys, squares, widest } = this;
    let a = (1 + SLACK) * ((xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y));
    let b = (1 + SLACK) * ((xs[i + 1] - x) * (xs[i + 1] - x) + (ys[i + 1] - y) * (ys[i + 1] - y));
    if (a > widest || b > widest) a = b = widest;
    squares[i] = i > 0 ? Math.max(squares[i], a) : a;
    squares[i + 1] = b;
  }

  /** Gives the radius about the centre that holds all the discs. */
  private closeRim(): number {
    const { outs, squares, pieces } = this;
    squares[0] = Math.max(squares[0], squares[pieces]);
    let radius = this.radius;
    for (let i = 0; i < pieces; i++) radius = Math.max(radius, outs[i] + Math.sqrt(squares[i]));
    return radius;
  }

  private meetsRing(flat: FlatGeometry): boolean {
    for (let path = 0; path < flat.pathCount; path++) {
      if (flat.kinds[path] !== SHELL) continue;
      if (this.windowMeets(...flat.bounds(flat.start(path), flat.ends[path]))) return true;
    }
    return false;
  }
}
