import { POINTS } from './flat.js';
import type { FlatGeometry } from './flat.js';
import { combine, distanceBetween, vectorAt, withLength } from './space.js';
import { EARTH_RADIUS } from './sphere.js';
import type { Vector } from './space.js';

/**
 * The mean place of a shape's lines and rings, or of its vertices if they have no length, in the space
 * of space.ts. It is NaN for an empty shape.
 */
export function centreOf(flat: FlatGeometry, lonLat: boolean): Vector {
  if (flat.vertexCount === 0) return [NaN, NaN, NaN];
  const first = vectorAt(flat.xy, 0, lonLat);
  if (flat.vertexCount === 1) return first;
  let ofVertices: Vector = [0, 0, 0];
  let ofEdges: Vector = [0, 0, 0];
  let length = 0;
  for (let path = 0; path < flat.pathCount; path++) {
    let last: Vector | null = null;
    for (let i = flat.start(path); i < flat.ends[path]; i++) {
      const vertex = vectorAt(flat.xy, i, lonLat);
      ofVertices = combine(1, ofVertices, 1 / flat.vertexCount, vertex);
      if (last && flat.kinds[path] !== POINTS) {
        const chord = distanceBetween(last, vertex, false);
        const middle = combine(0.5, last, 0.5, vertex);
        // The integral along an arc is its chord times its middle.
        ofEdges = combine(1, ofEdges, chord, lonLat ? withLength(middle, EARTH_RADIUS) : middle);
        length += chord;
      }
      last = vertex;
    }
  }
  const [x, y, z] = ofEdges;
  const mean: Vector = length > 0 ? [x / length, y / length, z / length] : ofVertices;
  return lonLat ? withLength(mean, EARTH_RADIUS) : mean;
}
