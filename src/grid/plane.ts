import type { FlatGeometry } from '../geometry/flat.js';
import type { Point, Region } from '../geometry/region.js';
import type { Transform } from '../geometry/rows.js';
import type { PlaneConfig } from '../options/plane.js';
import { Pose } from './pose.js';
import { Projection } from './projection.js';

/** The flat space in which distances are measured, and the way there from a user's coordinates. */
export class Plane {
  /** The window. For a region in degrees, the box around its projection, in metres from its centre. */
  readonly bounds: Region;
  /** What takes a geometry to the plane. */
  readonly transforms: Transform[] = [];
  private readonly projection?: Projection;

  constructor({ region, extent, lonLat, frame, align }: PlaneConfig) {
    const projection = lonLat && !extent ? Projection.ofRegion(region) : undefined;
    this.projection = projection;
    this.bounds = projection?.bounds ?? region;
    if (frame === 'region') {
      if (projection) this.transforms.push((flat) => projection.project(flat));
      return;
    }
    const framing = { window: this.bounds, fits: frame === 'shape', align: align ?? false };
    if (lonLat) this.transforms.push((flat) => Projection.ofGeometry(flat).project(flat));
    this.transforms.push((flat: FlatGeometry) =>
      flat.vertexCount === 0 ? flat : new Pose(flat, framing).move(flat),
    );
  }

  toPlane(point: Point): Point {
    return this.projection?.forward(point) ?? point;
  }

  fromPlane(point: Point): Point {
    return this.projection?.inverse(point) ?? point;
  }
}
