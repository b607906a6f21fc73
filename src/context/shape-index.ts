import { OptionError, show } from '../errors.js';
import { BoxTree, squareAcrossBoxes, squareBetweenBoxes } from '../geometry/box-tree.js';
import type { FlatGeometry } from '../geometry/flat.js';
import type { ShapeList } from '../geometry/shape-list.js';
import { arcOfChord, chordOfArc } from '../geometry/space.js';
import { EdgeTrees } from './edge-trees.js';
import { ShapeDistance } from './shape-distance.js';

export { centreOf } from '../geometry/centre.js';
export { continuation } from './continuation.js';

export interface NearestOptions {
  /** Says whether a shape may be given. It must not search the same index. */
  accept?: (i: number) => boolean;
  /** Leaves out the shapes that are nearer than this. */
  beyond?: number;
}

/** The first `count` of each array. It all holds until the next search. */
export interface NearestShapes {
  count: number;
  indices: Int32Array;
  distances: Float64Array;
}

/** A squared distance this close to that of `beyond`, as a share, may round to either side of it. */
const DOUBT = 1e-12;
const stop = (): boolean => true;

/** Finds the nearest shapes by the distance between whole geometries, in the plane or on the sphere. */
export class ShapeIndex {
  private readonly shapes: EdgeTrees;
  private readonly query: EdgeTrees;
  private readonly distance: ShapeDistance;
  private readonly tree: BoxTree;
  /** For each shape that is not empty, in the tree's order: its number, and its box or its one point. */
  private readonly numbers: Int32Array;
  private readonly items: Float64Array;
  private readonly arePoints: boolean;
  /** By node: the least number under it, with which ties are pruned. */
  private readonly least: Int32Array;
  /** The nodes that are still to be searched, and the squared distances to their boxes. */
  private readonly stack = new Int32Array(64);
  private readonly stackSquares = new Float64Array(64);
  /** During a search its distances are squared, and on the sphere they are those of chords. */
  private readonly found: NearestShapes = {
    count: 0,
    indices: new Int32Array(0),
    distances: new Float64Array(0),
  };

  /** The state of a search. A shape must come before the worst to be kept. */
  private k = 0;
  private worstSquare = Infinity;
  private worstNumber = 0;
  private beyond = 0;
  private beyondSquare = 0;
  private accept: NearestOptions['accept'];

  constructor(
    shapes: ShapeList,
    private readonly lonLat: boolean,
  ) {
    this.shapes = new EdgeTrees(shapes.count, lonLat);
    this.query = new EdgeTrees(1, lonLat);
    this.distance = new ShapeDistance(this.query, this.shapes);
    const kept = new Int32Array(shapes.count);
    let count = 0;
    this.arePoints = true;
    for (let i = 0; i < shapes.count; i++) {
      const flat = shapes.get(i);
      this.shapes.add(flat);
      if (flat.vertexCount > 0) kept[count++] = i;
      if (flat.vertexCount > 1) this.arePoints = false;
    }
    const stride = this.arePoints ? 3 : 6;
    this.items = new Float64Array(stride * count);
    this.gather(kept.subarray(0, count), stride);
    this.tree = new BoxTree(this.items, count, stride);
    this.numbers = this.tree.order.map((i) => kept[i]);
    this.gather(this.numbers, stride);
    this.least = leastUnder(this.tree, this.numbers);
  }

  /** The `k` nearest, by distance and then by number. An empty shape is near to nothing. */
  nearest(flat: FlatGeometry, k: number, options?: NearestOptions): NearestShapes {
    const { found } = this;
    const beyond = options?.beyond ?? 0;
    if (!(Number.isInteger(k) && k >= 0 && beyond >= 0)) {
      const message = `A search needs a whole k and a beyond of 0 or more, got ${show(k)} and ${show(beyond)}`;
      throw new OptionError('INVALID_ARGUMENT', message);
    }
    this.k = Math.min(k, this.numbers.length);
    if (this.k > found.indices.length) {
      found.indices = new Int32Array(this.k);
      found.distances = new Float64Array(this.k);
    }
    found.count = 0;
    if (this.k === 0 || flat.vertexCount === 0) return found;
    this.worstSquare = Infinity;
    this.accept = options?.accept;
    this.beyond = beyond;
    this.beyondSquare = (this.lonLat ? chordOfArc(beyond) : beyond) ** 2;
    this.query.clear().add(flat);
    this.search(flat.vertexCount === 1);
    this.finish();
    return found;
  }

  private gather(numbers: Int32Array, stride: number): void {
    const { shapes, items } = this;
    numbers.forEach((shape, i) => {
      const at = shapes.boxAt(shape, 1);
      for (let j = 0; j < stride; j++) items[stride * i + j] = shapes.boxes[at + j];
    });
  }

