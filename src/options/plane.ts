import { OptionError } from '../errors.js';
import type { Region } from '../geometry/region.js';
import { checkChoice, checkCoordinates, checkFlag, checkLength } from './check.js';
import { invalidOption, optional } from './check.js';

/** `'local'` takes away a shape's place, and `'shape'` its size too. */
export type Frame = 'region' | 'local' | 'shape';

/** The options that say where geometries lie. */
export interface PlaneOptions {
  /** `[x0, y0, x1, y1]`. With `lonLat` it is `[west, south, east, north]`, and west may exceed east. */
  region?: readonly number[];
  /** In place of `region`, a square window of this side about 0, 0. With `lonLat` it is in metres. */
  extent?: number | null;
  /** The region and geometries are in degrees, and lengths are in metres. */
  lonLat?: boolean;
  /** `'local'` centres each geometry in the window, and `'shape'` also scales it uniformly to fit. */
  frame?: Frame;
  /** Turns each geometry so that its smallest enclosing rectangle lies along the x axis. */
  align?: boolean;
  /** Centres, fits and aligns each set of shapes as a whole, unless a call says otherwise. */
  shareFrame?: boolean;
}

/** The optional ones are absent unless they are used, since older formats do not know them. */
export interface PlaneConfig {
  /** With `extent`, the window that it stands for. */
  region: Region;
  lonLat: boolean;
  frame: Frame;
  extent?: number;
  align?: true;
  shareFrame?: true;
}

export const PLANE_KEYS = ['region', 'extent', 'lonLat', 'frame', 'align'];
export const FRAMES: readonly Frame[] = ['region', 'local', 'shape'];

/** The side of the largest window in metres. At its corners, distances are 1% off. */
export const MAX_LON_LAT_EXTENT = 2_200_000;

export function resolvePlane(options: PlaneOptions): PlaneConfig {
  const lonLat = checkFlag('lonLat', options.lonLat);
  const frame = checkChoice('frame', options.frame, FRAMES);
  const align = checkFlag('align', options.align);
  const extent = optional(checkLength, 'extent', options.extent);
  const shareFrame = checkFlag('shareFrame', options.shareFrame);
  const framing = (align && 'align') || (extent && 'extent') || (shareFrame && 'shareFrame');
  if (frame === 'region' && framing) {
    const message = `Option ${framing} needs the frame "local" or "shape"`;
    throw new OptionError('INVALID_OPTION', message);
  }
  if (extent && lonLat && frame === 'local' && extent > MAX_LON_LAT_EXTENT) {
    throw invalidOption('extent', `at most ${MAX_LON_LAT_EXTENT} m for data in degrees`, extent);
  }
  const region = extent ? windowOf(extent, options.region) : checkRegion(options.region, lonLat);
  return {
    region,
    lonLat,
    frame,
    ...(extent && { extent }),
    ...(align && { align }),
    ...(shareFrame && { shareFrame }),
  };
}

/** The oldest format that can hold these options. */
export function versionOf({ frame, extent, align, shareFrame }: PlaneConfig): number {
  if (shareFrame) return 3;
  return frame === 'local' || extent || align ? 2 : 1;
}

function checkRegion(value: unknown, lonLat: boolean): Region {
  const form = '[x0, y0, x1, y1]';
  const region = checkCoordinates('region', value, 4, form) as Region;
  const [x0, y0, x1, y1] = region;
  if (!(y0 < y1 && (lonLat ? x0 !== x1 : x0 < x1))) {
    throw invalidOption('region', `${form} with x0 < x1 and y0 < y1`, region);
  }
  return region;
}

/** A stored config has both the extent and its window. */
function windowOf(extent: number, region: unknown): Region {
  const window: Region = [-extent / 2, -extent / 2, extent / 2, extent / 2];
  if (String(region ?? window) === String(window)) return window;
  throw new OptionError('INVALID_OPTION', 'Option extent stands in place of region, so give one');
}
