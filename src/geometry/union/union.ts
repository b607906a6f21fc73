// The boundary of polygons' union: the edges, cut where they meet, that are inside on one side only.
import { FlatGeometry, HOLE, SHELL } from '../flat.js';
import type { PathKind } from '../flat.js';
import { Noder } from './noding.js';
import { Outline } from './outline.js';
import { PolygonTree, endOfPolygon } from './tree.js';

/** With more overlapping pairs than this for each polygon, halves are united first. */
const CROWDED = 4;
/** The tolerance grows at each pass after the second, which shakes loose a knot of near contacts. */
const PASSES = 8;

/**
 * Appends the union of the polygons that start at `shells` to `target`, and their parts without
 * area to `loose`. Gaps within the tolerance close.
 */
export function unite(
  flat: FlatGeometry,
  shells: readonly number[],
  tolerance: number,
  target: FlatGeometry,
  loose: FlatGeometry,
  tree?: PolygonTree,
): void {
  const rough = tree ?? new PolygonTree(flat, shells, tolerance, true);
  if (isCrowded(rough, CROWDED)) {
    // Most crossings of a heap are hidden, and this way are never found.
    const halves = new FlatGeometry(Infinity);
    const ordered = rough.order.map((polygon) => shells[polygon]);
    for (const some of [ordered.splice(0, shells.length >> 1), ordered]) {
      const half = new FlatGeometry(Infinity);
      const sizeOf = (shell: number): number =>
        flat.ends[endOfPolygon(flat, shell) - 1] - flat.start(shell);
      half.reserve(some.reduce((sum, shell) => sum + sizeOf(shell), 0));
      for (const shell of some) {
        const end = endOfPolygon(flat, shell);
        for (let path = shell; path < end; path++) copyPath(flat, path, half);
      }
      unite(half, shellsOf(half), tolerance, halves, loose);
    }
    shells = shellsOf(halves);
    if (shells.length === 0) return;
    tree = new PolygonTree(halves, shells, tolerance);
  }

  tree ??= new PolygonTree(flat, shells, tolerance);
  for (let pass = 1; ; pass++) {
    const noded = new Noder(tree, tolerance).run(shells);
    if (pass > 1) tolerance *= 4;
    shells = shellsOf(noded.flat);
    tree = new PolygonTree(noded.flat, shells, tolerance);
    if (!noded.settled && pass < PASSES) continue;
    const outline = new Outline(noded, tree);
    if (!outline.isClosed() && pass < PASSES) continue;
    const rings = new FlatGeometry(Infinity);
    rings.reserve(noded.flat.vertexCount);
    outline.addLoose(loose);
    outline.addRings(rings);
    return nest(rings, target);
  }
}

/** Whether the polygons' boxes overlap in more than `each` pairs for each polygon. */
export function isCrowded(tree: PolygonTree, each: number): boolean {
  const count = tree.polygons.length;
  let left = each * count;
  return count > 2 * each && tree.somePolygons(() => --left < 0);
}

export function shellsOf({ kinds, pathCount }: FlatGeometry): number[] {
  const shells: number[] = [];
  for (let path = 0; path < pathCount; path++) if (kinds[path] === SHELL) shells.push(path);
  return shells;
}

export function copyPath(
  from: FlatGeometry,
  path: number,
  to: FlatGeometry,
  kind: PathKind = from.kinds[path],
): void {
  const start = from.start(path);
  const count = from.ends[path] - start;
  const xy = to.reserve(count);
  for (let i = 0, at = 2 * to.vertexCount; i < 2 * count; i++) xy[at + i] = from.xy[2 * start + i];
  to.vertexCount += count;
  to.endPath(kind);
}

/** Of rings that do not meet, one inside an odd number of others is a hole in the smallest of those. */
function nest(rings: FlatGeometry, target: FlatGeometry): void {
  if (rings.pathCount < 2) return rings.pathCount ? copyPath(rings, 0, target) : undefined;
  const all = shellsOf(rings);
  const tree = new PolygonTree(rings, all, 0);
  const sizeOf = (ring: number): number => tree.sizeOf(tree.polygons[ring]);
  const holes = all.map((): number[] => []);
  const shells = all.filter((ring) => {
    let isShell = true;
    let parent = -1;
    tree.eachAround(rings.start(ring), (other) => {
      if (other === ring || !tree.sides(tree.polygons[other], rings.start(ring))) return;
      isShell = !isShell;
      if (parent < 0 || sizeOf(other) < sizeOf(parent)) parent = other;
    });
    if (!isShell) holes[parent].push(ring);
    return isShell;
  });
  for (const shell of shells) {
    copyPath(rings, shell, target);
    for (const hole of holes[shell]) copyPath(rings, hole, target, HOLE);
  }
}
