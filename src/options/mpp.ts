import { OptionError } from '../errors.js';
import { regionAround } from '../geometry/region.js';
import type { Point } from '../geometry/region.js';
import { AROUND_KEYS, resolveAround } from './around.js';
import type { AroundConfig, AroundOptions } from './around.js';
import { checkChoice, checkCoordinates, checkFlag, checkLength, checkList } from './check.js';
import { checkGridSize, invalidOption, optional } from './check.js';
import { checkOptions } from './config.js';
import type { Stored } from './config.js';
import { PLANE_KEYS, resolvePlane, versionOf } from './plane.js';
import type { PlaneConfig, PlaneOptions } from './plane.js';
import { checkSphereOptions, resolveGlobe } from './sphere.js';

export interface MPPOptions extends PlaneOptions, AroundOptions {
  /** The distance between reference points. Not needed with `referencePoints` and a `scale`. */
  resolution?: number | null;
  /** The distance at which a value falls to 1/e, or a list of them. Defaults to `resolution`. */
  scale?: number | readonly number[];
  /** Puts the reference points at the centres of the grid's cells rather than their corners. */
  center?: boolean;
  /** Values at or below this become 0. */
  floor?: number;
  /** Measures to the chords between samples (`'exact'`) or to the nearest sample. */
  distance?: 'exact' | 'samples';
  /** The largest gap between samples. With `distance: 'samples'` it defaults to `resolution / 4`. */
  spacing?: number | null;
  /** Inside polygons, values rise from 1 towards 2 with the depth, rather than stay at 1. */
  signed?: boolean;
  /** `[x, y]` pairs in place of the grid. `region` then defaults to the box around them. */
  referencePoints?: readonly ArrayLike<number>[] | null;
  /** One multiplier of `scale` for each value of an encoding, as `learnScale` finds them. */
  scaleFactors?: ArrayLike<number> | null;
  /** Measures on the globe: coordinates are degrees, lengths are metres, and `region` is optional. */
  sphere?: boolean;
}

export interface MPPConfig extends Stored<'mpp'>, PlaneConfig, AroundConfig {
  resolution: number | null;
  scale: number | number[];
  center: boolean;
  floor: number;
  distance: 'exact' | 'samples';
  spacing: number | null;
  signed: boolean;
  referencePoints: Point[] | null;
  scaleFactors: number[] | null;
  /** Absent unless it is used, since formats 1 and 2 do not know it. */
  sphere?: true;
}

export const MPP_KEYS = [
  ...PLANE_KEYS,
  'shareFrame',
  ...['resolution', 'scale', 'center', 'floor', 'distance', 'spacing', 'signed'],
  ...['referencePoints', 'scaleFactors', 'sphere'],
  ...AROUND_KEYS,
];

export function resolveMPP(options: MPPOptions): MPPConfig {
  checkOptions(options, 'mpp', MPP_KEYS);
  const sphere = checkFlag('sphere', options.sphere);
  if (sphere) checkSphereOptions(options);
  const referencePoints = optional(checkPoints, 'referencePoints', options.referencePoints);
  const resolution = referencePoints
    ? optional(checkLength, 'resolution', options.resolution)
    : checkLength('resolution', options.resolution);
  const scale = checkScale('scale', options.scale ?? resolution ?? undefined);
  const leastScale = smallestScale(scale);
  const center = checkFlag('center', options.center);
  if (center && referencePoints) {
    throw new OptionError('INVALID_OPTION', 'Option center has no meaning with referencePoints');
  }
  const floor = options.floor ?? 0;
  if (typeof floor !== 'number' || !(floor >= 0 && floor < 1)) {
    throw invalidOption('floor', 'a number from 0 up to but not including 1', floor);
  }
  const distance = checkChoice('distance', options.distance, ['exact', 'samples']);
  const defaultSpacing = distance === 'samples' ? (resolution ?? leastScale) / 4 : null;
  const [around, implied] = resolveAround(options);
  if (around.groups && distance === 'samples') {
    throw invalidOption('distance', '"exact" with surroundings', distance);
  }
  const region =
    referencePoints && !options.extent && !sphere
      ? regionAround(referencePoints, (implied.lonLat ?? options.lonLat) === true, leastScale)
      : undefined;
  const plane = sphere
    ? resolveGlobe(options.region, referencePoints)
    : resolvePlane({ ...options, ...implied, region: options.region ?? region });
  return {
    type: 'mpp',
    formatVersion: sphere ? 3 : versionOf(plane),
    ...plane,
    resolution,
    scale,
    center,
    floor,
    distance,
    spacing: optional(checkLength, 'spacing', options.spacing ?? defaultSpacing),
    signed: checkFlag('signed', options.signed),
    referencePoints,
    scaleFactors: optional(checkLengths, 'scaleFactors', options.scaleFactors),
    ...around,
    ...(sphere && { sphere }),
  };
}

export function smallestScale(scale: number | number[]): number {
  return [scale].flat().reduce((a, b) => Math.min(a, b));
}

function checkLengths(name: string, value: unknown): number[] {
  return checkList(name, value, checkLength);
}

function checkScale(name: string, value: unknown): number | number[] {
  return typeof value === 'object' ? checkLengths(name, value) : checkLength(name, value);
}

function checkPoints(name: string, value: unknown): Point[] {
  if (Array.isArray(value)) checkGridSize(value.length, `${value.length} reference points`);
  return checkList(name, value, (at, point) => checkCoordinates(at, point, 2, '[x, y]') as Point);
}
