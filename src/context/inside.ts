// Whether a point is in a polygon, by counting the edges between it and a place whose side is known.
// In the plane that place is far to the right. On the sphere it is a landmark.
import { crossesRay } from '../geometry/segments.js';
import { combine, cross, dot, perpendicular } from '../geometry/space.js';
import { EARTH_RADIUS } from '../geometry/sphere.js';
import { vectorIn, withLength } from '../geometry/space.js';
import type { Vector } from '../geometry/space.js';

/** What is needed of `EdgeTrees`. */
interface Rings {
  lonLat: boolean;
  edges: Float64Array;
  polygons: Int32Array;
  boxes: Float64Array;
  aroundLandmark: Map<number, number[]>;
  some(shape: number, passes: (boxAt: number) => boolean, visit: (edge: number) => void): boolean;
}

/** A direction on which no edge is likely to lie, as one might on a pole. */
const LANDMARK = withLength([-0.437_120_933_1, -0.519_846_271_7, -0.733_918_405_3], 1);

/** The polygons whose rings were crossed an odd number of times. */
const odd = new Set<number>();

/** Whether the smaller side of a ring, which is the edges from `first` up to `end`, holds the landmark. */
export function holdsLandmark(edges: Float64Array, first: number, end: number): boolean {
  // Triangles from its antipode add up to the side that does not hold it.
  const apex = withLength(LANDMARK, -EARTH_RADIUS);
  let area = 0;
  for (let at = 6 * first; at < 6 * end; at += 6) {
    const a = vectorIn(edges, at);
    const b = vectorIn(edges, at + 3);
    const volume = dot(apex, cross(a, b)) / EARTH_RADIUS;
    area += 2 * Math.atan2(volume, EARTH_RADIUS ** 2 + dot(a, b) + dot(a, apex) + dot(b, apex));
  }
  return Math.abs(area) > 2 * Math.PI;
}

/** Whether any polygon of a shape holds the point at `point[at]`. On an edge, either may be said. */
export function holds(rings: Rings, shape: number, point: Float64Array, at: number): boolean {
  if (odd.size > 0) odd.clear();
  if (rings.lonLat) crossToLandmark(rings, shape, vectorIn(point, at));
  else crossToRight(rings, shape, point[at], point[at + 1]);
  return odd.size > 0;
}

function crossToRight(rings: Rings, shape: number, x: number, y: number): void {
  const { edges, boxes, polygons } = rings;
  rings.some(
    shape,
    (at) => boxes[at + 1] <= y && boxes[at + 4] >= y && boxes[at + 3] >= x,
    (edge) => {
      const at = 6 * edge;
      if (crossesRay(x, y, edges[at], edges[at + 1], edges[at + 3], edges[at + 4])) {
        toggle(polygons[edge]);
      }
    },
  );
}

function crossToLandmark(rings: Rings, shape: number, point: Vector): void {
  const { edges, boxes, polygons } = rings;
  rings.aroundLandmark.get(shape)?.forEach(toggle);
  const across = cross(point, LANDMARK);
  const normal = dot(across, across) > 0 ? withLength(across, 1) : perpendicular(point);
  const [onward, past] = [cross(normal, point), cross(normal, LANDMARK)];
  const meetsCircle = (at: number): boolean => {
    let middle = 0;
    // A millimetre allows for rounding.
    let reach = 1e-3;
    for (let axis = 0; axis < 3; axis++) {
      middle += normal[axis] * (boxes[at + axis] + boxes[at + axis + 3]);
      reach += Math.abs(normal[axis]) * (boxes[at + axis + 3] - boxes[at + axis]);
    }
    return Math.abs(middle) <= reach;
  };
  rings.some(shape, meetsCircle, (edge) => {
    const a = vectorIn(edges, 6 * edge);
    const b = vectorIn(edges, 6 * edge + 3);
    const from = dot(normal, a);
    const to = dot(normal, b);
    if (from > 0 === to > 0) return;
    const crossing = combine(Math.abs(to), a, Math.abs(from), b);
    if (dot(onward, crossing) > 0 && dot(past, crossing) < 0) toggle(polygons[edge]);
  });
}

function toggle(polygon: number): void {
  if (polygon >= 0 && !odd.delete(polygon)) odd.add(polygon);
}
