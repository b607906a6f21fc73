import type { EncoderConfig } from '../../encoders/core/config.js';
import { OptionError } from '../../errors.js';
import { gridOver } from '../../grid/adapt.js';
import { fitPoints } from '../../grid/points.js';
import { METRES_PER_DEGREE } from '../../geometry/region.js';
import type { Region } from '../../geometry/region.js';
import type { AugmentOptions } from '../../options/augment.js';
import { resolveDIV } from '../../options/div.js';
import type { DIVOptions } from '../../options/div.js';
import { resolveMPP } from '../../options/mpp.js';
import type { MPPOptions } from '../../options/mpp.js';
import { MAX_LON_LAT_EXTENT } from '../../options/plane.js';
import type { Frame } from '../../options/plane.js';
import { isProjectable } from '../features/site.js';
import type { Site } from '../features/site.js';

/** As for the encoders. */
export interface GridOptions {
  method?: 'mpp' | 'div';
  frame?: Frame;
  align?: boolean;
  region?: readonly number[];
  extent?: number;
  resolution?: number;
  scale?: number | readonly number[];
  center?: boolean;
  floor?: number;
  signed?: boolean;
  /** Measures on the globe. By default that is for degrees that no plane fits. */
  sphere?: boolean;
  /** An even grid of reference points, or points that follow the training rows. */
  points?: 'even' | 'adapted';
}

/** What the encoding sees, in terms that suit data of any size. */
export interface Window {
  frame: Frame;
  align: boolean;
  /** Cells along the window's longer side. */
  steps: number;
  /** A local window's side, as a multiple of what holds most shapes. */
  span: number;
  /** If not 0, a region has this many levels of adapted points in place of cells. */
  levels: number;
}

export const LEVELS = [16, 64, 256, 1024, 4096];
/** Adapted points further away than 3 scales count as 0, which leaves most values out of a step. */
const FLOOR = 0.05;

export function movesShapes({ turn, mirror, shift, scale }: AugmentOptions = {}): boolean {
  return Boolean(turn || mirror || shift || scale);
}

export function suitsSphere(options: GridOptions & { augment?: AugmentOptions }): boolean {
  const { method, signed, center, augment } = options;
  return method !== 'div' && !signed && !center && !movesShapes(augment);
}

/** Puts windows into the units of the training rows. */
export class GridMaker {
  private readonly given: Omit<GridOptions, 'method' | 'points' | 'sphere'>;
  private readonly method: 'mpp' | 'div';
  private readonly sphere?: boolean;
  private readonly suitsSphere: boolean;
  private readonly adapted = new Map<number, MPPOptions>();

  constructor(
    private readonly site: Site,
    options: GridOptions & { augment?: AugmentOptions },
    private readonly seed: number,
  ) {
    const { method = 'mpp', sphere } = options;
    const keys = [
      'frame',
      'align',
      'region',
      'extent',
      'resolution',
      'scale',
      'center',
      'floor',
      'signed',
    ];
    this.given = Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key)));
    [this.method, this.sphere] = [method, sphere];
    this.suitsSphere = suitsSphere(options);
  }

  /** Throws if the user's options do not suit the window. */
  make(wanted: Window): EncoderConfig {
    const { around } = this.site.facts;
    const window = { ...this.windowOf(wanted), ...around, ...this.given };
    if (this.method === 'div') return resolveDIV(window as DIVOptions);
    if (window.referencePoints) return resolveMPP({ floor: FLOOR, ...window });
    const resolution = window.resolution as number;
    const signed = wanted.frame !== 'region' && this.site.kinds.includes('polygons');
    // With surroundings, a small scale tells a neighbour that touches from one that is only near.
    const values = around
      ? { scale: [resolution / 4, resolution] }
      : { scale: 1.5 * resolution, signed };
    return resolveMPP({ ...values, ...window });
  }

  private windowOf(wanted: Window): MPPOptions {
    const { frame, align, steps, span } = wanted;
    const { given, site } = this;
    const { lonLat } = site;
    if (frame === 'region') return this.regionOf(wanted);
    if (given.region) return { ...this.regionOf({ ...wanted, levels: 0 }), frame, align };
    const fitted = steps * (given.resolution ?? 1);
    const extent =
      given.extent ??
      (frame === 'shape'
        ? fitted
        : Math.min(span * site.extent, lonLat ? MAX_LON_LAT_EXTENT : Infinity) || fitted);
    return { frame, align, lonLat, extent, resolution: extent / steps };
  }

  private regionOf({ steps, levels }: Window): MPPOptions {
    const { given, site } = this;
    const { lonLat } = site;
    let box = site.bounds;
    if (given.region) {
      const [x0, y0, x1, y1] = resolveMPP({ region: given.region, lonLat, resolution: 1 }).region;
      box = [x0, y0, x1 < x0 ? x1 + 360 : x1, y1];
    }
    const fitsPlane = !lonLat || isProjectable(box);
    const sphere = this.sphere ?? (!fitsPlane && this.suitsSphere);
    if (!sphere && !fitsPlane) return this.inPlainDegrees(steps);
    if (levels > 0) return this.adapt(levels, sphere);
    return sphere ? latticeOver(box, steps) : { lonLat, ...gridOver([...box], lonLat, steps) };
  }

  private adapt(count: number, sphere: boolean): MPPOptions {
    const { site, seed, adapted } = this;
    const options = {
      lonLat: site.lonLat,
      sphere,
      levels: LEVELS.slice(0, count),
      seed,
    };
    if (!adapted.has(count)) adapted.set(count, fitPoints(site.shapes, options));
    return adapted.get(count) as MPPOptions;
  }

  /** For options that the sphere does not take. Degrees themselves tell place well enough. */
  private inPlainDegrees(steps: number): MPPOptions {
    const { region, resolution, scale } = this.given;
    if (!region && !resolution && !scale)
      return { lonLat: false, ...gridOver(this.site.plainBounds, false, steps) };
    const message =
      'The data covers too much of the Earth for a flat grid in metres. Leave out the options that ' +
      'the sphere does not take (DIV, signed, center and augment), or take the degrees as planar';
    throw new OptionError('INVALID_OPTION', message);
  }
}

/** An even lattice on the sphere, with as many points in a box as a square grid of so many steps. */
function latticeOver([west, south, east, north]: Region, steps: number): MPPOptions {
  const sine = (degrees: number): number => Math.sin((degrees * Math.PI) / 180);
  const [width, height] = [east - west, ((sine(north) - sine(south)) * 180) / Math.PI];
  const step = Math.max(
    Math.sqrt(width * height) / steps,
    Math.max(width, height) / steps ** 1.5,
    1e-4,
  );
  const isRound = width + 2 * step >= 360;
  const inRange = (lon: number): number => lon - 360 * Math.round(lon / 360);
  const [x0, x1] = isRound ? [-180, 180] : [inRange(west - step), inRange(east + step)];
  const region = [x0, Math.max(-90, south - step), x1, Math.min(90, north + step)];
  return { sphere: true, region, resolution: step * METRES_PER_DEGREE };
}
