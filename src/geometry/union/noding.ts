import { GeometryError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { FlatGeometry } from '../flat.js';
import { endOfPolygon } from './tree.js';
import type { PolygonTree } from './tree.js';

/** Polygons whose edges meet only at their ends. */
export interface Noded {
  flat: FlatGeometry;
  /** By vertex: a number below `nodeCount`, which is the same for vertices at one place. */
  nodes: number[];
  nodeCount: number;
  /** False if something moved far enough to make new contacts, so that another pass is needed. */
  settled: boolean;
}

/**
 * Splits edges where they cross or where a vertex is within the tolerance of one, and merges the
 * vertices that are within twice that. The tree's margin is at least the tolerance.
 */
export class Noder {
  private readonly xy: Float64Array;
  /** The vertices are points, and crossings are numbered after them. */
  private readonly vertexCount: number;
  private readonly crossings: number[] = [];
  /** By point: an earlier one that it has merged with, or itself. */
  private readonly merged: number[] = [];
  /** By edge: the place in `cuts` of its last cut, plus one. A cut is a point and a link like that. */
  private readonly lastCuts: Int32Array;
  private readonly cuts: number[] = [];
  private readonly square: number;
  private settled = true;
  /** The least squared sine of any crossing. Rounding moves a shallow crossing far along its edges. */
  private shallowest = 1;

  constructor(
    private readonly tree: PolygonTree,
    tolerance: number,
  ) {
    ({ xy: this.xy, vertexCount: this.vertexCount } = tree.flat);
    this.square = tolerance * tolerance;
    this.lastCuts = new Int32Array(this.vertexCount);
    for (let i = 0; i < this.vertexCount; i++) this.merged.push(i);
  }

  /** `shells` are those of the tree. */
  run(shells: readonly number[]): Noded {
    const { flat } = this.tree;
    const paths: number[] = [];
    for (const shell of shells) {
      for (let path = shell, end = endOfPolygon(flat, shell); path < end; path++) paths.push(path);
    }
    for (const path of paths) this.merge(flat.start(path), flat.ends[path] - 1);
    this.tree.eachLeafPair((a, b) => this.meetLeaves(a, b));

    const points: number[] = [];
    const ends = paths.map((path) => {
      for (let edge = flat.start(path); edge < flat.ends[path]; edge++) {
        points.push(edge);
        if (this.lastCuts[edge]) this.listCuts(edge, points);
      }
      return points.length;
    });
    const noded = new FlatGeometry(Infinity);
    const xy = noded.reserve(points.length);
    const nodes: number[] = [];
    for (let i = 0, ring = 0; ring < paths.length; ring++) {
      for (let last = -1, end = ends[ring], start = nodes.length; i < end; i++) {
        const node = this.find(points[i]);
        // A ring that has shrunk to a point keeps an edge of no length.
        if (node === last && (i + 1 < end || nodes.length > start + 1)) continue;
        xy[2 * nodes.length] = this.coordinate(node, 0);
        xy[2 * nodes.length + 1] = this.coordinate(node, 1);
        nodes.push((last = node));
      }
      noded.vertexCount = nodes.length;
      noded.endPath(flat.kinds[paths[ring]]);
    }
    return { flat: noded, nodes, nodeCount: this.merged.length, settled: this.settled };
  }

  private meetLeaves(a: number, b: number): boolean {
    const { xy, square } = this;
    const { links } = this.tree;
    const end = links[4 * b + 2];
    for (let e = links[4 * a + 1]; e < links[4 * a + 2]; e++) {
      const ax = xy[2 * e];
      const ay = xy[2 * e + 1];
      const ex = xy[2 * e + 2] - ax;
      const ey = xy[2 * e + 3] - ay;
      // Sides are distances from the edge's line, times its length.
      const limit = square * (ex * ex + ey * ey);
      let f = a === b ? e + 1 : links[4 * b + 1];
      let from = ex * (xy[2 * f + 1] - ay) - ey * (xy[2 * f] - ax);
      for (; f < end; f++) {
        const to = ex * (xy[2 * f + 3] - ay) - ey * (xy[2 * f + 2] - ax);
        if (from * to <= 0 || from * from <= limit || to * to <= limit) {
          this.meet(e, f, from, to, limit);
        }
        from = to;
      }
    }
    return false;
  }

  /** Every vertex starts an edge, so the far ends are left to other pairs. */
  private meet(e: number, f: number, from: number, to: number, limit: number): void {
    const { xy } = this;
    const cx = xy[2 * f];
    const cy = xy[2 * f + 1];
    const fx = xy[2 * f + 2] - cx;
    const fy = xy[2 * f + 3] - cy;
    const limitF = this.square * (fx * fx + fy * fy);
    const start = fx * (xy[2 * e + 1] - cy) - fy * (xy[2 * e] - cx);
    const touchesE = from * from <= limit;
    const touchesF = start * start <= limitF;
    if (touchesE && f !== e + 1) this.touch(e, f, from);
    if (touchesF && e !== f + 1) this.touch(f, e, start);
    if (touchesE || touchesF || to * to <= limit) return;
    const end = fx * (xy[2 * e + 3] - cy) - fy * (xy[2 * e + 2] - cx);
    if (start < 0 === end < 0 || from < 0 === to < 0 || end * end <= limitF) return;

    const turn = (from - to) * this.square;
    if (turn * turn < this.shallowest * limit * limitF) {
      this.shallowest = (turn * turn) / (limit * limitF);
    }
    const t = from / (from - to);
    const point = this.merged.length;
    this.merged.push(point);
    this.crossings.push(cx + t * fx, cy + t * fy);
    this.cut(e, point);
    this.cut(f, point);
  }

  /** For a vertex that is near an edge's line. */
  private touch(edge: number, vertex: number, side: number): void {
    const { xy } = this;
    const dx = xy[2 * vertex] - xy[2 * edge];
    const dy = xy[2 * vertex + 1] - xy[2 * edge + 1];
    const ux = xy[2 * vertex] - xy[2 * edge + 2];
    const uy = xy[2 * vertex + 1] - xy[2 * edge + 3];
    const toStart = dx * dx + dy * dy;
    const toEnd = ux * ux + uy * uy;
    if (toStart <= 4 * this.square || toEnd <= 4 * this.square) {
      this.merge(vertex, toStart <= toEnd ? edge : edge + 1);
      if (toStart > 0 && toEnd > 0) this.settled = false;
    } else if (dx * ux + dy * uy < 0) {
      this.cut(edge, vertex);
      if (side !== 0) this.settled = false;
    }
  }

  private cut(edge: number, point: number): void {
    if (this.cuts.length > 2 * LIMITS.verticesPerGeometry) {
      const reason = `its polygons' edges cut each other more than ${LIMITS.verticesPerGeometry} times`;
      throw new GeometryError('TOO_MANY_VERTICES', reason);
    }
    this.lastCuts[edge] = this.cuts.push(point, this.lastCuts[edge]) - 1;
  }

  /** Appends an edge's cuts in order, and merges those that are at one place. */
  private listCuts(edge: number, points: number[]): void {
    const { cuts, xy } = this;
    let link = this.lastCuts[edge];
    if (cuts[link] === 0) return void points.push(cuts[link - 1]);
    const list: number[] = [];
    for (; link; link = cuts[link]) list.push(cuts[link - 1]);
    const ex = xy[2 * edge + 2] - xy[2 * edge];
    const ey = xy[2 * edge + 3] - xy[2 * edge + 1];
    const gap = (a: number, b: number, axis: number): number =>
      this.coordinate(a, axis) - this.coordinate(b, axis);
    const compare = (a: number, b: number): number => gap(a, b, 0) * ex + gap(a, b, 1) * ey;
    if (list.length > 2) list.sort(compare);
    else if (compare(list[0], list[1]) > 0) list.reverse();
    for (let i = 0, last = edge; i < list.length; last = list[i++]) {
      const square = gap(list[i], last, 0) ** 2 + gap(list[i], last, 1) ** 2;
      if (square <= 4 * this.square) this.merge(list[i], last);
      else if (square * this.shallowest <= this.square) this.settled = false;
      points.push(list[i]);
    }
  }

  private coordinate(point: number, axis: number): number {
    const crossing = point - this.vertexCount;
    return crossing < 0 ? this.xy[2 * point + axis] : this.crossings[2 * crossing + axis];
  }

  private merge(a: number, b: number): void {
    const p = this.find(a);
    const q = this.find(b);
    if (p < q) this.merged[q] = p;
    else this.merged[p] = q;
  }

  private find(point: number): number {
    const { merged } = this;
    while (merged[point] !== point) point = merged[point] = merged[merged[point]];
    return point;
  }
}
