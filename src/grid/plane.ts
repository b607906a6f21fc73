import type { FlatGeometry } from '../geometry/flat.js';
import type { Transform } from '../geometry/rows.js';
import type { PlaneConfig } from '../options/plane.js';
import { Projection } from './projection.js';
import type { Point, Region } from '../geometry/region.js';

/** The flat space in which distances are measured, and the way there from a user's coordinates. */
export class Plane {
  /** The region. With `lonLat`, the box around its projection, in metres from its centre. */
  readonly bounds: Region;
  /** What takes a geometry to the plane. */
  readonly transforms: Transform[] = [];
  private readonly projection?: Projection;

  constructor({ region, lonLat, frame }: PlaneConfig) {
    const projection = (this.projection = lonLat ? Projection.ofRegion(region) : undefined);
    const bounds = (this.bounds = projection?.bounds ?? region);
    if (projection) {
      this.transforms.push((flat) =>
        (frame === 'shape' ? Projection.ofGeometry(flat) : projection).project(flat),
      );
    }
    if (frame === 'shape') this.transforms.push((flat) => fit(flat, bounds));
  }

  toPlane(point: Point): Point {
    return this.projection?.forward(point) ?? point;
  }

  fromPlane(point: Point): Point {
    return this.projection?.inverse(point) ?? point;
  }
}

/** Centres a geometry's bounding box in the region, and makes it as large as fits. */
function fit(flat: FlatGeometry, region: Region): FlatGeometry {
  const box = flat.bounds();
  const size = (bounds: Region, axis: number): number => bounds[axis + 2] - bounds[axis];
  const shrink = Math.max(size(box, 0) / size(region, 0), size(box, 1) / size(region, 1)) || 1;
  for (const axis of [0, 1]) {
    // Counting from the corner puts the sides that fit exactly on the region's edges.
    const start = region[axis] + (size(region, axis) - size(box, axis) / shrink) / 2;
    for (let i = axis; i < 2 * flat.vertexCount; i += 2) {
      flat.xy[i] = start + (flat.xy[i] - box[axis]) / shrink;
    }
  }
  return flat;
}
