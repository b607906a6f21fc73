import type { Point, Region } from '../geometry/region.js';
import type { Transform } from '../geometry/rows.js';
import type { PlaneConfig } from '../options/plane.js';
import { placer } from './placer.js';
import { Projection, checkLonLat } from './projection.js';

/** The flat space in which distances are measured, and the way there from a user's coordinates. */
export class Plane {
  /** The window. For a region in degrees, the box around its projection, in metres from its centre. */
  readonly bounds: Region;
  /** What takes a geometry to the plane. */
  readonly transforms: Transform[] = [];
  /** These throw what the transforms would, and change nothing. */
  readonly checks: Transform[];
  private readonly projection?: Projection;

  constructor({ region, extent, lonLat, frame, align }: PlaneConfig) {
    const projection = lonLat && !extent ? Projection.ofRegion(region) : undefined;
    this.projection = projection;
    this.checks = lonLat ? [checkLonLat] : [];
    this.bounds = projection?.bounds ?? region;
    if (frame === 'region') {
      if (projection) this.transforms.push((flat) => projection.project(flat));
      return;
    }
    const framing = { window: this.bounds, fits: frame === 'shape', align: align ?? false };
    const place = placer(lonLat, framing);
    this.transforms.push((flat, whole) => {
      if (flat.vertexCount === 0) return flat;
      const { pose, projected } = place(flat, whole);
      return pose.move(projected);
    });
  }

  toPlane(point: Point): Point {
    return this.projection?.forward(point) ?? point;
  }

  fromPlane(point: Point): Point {
    return this.projection?.inverse(point) ?? point;
  }
}
