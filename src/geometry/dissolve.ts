import { FlatGeometry, LINE, SHELL } from './flat.js';
import { squareBetweenSegments } from './segments.js';
import { PolygonTree, endOfPolygon } from './union/tree.js';
import { copyPath, isCrowded, shellsOf, unite } from './union/union.js';

/** A gap below this share of the coordinates is taken for a rounding error. It is 512 last places. */
export const ROUNDING = 2 ** -43;
/** With more overlapping pairs than this for each polygon, all are taken to meet. */
const CROWDED = 32;

export interface Dissolving {
  /** Keeps the old rings as lines, which count for distance but not for depth. */
  keepsRings?: boolean;
  /** How far vertices may have been moved since they were read. */
  slack?: number;
}

/**
 * Replaces the polygons that overlap or touch with their union, in place, so that depth is measured
 * to the union's boundary and not to a seam inside it. No distance outside changes.
 */
export function dissolve(flat: FlatGeometry, options: Dissolving = {}): FlatGeometry {
  if (flat.pathCount < 2) return flat;
  const shells = shellsOf(flat);
  if (shells.length < 2) return flat;
  const tolerance = Math.max(options.slack ?? 0, ROUNDING * largestOfRings(flat));
  const tree = new PolygonTree(flat, shells, tolerance);
  const meeting = isCrowded(tree, CROWDED) ? shells : findMeeting(tree, shells, tolerance);
  if (meeting.length === 0) return flat;

  const result = new FlatGeometry(Infinity);
  const loose = new FlatGeometry(Infinity);
  unite(flat, meeting, tolerance, result, loose, meeting.length < shells.length ? undefined : tree);
  for (let path = 0, next = 0; path < flat.pathCount;) {
    const meets = path === meeting[next];
    for (const end = meets ? endOfPolygon(flat, meeting[next++]) : path + 1; path < end; path++) {
      if (!meets) copyPath(flat, path, result);
      else if (options.keepsRings) copyPath(flat, path, result, LINE);
    }
  }
  for (let path = 0; path < loose.pathCount; path++) copyPath(loose, path, result);
  return flat.copy(result);
}

function largestOfRings({ xy, kinds, ends, pathCount }: FlatGeometry): number {
  let largest = 0;
  for (let path = 0, start = 0; path < pathCount; start = ends[path++]) {
    if (kinds[path] < SHELL) continue;
    for (let i = 2 * start, end = 2 * ends[path]; i < end; i++) {
      if (Math.abs(xy[i]) > largest) largest = Math.abs(xy[i]);
    }
  }
  return largest;
}

/** The polygons that meet another. Most multipolygons have none. */
function findMeeting(tree: PolygonTree, shells: number[], tolerance: number): number[] {
  const { flat, links, polygons } = tree;
  const { xy } = flat;
  /** Whether two edges are apart along one axis. */
  const areApart = (i: number, j: number): boolean =>
    Math.min(xy[i], xy[i + 2]) - Math.max(xy[j], xy[j + 2]) > tolerance ||
    Math.min(xy[j], xy[j + 2]) - Math.max(xy[i], xy[i + 2]) > tolerance;
  const leavesMeet = (a: number, b: number): boolean => {
    for (let i = 2 * links[4 * a + 1]; i < 2 * links[4 * a + 2]; i += 2) {
      for (let j = 2 * links[4 * b + 1]; j < 2 * links[4 * b + 2]; j += 2) {
        if (areApart(i, j) || areApart(i + 1, j + 1)) continue;
        // prettier-ignore
        const square = squareBetweenSegments(
          xy[i], xy[i + 1], xy[i + 2], xy[i + 3], xy[j], xy[j + 1], xy[j + 2], xy[j + 3],
        );
        if (square <= tolerance * tolerance) return true;
      }
    }
    return false;
  };
  const holds = (a: number, b: number): boolean =>
    tree.sides(polygons[a], flat.start(shells[b])) !== 0;
  const meets = shells.map(() => false);
  tree.somePolygons((a, b) => {
    if (meets[a] && meets[b]) return false;
    if (tree.someLeaves(polygons[a], polygons[b], leavesMeet) || holds(a, b) || holds(b, a)) {
      meets[a] = meets[b] = true;
    }
    return false;
  });
  return shells.filter((_, i) => meets[i]);
}
