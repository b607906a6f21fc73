import { orient2d } from 'robust-predicates';
import { HOLE } from '../flat.js';
import type { FlatGeometry } from '../flat.js';

// What a node stands for. A leaf's two links are its first edge and the one after its last, and an
// edge has the index of its first vertex. The links of the others are nodes.
const LEAF = 0;
/** Two stretches of one ring. */
const STRETCH = 1;
/** A shell, and its holes. */
const HOLED = 2;
/** Two groups of polygons, or of holes. */
const GROUP = 3;
const LEAF_EDGES = 4;

/** What `sides` gives for a place that is inside on both sides. */
export const BOTH = 3;

const PROBE = new Float64Array(6);

/** A tree of boxes over polygons, then over their rings, then over ever shorter stretches of those. */
export class PolygonTree {
  readonly root: number;
  /** The node of each polygon. */
  readonly polygons: number[];
  /** The polygons, with near ones together. */
  readonly order: number[];
  /** By node: x0, y0, x1, y1, widened by the margin. */
  readonly boxes: Float64Array;
  /** By node: what it is, its two links, and the polygon that it is the whole of, or -1. */
  readonly links: Int32Array;

  private readonly xy: Float64Array;
  /** By stretch or leaf: the y of its first and of its last vertex. */
  private readonly heights: Float64Array;
  private count = 0;
  /** The edge that `sides` is asked about, and its middle. */
  private readonly probe = PROBE;
  /** The polygon that last held both sides of an edge. It often holds the next edge too. */
  private holder = -1;

  /**
   * `shells` are the first paths of the polygons to take. There is at least one. A rough tree has one
   * leaf for each ring, and serves only to find which polygons are near each other.
   */
  constructor(
    readonly flat: FlatGeometry,
    shells: readonly number[],
    private readonly margin: number,
    private readonly isRough: boolean = false,
  ) {
    this.xy = flat.xy;
    let most = 0;
    for (const shell of shells) {
      const end = endOfPolygon(flat, shell);
      most += 4 * (end - shell) + (isRough ? 0 : (flat.ends[end - 1] - flat.start(shell)) >> 1);
    }
    this.boxes = new Float64Array(new ArrayBuffer(64 * most), 0, 4 * most);
    this.heights = new Float64Array(this.boxes.buffer, 32 * most, 2 * most);
    this.links = new Int32Array(this.boxes.buffer, 48 * most);
    this.polygons = shells.map((shell, i) => {
      const node = this.addPolygon(shell);
      this.links[4 * node + 3] = i;
      return node;
    });
    const nodes = [...this.polygons];
    this.root = this.addGroup(nodes, 0, shells.length);
    this.order = nodes.map((node) => this.links[4 * node + 3]);
  }

  /** Visits the pairs of polygons whose boxes overlap, until `visit` returns true. */
  somePolygons(visit: (a: number, b: number) => boolean): boolean {
    return this.within(this.root, 3, (a, b) => visit(this.links[4 * a + 3], this.links[4 * b + 3]));
  }

  /** Visits the pairs of leaves whose boxes overlap, and each leaf with itself. */
  eachLeafPair(visit: (a: number, b: number) => boolean): void {
    this.within(this.root, 0, visit);
  }

  /** The same for the leaves of one node with those of another, until `visit` returns true. */
  someLeaves(a: number, b: number, visit: (a: number, b: number) => boolean): boolean {
    return this.between(a, b, 0, visit);
  }

  /** Visits the polygons whose boxes hold a vertex. */
  eachAround(vertex: number, visit: (polygon: number) => void, node: number = this.root): void {
    const { boxes, links, xy } = this;
    const at = 4 * node;
    const x = xy[2 * vertex];
    const y = xy[2 * vertex + 1];
    if (x < boxes[at] || x > boxes[at + 2] || y < boxes[at + 1] || y > boxes[at + 3]) return;
    if (links[at + 3] >= 0) return visit(links[at + 3]);
    this.eachAround(vertex, visit, links[at + 1]);
    this.eachAround(vertex, visit, links[at + 2]);
  }

