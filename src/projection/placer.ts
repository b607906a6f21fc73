import type { FlatGeometry } from '../geometry/flat.js';
import { Pose } from './pose.js';
import type { Framing } from './pose.js';
import { Projection } from './projection.js';

/** A shape in its own plane, and the way from there to its window. */
export interface Placed {
  projected: FlatGeometry;
  projection: Projection | null;
  pose: Pose;
}

/** Gives the function that finds the frame of a shape that is not empty, or of its whole set. */
export function placer(
  lonLat: boolean,
  framing: Framing,
): (flat: FlatGeometry, whole?: FlatGeometry) => Placed {
  const place = (flat: FlatGeometry): Placed => {
    const projection = lonLat ? Projection.ofGeometry(flat) : null;
    const projected = projection?.project(flat) ?? flat;
    return { projected, projection, pose: new Pose(projected, framing) };
  };
  const sets = new WeakMap<FlatGeometry, Placed>();
  return (flat, whole) => {
    if (!whole?.vertexCount) return place(flat);
    if (!sets.has(whole)) sets.set(whole, place(whole));
    const { projection, pose } = sets.get(whole) as Placed;
    return { projected: projection?.project(flat) ?? flat, projection, pose };
  };
}
