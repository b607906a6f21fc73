import type { Region } from '../geometry/region.js';
import { checkChoice, checkCoordinates, checkFlag, invalidOption } from './check.js';

/** The options that say where geometries lie. */
export interface PlaneOptions {
  /** `[x0, y0, x1, y1]`. With `lonLat` it is `[west, south, east, north]`, and west may exceed east. */
  region: readonly number[];
  /** The region and geometries are in degrees, and lengths are in metres. */
  lonLat?: boolean;
  /** With `'shape'`, each geometry is centred in the region and scaled uniformly to fit it. */
  frame?: 'region' | 'shape';
}

export interface PlaneConfig {
  region: Region;
  lonLat: boolean;
  frame: 'region' | 'shape';
}

export const PLANE_KEYS = ['region', 'lonLat', 'frame'];

export function resolvePlane(options: PlaneOptions): PlaneConfig {
  const lonLat = checkFlag('lonLat', options.lonLat);
  const form = '[x0, y0, x1, y1]';
  const region = checkCoordinates('region', options.region, 4, form) as Region;
  const [x0, y0, x1, y1] = region;
  if (!(y0 < y1 && (lonLat ? x0 !== x1 : x0 < x1))) {
    throw invalidOption('region', `${form} with x0 < x1 and y0 < y1`, region);
  }
  return { region, lonLat, frame: checkChoice('frame', options.frame, ['region', 'shape']) };
}
