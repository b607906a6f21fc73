import { OptionError } from '../errors.js';
import type { Point, Region } from '../geometry/region.js';
import { checkCoordinates, invalidOption } from './check.js';
import type { PlaneConfig } from './plane.js';

const GLOBE: Region = [-180, -90, 180, 90];
const NO_FRAME = 'shapes stay where they are on the globe';
const NO_MAP = 'surroundings need a local frame';

/** The options that the sphere refuses: each one's value that does no harm, and the reason. */
const REFUSED: Record<string, [harmless: unknown, reason: string]> = {
  lonLat: [false, 'both take degrees, but one measures in a plane and the other on the globe'],
  around: [null, NO_MAP],
  groups: [null, NO_MAP],
  by: [null, NO_MAP],
  frame: ['region', NO_FRAME],
  extent: [null, NO_FRAME],
  align: [false, NO_FRAME],
  shareFrame: [false, NO_FRAME],
  augment: [null, NO_FRAME],
  center: [false, 'the lattice has no cells'],
  signed: [false, 'depth is measured only in a plane'],
  distance: ['exact', 'distances on the globe are always exact'],
  learnReferencePoints: [false, 'points are learned only in a plane'],
};

/** Takes the options of an encoder or of a layer. */
export function checkSphereOptions(options: object): void {
  for (const [name, [harmless, reason]] of Object.entries(REFUSED)) {
    if (((options as Record<string, unknown>)[name] ?? harmless) === harmless) continue;
    throw new OptionError('INVALID_OPTION', `Option ${name} cannot be used with sphere: ${reason}`);
  }
}

/** What stands for the plane in a config of the sphere. */
export function resolveGlobe(given: unknown, referencePoints: Point[] | null): PlaneConfig {
  referencePoints?.forEach((point, i) => {
    if (isLonLat(...point)) return;
    throw invalidOption(`referencePoints[${i}]`, '[longitude, latitude] in degrees', point);
  });
  const form = '[west, south, east, north] in degrees, up to 360° wide, with south < north';
  const region = checkCoordinates('region', given ?? GLOBE, 4, form) as Region;
  const [west, south, east, north] = region;
  const width = east >= west ? east - west : east - west + 360;
  const isBox = width > 0 && width <= 360 && south < north;
  if (isBox && isLonLat(west, south) && isLonLat(east, north)) {
    return { region, lonLat: false, frame: 'region' };
  }
  throw invalidOption('region', form, region);
}

/** Whether an encoder takes its geometries in degrees. */
export function takesDegrees(config: { lonLat: boolean; sphere?: boolean }): boolean {
  return config.lonLat || isSphere(config);
}

export function isSphere(config: object): boolean {
  return 'sphere' in config && config.sphere === true;
}

function isLonLat(lon: number, lat: number): boolean {
  return Math.abs(lon) <= 360 && Math.abs(lat) <= 90;
}