  /** Depth first, and the nearer child first. */
  private search(isPoint: boolean): void {
    const { tree, least, stack, stackSquares, query } = this;
    const { boxes, firstLeaf } = tree;
    const own = query.boxes;
    const tooNear = this.beyondSquare * (1 - DOUBT);
    // Most of the box of a long line is far from it.
    const isSparse = !query.hasArea[0] && query.firstEdges[1] > 64;
    stack[0] = 1;
    stackSquares[0] = 0;
    for (let top = 1; top > 0;) {
      const node = stack[--top];
      if (!this.beatsWorst(stackSquares[top], least[node])) continue;
      if (tooNear > 0 && squareAcrossBoxes(own, 0, boxes, 6 * node) < tooNear) continue;
      if (isSparse && !query.someNear(0, boxes, 6 * node, this.worstSquare, stop)) continue;
      if (node >= firstLeaf) {
        if (isPoint && this.arePoints) this.scanPoints(node);
        else this.scanShapes(node);
        continue;
      }
      const left = squareBetweenBoxes(own, 0, boxes, 12 * node);
      const right = squareBetweenBoxes(own, 0, boxes, 12 * node + 6);
      const isLeftFirst = left < right || (left === right && least[2 * node] < least[2 * node + 1]);
      stack[top] = isLeftFirst ? 2 * node + 1 : 2 * node;
      stackSquares[top++] = isLeftFirst ? right : left;
      stack[top] = isLeftFirst ? 2 * node : 2 * node + 1;
      stackSquares[top++] = isLeftFirst ? left : right;
    }
  }

  private scanPoints(leaf: number): void {
    const { items, numbers, accept } = this;
    const own = this.query.boxes;
    for (let i = this.tree.starts[leaf], end = this.tree.ends[leaf]; i < end; i++) {
      const dx = items[3 * i] - own[0];
      const dy = items[3 * i + 1] - own[1];
      const dz = items[3 * i + 2] - own[2];
      const square = dx * dx + dy * dy + dz * dz;
      if (!this.beatsWorst(square, numbers[i]) || this.isTooNear(square)) continue;
      if (!accept || accept(numbers[i])) this.keep(square, numbers[i]);
    }
  }

  private scanShapes(leaf: number): void {
    const { shapes, items, numbers, accept, arePoints } = this;
    const own = this.query.boxes;
    const boxes = arePoints ? shapes.boxes : items;
    for (let i = this.tree.starts[leaf], end = this.tree.ends[leaf]; i < end; i++) {
      const shape = numbers[i];
      const at = arePoints ? shapes.boxAt(shape, 1) : 6 * i;
      if (!this.beatsWorst(squareBetweenBoxes(own, 0, boxes, at), shape)) continue;
      if (accept && !accept(shape)) continue;
      const square = this.distance.squareTo(shape, this.worstSquare);
      if (this.beatsWorst(square, shape) && !this.isTooNear(square)) this.keep(square, shape);
    }
  }

  private beatsWorst(square: number, shape: number): boolean {
    return square < this.worstSquare || (square === this.worstSquare && shape < this.worstNumber);
  }

  private isTooNear(square: number): boolean {
    return square < this.beyondSquare * (1 + DOUBT) && this.distanceOf(square) < this.beyond;
  }

  /** For the usual k, insertion is quicker than a heap, and leaves nothing to sort. */
  private keep(square: number, shape: number): void {
    const { found, k } = this;
    const { indices, distances } = found;
    let at = found.count < k ? found.count++ : k - 1;
    for (; at > 0; at--) {
      const before = distances[at - 1];
      if (before < square || (before === square && indices[at - 1] < shape)) break;
      distances[at] = before;
      indices[at] = indices[at - 1];
    }
    distances[at] = square;
    indices[at] = shape;
    if (found.count < k) return;
    this.worstSquare = distances[k - 1];
    this.worstNumber = indices[k - 1];
  }

  private finish(): void {
    const { count, indices, distances } = this.found;
    for (let i = 0; i < count; i++) {
      const shape = indices[i];
      const distance = (distances[i] = this.distanceOf(distances[i]));
      // Squares that differ can round to one distance.
      let at = i;
      for (; at > 0 && distances[at - 1] === distance && indices[at - 1] > shape; at--) {
        indices[at] = indices[at - 1];
      }
      indices[at] = shape;
    }
  }

  private distanceOf(square: number): number {
    return this.lonLat ? arcOfChord(Math.sqrt(square)) : Math.sqrt(square);
  }
}

function leastUnder({ firstLeaf, starts, ends }: BoxTree, numbers: Int32Array): Int32Array {
  const least = new Int32Array(2 * firstLeaf).fill(2 ** 31 - 1);
  for (let node = 2 * firstLeaf - 1; node > 0; node--) {
    for (let i = starts[node]; node >= firstLeaf && i < ends[node]; i++) {
      least[node] = Math.min(least[node], numbers[i]);
    }
    least[node >> 1] = Math.min(least[node >> 1], least[node]);
  }
  return least;
}
