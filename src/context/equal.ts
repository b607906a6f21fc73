// Two shapes are equal if they have the same points and edges. So it does not matter where a ring
// starts or which way it runs, which formats change, nor in what order the parts come.
import { POINTS, SHELL } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

export function hashShape(flat: FlatGeometry): number {
  const { xy } = flat;
  let sum = 0;
  forEachEdge(flat, (a, b) => {
    sum = (sum + mix(xy[a], mix(xy[a + 1], 1)) + mix(xy[b], mix(xy[b + 1], 1))) | 0;
  });
  return sum;
}

export function isSameShape(a: FlatGeometry, b: FlatGeometry): boolean {
  return isCopy(a, b) || listEdges(a) === listEdges(b);
}

function isCopy(a: FlatGeometry, b: FlatGeometry): boolean {
  if (a.pathCount !== b.pathCount) return false;
  for (let i = 0; i < a.pathCount; i++) {
    if (a.ends[i] !== b.ends[i] || a.kinds[i] !== b.kinds[i]) return false;
  }
  for (let i = 0; i < 2 * a.vertexCount; i++) if (a.xy[i] !== b.xy[i]) return false;
  return true;
}

function listEdges(flat: FlatGeometry): string {
  const { xy } = flat;
  const edges: string[] = [];
  forEachEdge(flat, (a, b, kind) => {
    edges.push(`${kind >= SHELL} ${[`${xy[a]} ${xy[a + 1]}`, `${xy[b]} ${xy[b + 1]}`].sort()}`);
  });
  return edges.sort().join();
}

/** Gives the places in `xy` of each edge's ends. A point is an edge, and a repeated vertex is not. */
export function forEachEdge(
  { xy, kinds, ends, pathCount }: FlatGeometry,
  visit: (a: number, b: number, kind: number) => void,
): void {
  for (let path = 0, start = 0; path < pathCount; start = ends[path++]) {
    const kind = kinds[path];
    let isPoint = kind !== POINTS;
    for (let i = 2 * start; i < 2 * ends[path]; i += 2) {
      if (kind === POINTS) visit(i, i, kind);
      else if (i > 2 * start && (xy[i] !== xy[i - 2] || xy[i + 1] !== xy[i - 1])) {
        visit(i - 2, i, kind);
        isPoint = false;
      }
    }
    if (isPoint) visit(2 * start, 2 * start, kind);
  }
}

function mix(value: number, seed: number): number {
  // Adding 0 makes -0 into 0.
  float[0] = value + 0;
  const hash = Math.imul(seed ^ words[0], 0x85ebca6b);
  return Math.imul(hash ^ (hash >>> 15) ^ words[1], 0xc2b2ae35);
}
