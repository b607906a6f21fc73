import { LINE, POINTS, SHELL } from '../flat.js';
import type { FlatGeometry } from '../flat.js';
import type { Noded } from './noding.js';
import { BOTH } from './tree.js';
import type { PolygonTree } from './tree.js';

// What an edge is, by how many of its sides are inside the union.
const LOOSE = 1;
const BOUNDARY = 2;
const SEAM = 3;

/**
 * The distinct edges of noded polygons, as a graph, and which of them bound the union. Edge i has
 * the halves 2i + 2 and 2i + 3, which leave its two ends, so that 0 can stand for none.
 */
export class Outline {
  /** By node: the first half that leaves it. */
  private readonly firsts: Int32Array;
  /** By half: the next that leaves the same node, and the vertex at which it arrives. */
  private readonly nexts: Int32Array;
  private readonly tips: Int32Array;
  /** By half / 2. */
  private readonly states: Int32Array;
  private halves = 2;

  /** The tree is of all the noded polygons. */
  constructor(
    private readonly noded: Noded,
    tree: PolygonTree,
  ) {
    const { flat, nodes, nodeCount } = noded;
    // One buffer is made much more quickly than five.
    const most = flat.vertexCount + 1;
    const all = new Int32Array(6 * most + nodeCount);
    const edges = all.subarray(0, most);
    this.states = all.subarray(most, 2 * most);
    this.nexts = all.subarray(2 * most, 4 * most);
    this.tips = all.subarray(4 * most, 6 * most);
    this.firsts = all.subarray(6 * most);
    const { firsts, nexts, states } = this;
    for (let path = 0, start = 0; path < flat.pathCount; start = flat.ends[path++]) {
      for (let i = start, end = flat.ends[path] - 1; i < end; i++) edges[i] = this.link(i) >> 1;
    }

    // Between forks, edges have the same faces beside them, so one test serves them all.
    for (let i = 0, state = 0; i < flat.vertexCount; i++) {
      if (edges[i] === 0) state = 0;
      else if (states[edges[i]]) state = states[edges[i]];
      else {
        if (state === 0 || nexts[nexts[firsts[nodes[i]]]] !== 0) {
          const sides = tree.sides(tree.root, i);
          state = sides === 0 ? LOOSE : sides === BOTH ? SEAM : BOUNDARY;
        }
        states[edges[i]] = state;
      }
    }
  }

  /** Whether an even number of the boundary's edges meet at every node, as they must. */
  isClosed(): boolean {
    const { nodes, nodeCount } = this.noded;
    const odd = new Uint8Array(nodeCount);
    for (let half = 2; half < this.halves; half++) {
      if (this.states[half >> 1] === BOUNDARY) odd[nodes[this.tips[half]]] ^= 1;
    }
    return !odd.includes(1);
  }

  /** Adds what has no area and lies outside the union, such as a spike. */
  addLoose(lines: FlatGeometry): void {
    const { flat } = this.noded;
    for (let half = 2; half < this.halves; half += 2) {
      if (this.states[half >> 1] !== LOOSE) continue;
      this.addVertex(lines, this.tips[half + 1]);
      this.addVertex(lines, this.tips[half]);
      lines.endPath(LINE);
    }
    for (let path = 0, start = 0; path < flat.pathCount; start = flat.ends[path++]) {
      if (flat.ends[path] - start > 2) continue;
      this.addVertex(lines, start);
      lines.endPath(POINTS);
    }
  }

  /**
   * Adds one ring for each connected piece of the boundary, by Hierholzer's walk, which uses up the
   * graph. A ring may touch itself, and even-odd filling does not mind which way it then goes on.
   */
  addRings(rings: FlatGeometry): void {
    const { firsts, nexts, tips, states } = this;
    const { nodes } = this.noded;
    const trail: number[] = [];
    for (let first = 2; first < this.halves; first += 2) {
      if (states[first >> 1] !== BOUNDARY) continue;
      for (trail.push(tips[first + 1]); trail.length > 0;) {
        const node = nodes[trail[trail.length - 1]];
        let half = firsts[node];
        while (half && states[half >> 1] !== BOUNDARY) half = nexts[half];
        firsts[node] = half;
        states[half >> 1] = SEAM;
        if (half) trail.push(tips[half]);
        else this.addVertex(rings, trail.pop() as number);
      }
      rings.endPath(SHELL);
    }
  }

  /** Gives a half of the edge from a vertex to the next, which is added if it is new. */
  private link(vertex: number): number {
    const { firsts, nexts, tips } = this;
    const { nodes } = this.noded;
    const from = nodes[vertex];
    const to = nodes[vertex + 1];
    if (from === to) return 0;
    // Both ends are searched in step, so the one with fewer edges sets the cost.
    for (let a = firsts[from], b = firsts[to]; a && b; a = nexts[a], b = nexts[b]) {
      if (nodes[tips[a]] === to) return a;
      if (nodes[tips[b]] === from) return b;
    }
    const half = this.halves;
    this.halves += 2;
    tips[half] = vertex + 1;
    tips[half + 1] = vertex;
    nexts[half] = firsts[from];
    nexts[half + 1] = firsts[to];
    firsts[from] = half;
    firsts[to] = half + 1;
    return half;
  }

  private addVertex(target: FlatGeometry, vertex: number): void {
    const { xy } = this.noded.flat;
    target.add(xy[2 * vertex], xy[2 * vertex + 1]);
  }
}
