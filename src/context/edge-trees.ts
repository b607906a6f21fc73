import { LimitError } from '../errors.js';
import { ON_ARC, squareBetween } from '../geometry/arcs.js';
import { BoxTree, LEAF, squareBetweenBoxes } from '../geometry/box-tree.js';
import { LINE, POINTS, SHELL } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { chordOfArc, distanceBetween } from '../geometry/space.js';
import { EARTH_RADIUS } from '../geometry/sphere.js';
import { pointAlong, vectorIn, writeVector } from '../geometry/space.js';
import { LIMITS } from '../limits.js';
import { holds, holdsLandmark } from './inside.js';

/** An edge's flags. */
export const [STARTS_PATH, ENDS_PATH, ON_LINE] = [1, 2, 4];
/** Longer arcs are divided. It is an eighth of a great circle. */
const LONGEST_ARC = (EARTH_RADIUS * Math.PI) / 4;
const LONGEST_SQUARE = chordOfArc(LONGEST_ARC) ** 2;

/**
 * Shapes as edges in the space of geometry/space.ts, each shape under a tree of boxes. A point is an
 * edge of no length. A shape's root is node 1 and holds all its edges. Node n with more than `LEAF`
 * edges gives the first half of them to node 2n, and the rest to node 2n + 1.
 */
export class EdgeTrees {
  /** By edge: the x, y and z of its start, then of its end. */
  edges = new Float64Array(0);
  flags = new Uint8Array(0);
  /** By edge: the number of its polygon within its shape, or -1 if it is not on a ring. */
  polygons = new Int32Array(0);
  /** By node. A root's box holds the inside of its polygons too. */
  boxes = new Float64Array(0);
  /** By shape, with one more at the end: its first edge, and its first node. */
  readonly firstEdges: Int32Array;
  private readonly firstNodes: Int32Array;
  /** By shape. */
  readonly hasArea: Uint8Array;
  /** By shape, on the sphere: those of its polygons that hold the landmark of inside.ts, if any do. */
  readonly aroundLandmark = new Map<number, number[]>();

  private count = 0;
  private edgeCount = 0;
  private readonly edge = new Float64Array(6);

  constructor(
    capacity: number,
    readonly lonLat: boolean,
  ) {
    this.checkSize(capacity);
    this.firstEdges = new Int32Array(capacity + 1);
    this.firstNodes = new Int32Array(capacity + 1);
    this.hasArea = new Uint8Array(capacity);
  }

  clear(): this {
    this.count = this.edgeCount = 0;
    if (this.aroundLandmark.size > 0) this.aroundLandmark.clear();
    return this;
  }

  add(flat: FlatGeometry): void {
    const shape = this.count++;
    this.checkSize(this.edgeCount + flat.vertexCount);
    let polygon = -1;
    for (let path = 0; path < flat.pathCount; path++) {
      const first = this.edgeCount;
      const isRing = flat.kinds[path] >= SHELL;
      if (flat.kinds[path] === SHELL) polygon++;
      this.addPath(flat, path, isRing ? polygon : -1);
      if (isRing && this.lonLat && holdsLandmark(this.edges, first, this.edgeCount)) {
        this.aroundLandmark.set(shape, [...(this.aroundLandmark.get(shape) ?? []), polygon]);
      }
    }
    this.hasArea[shape] = polygon >= 0 ? 1 : 0;
    this.firstEdges[shape + 1] = this.edgeCount;
    this.plant(shape);
    if (this.lonLat && polygon >= 0) this.coverInside(shape);
  }

  /** The place in `boxes` of a node of a shape. */
  boxAt(shape: number, node: number): number {
    return 6 * (this.firstNodes[shape] + node - 1);
  }

  /** Rounding keeps a point on an edge up to this far from it. */
  slackOf(edge: number): number {
    const { edges } = this;
    const at = 6 * edge;
    if (squareBetween(edges, at, edges, at + 3) === 0) return 0;
    if (this.lonLat) return ON_ARC;
    const start = Math.abs(edges[at]) + Math.abs(edges[at + 1]);
    return 2 * Number.EPSILON * (start + Math.abs(edges[at + 3]) + Math.abs(edges[at + 4]));
  }

  writeBox(edge: number, out: Float64Array, to: number): void {
    const { edges } = this;
    const at = 6 * edge;
    // An arc rises above its chord by less than this.
    const rise = this.lonLat ? squareBetween(edges, at, edges, at + 3) / (7 * EARTH_RADIUS) : 0;
    const margin = rise + 2 * this.slackOf(edge);
    for (let axis = 0; axis < 3; axis++) {
      out[to + axis] = Math.min(edges[at + axis], edges[at + axis + 3]) - margin;
      out[to + axis + 3] = Math.max(edges[at + axis], edges[at + axis + 3]) + margin;
    }
  }

  /** Visits a shape's edges under the boxes that pass a test, and says whether a visit gave true. */
  some(
    shape: number,
    passes: (boxAt: number) => boolean,
    visit: (edge: number) => unknown,
    node: number = 1,
    start: number = this.firstEdges[shape],
    end: number = this.firstEdges[shape + 1],
  ): boolean {
    if (!passes(this.boxAt(shape, node))) return false;
    if (end - start <= LEAF) {
      for (let edge = start; edge < end; edge++) if (visit(edge)) return true;
      return false;
    }
    const middle = (start + end) >> 1;
    return (
      this.some(shape, passes, visit, 2 * node, start, middle) ||
      this.some(shape, passes, visit, 2 * node + 1, middle, end)
    );
  }