  /**
   * A bit for each side of an edge's middle that is inside a node's polygons. No other edge may pass
   * through there, but for those with the same ends.
   */
  sides(node: number, edge: number): number {
    const { probe, xy } = this;
    for (let i = 0; i < 4; i++) probe[i] = xy[2 * edge + i];
    probe[4] = (probe[0] + probe[2]) / 2;
    probe[5] = (probe[1] + probe[3]) / 2;
    const mayRepeat = node === this.root && this.holder >= 0;
    return mayRepeat && this.cover(this.holder) === BOTH ? BOTH : this.cover(node);
  }

  private cover(node: number): number {
    const { boxes, links, probe } = this;
    const at = 4 * node;
    const x = probe[4];
    const y = probe[5];
    if (x < boxes[at] || x > boxes[at + 2] || y < boxes[at + 1] || y > boxes[at + 3]) return 0;
    let sides = links[at] <= STRETCH ? this.cross(node) : this.cover(links[at + 1]);
    if (links[at] === GROUP) return sides === BOTH ? BOTH : sides | this.cover(links[at + 2]);
    if (links[at] === HOLED && sides) sides &= ~this.cover(links[at + 2]);
    if (sides === BOTH && links[at + 3] >= 0) this.holder = node;
    return sides;
  }

  /** An edge across the ray to the right turns both sides, and a copy of the probe turns one. */
  private cross(node: number): number {
    const { boxes, links, probe, xy } = this;
    const at = 4 * node;
    const x = probe[4];
    const y = probe[5];
    if (x > boxes[at + 2] || y < boxes[at + 1] || y > boxes[at + 3]) return 0;
    // A stretch that is all to the right crosses an odd number of times if its ends lie either side.
    if (x < boxes[at])
      return this.heights[2 * node] > y === this.heights[2 * node + 1] > y ? 0 : BOTH;
    if (links[at] === STRETCH) return this.cross(links[at + 1]) ^ this.cross(links[at + 2]);
    let sides = 0;
    for (let i = 2 * links[at + 1], end = 2 * links[at + 2]; i < end; i += 2) {
      const ax = xy[i];
      const ay = xy[i + 1];
      const bx = xy[i + 2];
      const by = xy[i + 3];
      if (
        (ax === probe[0] && ay === probe[1] && bx === probe[2] && by === probe[3]) ||
        (bx === probe[0] && by === probe[1] && ax === probe[2] && ay === probe[3])
      ) {
        sides ^= 1;
      } else if (ay > y !== by > y && orient2d(ax, ay, bx, by, x, y) < 0 === by > y) sides ^= BOTH;
    }
    return sides;
  }

  /** `stop` is the field of the links that tells where to go no deeper: 0 for leaves, 3 for polygons. */
  private within(node: number, stop: number, visit: (a: number, b: number) => boolean): boolean {
    if (this.isLast(node, stop)) return stop === 0 && visit(node, node);
    const a = this.links[4 * node + 1];
    const b = this.links[4 * node + 2];
    return (
      this.within(a, stop, visit) || this.within(b, stop, visit) || this.between(a, b, stop, visit)
    );
  }

  private between(
    a: number,
    b: number,
    stop: number,
    visit: (a: number, b: number) => boolean,
  ): boolean {
    const { boxes, links } = this;
    const i = 4 * a;
    const j = 4 * b;
    if (boxes[i] > boxes[j + 2] || boxes[j] > boxes[i + 2]) return false;
    if (boxes[i + 1] > boxes[j + 3] || boxes[j + 1] > boxes[i + 3]) return false;
    const keepsA = this.isLast(a, stop);
    const keepsB = this.isLast(b, stop);
    if (keepsA && keepsB) return visit(a, b);
    const opensA = keepsB || (!keepsA && this.sizeOf(a) > this.sizeOf(b));
    const opened = opensA ? i : j;
    const other = opensA ? b : a;
    return (
      this.between(links[opened + 1], other, stop, visit) ||
      this.between(links[opened + 2], other, stop, visit)
    );
  }

  private isLast(node: number, stop: number): boolean {
    return stop === 0 ? this.links[4 * node] === LEAF : this.links[4 * node + 3] >= 0;
  }

  /** The width plus the height of a node's box. */
  sizeOf(node: number): number {
    const { boxes } = this;
    return boxes[4 * node + 2] - boxes[4 * node] + boxes[4 * node + 3] - boxes[4 * node + 1];
  }

