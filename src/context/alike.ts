// Two shapes are alike if they have the same points and edges, each within a tolerance. As for equal
// shapes, order and direction do not matter. Nor does an edge so short that rounding could close it.
import Flatbush from 'flatbush';
import { SHELL } from '../geometry/flat.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { wrap } from '../geometry/region.js';
import type { Point } from '../geometry/region.js';
import { forEachEdge } from './equal.js';

/** Up to this many edges, looking at all is quicker than an index. */
const FEW = 32;

/** `tolerance` is along x and along y. */
export function areAlike(
  a: FlatGeometry,
  b: FlatGeometry,
  tolerance: Point,
  lonLat: boolean,
): boolean {
  return isWithin(a, b, tolerance, lonLat) && isWithin(b, a, tolerance, lonLat);
}

/** An x to index by. A longitude loses its sign, so that there is no jump at the antimeridian. */
export function foldedX(x: number, lonLat: boolean): number {
  return lonLat ? Math.abs(wrap(x)) : x;
}

/** Whether each edge of a has its like in b. */
function isWithin(a: FlatGeometry, b: FlatGeometry, [dx, dy]: Point, lonLat: boolean): boolean {
  const edges: [from: number, to: number, isRing: boolean][] = [];
  forEachEdge(b, (from, to, kind) =>
    edges.push([from, to, kind >= SHELL], [to, from, kind >= SHELL]),
  );
  const tree = edges.length > FEW ? new Flatbush(edges.length) : null;
  for (const [from] of tree ? edges : []) tree?.add(foldedX(b.xy[from], lonLat), b.xy[from + 1]);
  tree?.finish();
  const isNear = (i: number, j: number): boolean => {
    const across = a.xy[i] - b.xy[j];
    return (
      Math.abs(lonLat ? wrap(across) : across) <= dx && Math.abs(a.xy[i + 1] - b.xy[j + 1]) <= dy
    );
  };
  let allFound = true;
  forEachEdge(a, (start, end, kind) => {
    if (!allFound) return;
    const [x, y] = [foldedX(a.xy[start], lonLat), a.xy[start + 1]];
    const near = tree?.search(x - 2 * dx, y - 2 * dy, x + 2 * dx, y + 2 * dy).map((i) => edges[i]);
    allFound = (near ?? edges).some(
      ([from, to, isRing]) =>
        isNear(start, from) && (isNear(end, from) || (isNear(end, to) && isRing === kind >= SHELL)),
    );
  });
  return allFound;
}