  /** `some` for the boxes within a squared distance of the box at `other[at]`. */
  someNear(
    shape: number,
    other: Float64Array,
    at: number,
    square: number,
    visit: (edge: number) => unknown,
  ): boolean {
    return this.some(
      shape,
      (box) => squareBetweenBoxes(this.boxes, box, other, at) <= square,
      visit,
    );
  }

  private addPath(flat: FlatGeometry, path: number, polygon: number): void {
    const { edge, lonLat } = this;
    const { xy } = flat;
    const kind = flat.kinds[path];
    const first = this.edgeCount;
    for (let start = flat.start(path), i = start; i < flat.ends[path]; i++) {
      writeVector(xy[2 * i], xy[2 * i + 1], lonLat, edge, 3);
      const square = i === start || kind === POINTS ? 0 : squareBetween(edge, 0, edge, 3);
      if (lonLat && square > LONGEST_SQUARE) this.pushDivided(kind === LINE ? ON_LINE : 0, polygon);
      else if (square > 0) this.push(kind === LINE ? ON_LINE : 0, polygon);
      for (let axis = 0; axis < 3; axis++) edge[axis] = edge[axis + 3];
      if (kind === POINTS) this.push(STARTS_PATH, -1);
    }
    // A path whose vertices are all alike is a point.
    if (this.edgeCount === first) this.push(0, -1);
    this.flags[first] |= STARTS_PATH;
    this.flags[this.edgeCount - 1] |= ENDS_PATH;
  }

  private pushDivided(flags: number, polygon: number): void {
    const { edge } = this;
    const [a, b] = [vectorIn(edge, 0), vectorIn(edge, 3)];
    const count = Math.ceil(distanceBetween(a, b, true) / LONGEST_ARC);
    for (let i = 1; i <= count; i++) {
      edge.set(i < count ? pointAlong(a, b, i / count, true) : b, 3);
      this.push(flags, polygon);
      edge.copyWithin(0, 3);
    }
  }

  private push(flags: number, polygon: number): void {
    const at = this.edgeCount++;
    if (at === this.flags.length) {
      this.checkSize(at + 1);
      const room = Math.max(this.hasArea.length, Math.ceil(1.5 * at), 16);
      this.edges = moved(this.edges, new Float64Array(6 * room));
      this.flags = moved(this.flags, new Uint8Array(room));
      this.polygons = moved(this.polygons, new Int32Array(room));
    }
    for (let i = 0; i < 6; i++) this.edges[6 * at + i] = this.edge[i];
    this.flags[at] = flags;
    this.polygons[at] = polygon;
  }

  /** Builds the tree of the latest shape, and puts its edges in that tree's order. */
  private plant(shape: number): void {
    const first = this.firstEdges[shape];
    const count = this.edgeCount - first;
    if (count <= LEAF) {
      const at = this.reserveNodes(shape, 1);
      const { boxes, edge: box } = this;
      for (let axis = 0; axis < 6; axis++) boxes[at + axis] = axis < 3 ? Infinity : -Infinity;
      for (let i = 0; i < count; i++) {
        this.writeBox(first + i, box, 0);
        for (let axis = 0; axis < 3; axis++) {
          boxes[at + axis] = Math.min(boxes[at + axis], box[axis]);
          boxes[at + axis + 3] = Math.max(boxes[at + axis + 3], box[axis + 3]);
        }
      }
      return;
    }
    const items = new Float64Array(6 * count);
    for (let i = 0; i < count; i++) this.writeBox(first + i, items, 6 * i);
    const { order, boxes, firstLeaf } = new BoxTree(items, count, 6);
    const at = this.reserveNodes(shape, 2 * firstLeaf - 1);
    this.boxes.set(boxes.subarray(6), at);
    const reorder = (array: Float64Array | Int32Array | Uint8Array, width: number): void => {
      for (let i = 0; i < width * count; i++) items[i] = array[width * first + i];
      for (let i = 0; i < count; i++) {
        for (let j = 0; j < width; j++)
          array[width * (first + i) + j] = items[width * order[i] + j];
      }
    };
    reorder(this.edges, 6);
    reorder(this.flags, 1);
    reorder(this.polygons, 1);
  }

  private reserveNodes(shape: number, count: number): number {
    const end = (this.firstNodes[shape + 1] = this.firstNodes[shape] + count);
    if (6 * end > this.boxes.length) {
      const room = Math.max(this.hasArea.length, Math.ceil(1.5 * end));
      this.boxes = moved(this.boxes, new Float64Array(6 * room));
    }
    return this.boxAt(shape, 1);
  }

  /** On the sphere, a polygon leaves the box of its rings only where it holds the end of an axis. */
  private coverInside(shape: number): void {
    const { boxes, edge: end } = this;
    const at = this.boxAt(shape, 1);
    const spansZero = (axis: number): boolean => boxes[at + axis] <= 0 && boxes[at + axis + 3] >= 0;
    for (let side = 0; side < 6; side++) {
      if (!spansZero((side + 1) % 3) || !spansZero((side + 2) % 3)) continue;
      const value = side < 3 ? -EARTH_RADIUS : EARTH_RADIUS;
      end.fill(0)[side % 3] = value;
      if (holds(this, shape, end, 0)) boxes[at + side] = value;
    }
  }

  private checkSize(edges: number): void {
    if (edges <= LIMITS.verticesPerSearch) return;
    const message = `Neighbours can be sought among ${LIMITS.verticesPerSearch} vertices, and the shapes have more. Simplify them, or use fewer`;
    throw new LimitError('MAP_TOO_LARGE', message);
  }
}

function moved<T extends Float64Array | Int32Array | Uint8Array>(from: T, to: T): T {
  to.set(from);
  return to;
}
