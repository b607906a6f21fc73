import { OptionError } from '../errors.js';
import type { FlatGeometry } from '../geometry/flat.js';
import { listGeometries } from '../geometry/read.js';
import type { Geometries } from '../geometry/read.js';
import { METRES_PER_DEGREE, boundsOf, wrap } from '../geometry/region.js';
import type { Region } from '../geometry/region.js';
import { RowReader } from '../geometry/rows.js';
import { Plane } from '../projection/plane.js';
import { Projection, checkLonLat } from '../projection/projection.js';
import { LIMITS } from '../limits.js';
import { resolveBatch } from '../options/batch.js';
import type { EncodeOptions } from '../options/batch.js';
import { checkCount, checkFlag } from '../options/check.js';
import { MAX_LON_LAT_EXTENT, resolvePlane } from '../options/plane.js';
import type { Frame, PlaneOptions } from '../options/plane.js';

export interface AdaptOptions extends EncodeOptions {
  frame?: Frame;
  align?: boolean;
  lonLat?: boolean;
  /** Cells along the window's longer side. The default is 16. */
  steps?: number;
}

/** Options that both kinds of encoder and layer take. */
export interface AdaptedGrid extends PlaneOptions {
  resolution: number;
}

/** A local window holds this share of the shapes that have a size. A few giants would dwarf the rest. */
const HELD = 0.9;
/** What a region gains on each side, as a share of its longer side, for shapes still to come. */
const MARGIN = 0.02;

/** Finds the window and the resolution that suit some geometries, as `adapt` does for Keras layers. */
export function adaptGrid(geometries: Geometries, options: AdaptOptions = {}): AdaptedGrid {
  const { onInvalid } = resolveBatch(options, ['frame', 'align', 'lonLat', 'steps', 'onInvalid']);
  const list = listGeometries(geometries);
  const lonLat = checkFlag('lonLat', options.lonLat);
  const { frame, align } = resolvePlane({ ...options, region: [0, 0, 1, 1] });
  const steps = checkCount('steps', options.steps ?? 16);
  const common = { frame, ...(align && { align }), lonLat };
  if (frame === 'shape') return { ...common, extent: steps, resolution: 1 };

  const { transforms } =
    frame === 'local'
      ? new Plane(resolvePlane({ ...common, extent: 1 }))
      : { transforms: lonLat ? [checkLonLat] : [] };
  const reader = new RowReader(transforms, onInvalid);
  const survey = new Survey(lonLat && frame === 'region');
  const sizes: number[] = [];
  list.forEach((geometry, row) => {
    const flat = reader.read(geometry, row);
    if (flat.vertexCount === 0) return;
    const [x0, y0, x1, y1] = survey.add(flat);
    sizes.push(Math.max(x1 - x0, y1 - y0));
  });
  if (sizes.length === 0) throw noGrid('There is no shape to take a grid from');
  if (frame === 'region') return { ...common, ...gridOver(survey.bounds, lonLat, steps) };
  const extent = extentFor(sizes, lonLat);
  if (!extent) throw noGrid('Every shape is a single point, so none has a size. Give an extent');
  return { ...common, extent, resolution: extent / steps };
}

/** Gathers the box around shapes. In degrees it crosses the antimeridian if it is narrower so. */
export class Survey {
  private readonly plain = boundsOf([]);
  private west = Infinity;
  private east = -Infinity;

  constructor(private readonly lonLat: boolean) {}

  /** Returns the shape's own box. */
  add(flat: FlatGeometry): Region {
    const box = flat.bounds();
    box.forEach((value, i) => (this.plain[i] = Math[i < 2 ? 'min' : 'max'](this.plain[i], value)));
    for (let i = 0; this.lonLat && i < flat.vertexCount; i++) {
      const lon = wrap(flat.xy[2 * i], 180);
      this.west = Math.min(this.west, lon);
      this.east = Math.max(this.east, lon);
    }
    return box;
  }

  get bounds(): Region {
    const [x0, y0, x1, y1] = this.plain;
    const crosses = this.lonLat && this.east - this.west < x1 - x0 - 1;
    return crosses ? [this.west, y0, this.east, y1] : [x0, y0, x1, y1];
  }
}

/** A region a little larger than a box, and the resolution that gives it `steps` cells. */
export function gridOver(
  [x0, y0, x1, y1]: Region,
  lonLat: boolean,
  steps: number,
): { region: Region; resolution: number } {
  const squeeze = lonLat ? Math.max(0.01, Math.cos(((y0 + y1) * Math.PI) / 360)) : 1;
  const side = Math.max((x1 - x0) * squeeze, y1 - y0) || (lonLat ? 1 / METRES_PER_DEGREE : 1);
  // Data along a line still gets a row of tiles.
  const pad = (length: number): number => Math.max(MARGIN * side, (side / steps - length) / 2);
  const [dx, dy] = [pad((x1 - x0) * squeeze) / squeeze, pad(y1 - y0)];
  const region: Region = [x0 - dx, y0 - dy, x1 + dx, y1 + dy];
  let bounds = region;
  if (lonLat) {
    const isRound = region[2] - region[0] >= 360;
    [region[0], region[2]] = isRound ? [-180, 180] : [wrap(region[0]), wrap(region[2])];
    [region[1], region[3]] = [Math.max(-90, region[1]), Math.min(90, region[3])];
    bounds = Projection.ofRegion(region).bounds;
  }
  return { region, resolution: Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]) / steps };
}

/** The side of a local window for shapes of these sizes, in two digits. 0 if none has a size. */
export function extentFor(sizes: readonly number[], lonLat: boolean): number {
  const sorted = Float64Array.from(sizes.filter((size) => size > 1e3 * LIMITS.length)).sort();
  if (sorted.length === 0) return 0;
  const extent = Number((1.1 * sorted[Math.ceil(HELD * sorted.length) - 1]).toPrecision(2));
  return Math.min(extent, lonLat ? MAX_LON_LAT_EXTENT : LIMITS.coordinate);
}

function noGrid(message: string): OptionError {
  return new OptionError('INVALID_ARGUMENT', message);
}