  private addPolygon(shell: number): number {
    const { flat } = this;
    const node = this.addStretch(flat.start(shell), flat.ends[shell] - 1);
    const end = endOfPolygon(flat, shell);
    if (end === shell + 1) return node;
    const holes: number[] = [];
    for (let path = shell + 1; path < end; path++) {
      holes.push(this.addStretch(flat.start(path), flat.ends[path] - 1));
    }
    return this.join(HOLED, node, this.addGroup(holes, 0, holes.length));
  }

  private addStretch(first: number, end: number): number {
    const middle = first + LEAF_EDGES * ((end - first + 2 * LEAF_EDGES - 1) >> 3);
    const node =
      end - first > LEAF_EDGES && !this.isRough
        ? this.join(STRETCH, this.addStretch(first, middle), this.addStretch(middle, end))
        : this.addLeaf(first, end);
    this.heights[2 * node] = this.xy[2 * first + 1];
    this.heights[2 * node + 1] = this.xy[2 * end + 1];
    return node;
  }

  private addLeaf(first: number, end: number): number {
    const { boxes, xy, margin } = this;
    let x0 = xy[2 * end];
    let y0 = xy[2 * end + 1];
    let x1 = x0;
    let y1 = y0;
    for (let i = 2 * first; i < 2 * end; i += 2) {
      if (xy[i] < x0) x0 = xy[i];
      if (xy[i] > x1) x1 = xy[i];
      if (xy[i + 1] < y0) y0 = xy[i + 1];
      if (xy[i + 1] > y1) y1 = xy[i + 1];
    }
    const at = 4 * this.count;
    boxes[at] = x0 - margin;
    boxes[at + 1] = y0 - margin;
    boxes[at + 2] = x1 + margin;
    boxes[at + 3] = y1 + margin;
    return this.add(LEAF, first, end);
  }

  /** Parts the nodes at the middle of their centres, along the axis on which those spread more. */
  private addGroup(nodes: number[], first: number, end: number): number {
    if (end - first === 1) return nodes[first];
    const { boxes } = this;
    let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let i = first; i < end; i++) {
      const x = boxes[4 * nodes[i]] + boxes[4 * nodes[i] + 2];
      const y = boxes[4 * nodes[i] + 1] + boxes[4 * nodes[i] + 3];
      if (x < x0) x0 = x;
      if (x > x1) x1 = x;
      if (y < y0) y0 = y;
      if (y > y1) y1 = y;
    }
    const axis = x1 - x0 >= y1 - y0 ? 0 : 1;
    const middle = axis ? (y0 + y1) / 2 : (x0 + x1) / 2;
    let cut = first;
    for (let i = first; i < end; i++) {
      const node = nodes[i];
      if (boxes[4 * node + axis] + boxes[4 * node + axis + 2] >= middle) continue;
      nodes[i] = nodes[cut];
      nodes[cut++] = node;
    }
    // A lopsided cut moves to the middle, which bounds the depth.
    if (64 * Math.min(cut - first, end - cut) < end - first) cut = (first + end) >> 1;
    return this.join(GROUP, this.addGroup(nodes, first, cut), this.addGroup(nodes, cut, end));
  }

  private join(kind: number, a: number, b: number): number {
    const { boxes } = this;
    const at = 4 * this.count;
    boxes[at] = Math.min(boxes[4 * a], boxes[4 * b]);
    boxes[at + 1] = Math.min(boxes[4 * a + 1], boxes[4 * b + 1]);
    boxes[at + 2] = Math.max(boxes[4 * a + 2], boxes[4 * b + 2]);
    boxes[at + 3] = Math.max(boxes[4 * a + 3], boxes[4 * b + 3]);
    return this.add(kind, a, b);
  }

  private add(kind: number, a: number, b: number): number {
    const { links } = this;
    const at = 4 * this.count;
    links[at] = kind;
    links[at + 1] = a;
    links[at + 2] = b;
    links[at + 3] = -1;
    return this.count++;
  }
}

/** The path after the last hole of a shell. */
export function endOfPolygon(flat: FlatGeometry, shell: number): number {
  let end = shell + 1;
  while (end < flat.pathCount && flat.kinds[end] === HOLE) end++;
  return end;
}
