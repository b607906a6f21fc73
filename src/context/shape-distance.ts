import { squareBetween, squareBetweenEdges } from '../geometry/arcs.js';
import { LEAF, squareBetweenBoxes } from '../geometry/box-tree.js';
import { STARTS_PATH } from './edge-trees.js';
import type { EdgeTrees } from './edge-trees.js';
import { holds } from './inside.js';

/** Measures from the one shape of `own` to those of `others`, by descending both trees together. */
export class ShapeDistance {
  private shape = 0;
  private limit = Infinity;
  private best = Infinity;
  /** The box of an own edge, then those of the edges in a leaf of the other shape. */
  private readonly boxes = new Float64Array(6 * (1 + LEAF));

  constructor(
    private readonly own: EdgeTrees,
    private readonly others: EdgeTrees,
  ) {}

  /** The squared distance, which on the sphere is a chord's. If that is above `limit`, any number that is. */
  squareTo(shape: number, limit: number): number {
    const { own, others } = this;
    if (holdsPart(own, 0, others, shape) || holdsPart(others, shape, own, 0)) return 0;
    this.shape = shape;
    this.limit = limit;
    this.best = Infinity;
    const { firstEdges } = others;
    this.descend(1, 0, own.firstEdges[1], 1, firstEdges[shape], firstEdges[shape + 1]);
    return this.best;
  }

  /** Each side is a node, and its edges from a start up to an end. */
  private descend(a: number, a0: number, a1: number, b: number, b0: number, b1: number): void {
    if (!this.isWorthwhile(this.squareBetween(a, b))) return;
    if (a1 - a0 <= LEAF && b1 - b0 <= LEAF) return this.compare(a0, a1, b0, b1);
    if (a1 - a0 > b1 - b0) {
      const middle = (a0 + a1) >> 1;
      const isLeftNearer = this.squareBetween(2 * a, b) <= this.squareBetween(2 * a + 1, b);
      if (isLeftNearer) this.descend(2 * a, a0, middle, b, b0, b1);
      this.descend(2 * a + 1, middle, a1, b, b0, b1);
      if (!isLeftNearer) this.descend(2 * a, a0, middle, b, b0, b1);
    } else {
      const middle = (b0 + b1) >> 1;
      const isLeftNearer = this.squareBetween(a, 2 * b) <= this.squareBetween(a, 2 * b + 1);
      if (isLeftNearer) this.descend(a, a0, a1, 2 * b, b0, middle);
      this.descend(a, a0, a1, 2 * b + 1, middle, b1);
      if (!isLeftNearer) this.descend(a, a0, a1, 2 * b, b0, middle);
    }
  }

  private compare(a0: number, a1: number, b0: number, b1: number): void {
    const { own, others, boxes } = this;
    // The nearest pair of vertices is quick to find, and rules out most pairs of edges.
    for (let i = a0; i < a1; i++) {
      for (let j = b0; j < b1; j++) {
        const square = squareBetween(own.edges, 6 * i, others.edges, 6 * j);
        if (square < this.limit) this.limit = square;
      }
    }
    for (let j = b0; j < b1; j++) others.writeBox(j, boxes, 6 * (1 + j - b0));
    for (let i = a0; i < a1; i++) {
      own.writeBox(i, boxes, 0);
      for (let j = b0; j < b1; j++) {
        const apart = squareBetweenBoxes(boxes, 0, boxes, 6 * (1 + j - b0));
        if (!this.isWorthwhile(apart)) continue;
        const meet = apart === 0;
        const square = squareBetweenEdges(own.edges, 6 * i, others.edges, 6 * j, own.lonLat, meet);
        const touches = meet && square <= (own.slackOf(i) + others.slackOf(j)) ** 2;
        this.best = touches ? 0 : Math.min(this.best, square);
      }
    }
  }

  private squareBetween(a: number, b: number): number {
    const { own, others } = this;
    return squareBetweenBoxes(
      own.boxes,
      own.boxAt(0, a),
      others.boxes,
      others.boxAt(this.shape, b),
    );
  }

  private isWorthwhile(square: number): boolean {
    return square < this.best && square <= this.limit;
  }
}

/** Whether a polygon of one shape holds the start of a path of another. Other overlaps cross an edge. */
function holdsPart(outer: EdgeTrees, shape: number, inner: EdgeTrees, part: number): boolean {
  if (!outer.hasArea[shape]) return false;
  const { boxes } = outer;
  const { edges, flags } = inner;
  const box = outer.boxAt(shape, 1);
  return inner.someNear(part, boxes, box, 0, (edge) => {
    if (!(flags[edge] & STARTS_PATH)) return false;
    for (let axis = 0; axis < 3; axis++) {
      const value = edges[6 * edge + axis];
      if (value < boxes[box + axis] || value > boxes[box + axis + 3]) return false;
    }
    return holds(outer, shape, edges, 6 * edge);
  });
}
