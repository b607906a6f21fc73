import type { EncoderConfig } from '../encoders/core/config.js';
import type { CoreEncoder } from '../encoders/core/encoder.js';
import { fitsDegrees } from '../geometry/region.js';
import { takesDegrees } from '../options/sphere.js';
import { doubtOfMap } from '../context/doubt.js';
import type { CrsCheck } from './crs-check.js';
import type { Tally } from './tally.js';

const USE_LON_LAT = 'With --lon-lat, coordinates are degrees and lengths are metres.';

/** Why a resolution may be too coarse for the data, or `''`. */
export function degreesAdvice(
  bounds: Tally['bounds'],
  lonLat: boolean,
  { first }: CrsCheck,
): string {
  if (lonLat || first?.crs.kind === 'projected' || !fitsDegrees(bounds)) return '';
  const evidence =
    first?.crs.kind === 'geographic'
      ? `${first.file} is in degrees (${first.crs.name})`
      : 'The coordinates look like degrees';
  return `${evidence}, so the resolution counts degrees too. ${USE_LON_LAT}`;
}

/** What is probably not as the user meant it, once all the data has been seen. */
export function findWarnings(
  encoder: CoreEncoder<EncoderConfig>,
  tally: Tally,
  crs: CrsCheck,
  isRegionFound: boolean,
): string[] {
  const config = encoder.toJSON();
  const { region, resolution, frame } = config;
  const lonLat = takesDegrees(config);
  const warnings: string[] = [];
  const advice = degreesAdvice(frame === 'local' ? tally.bounds : region, lonLat, crs);
  if (encoder.nx * encoder.ny === 1 && !(config.type === 'mpp' && config.referencePoints)) {
    const cell = config.type === 'div' ? 'tile' : 'point';
    warnings.push(
      `The grid has a single ${cell}. ${advice || 'The resolution is larger than the region.'}`,
    );
  } else if (crs.first?.crs.kind === 'geographic' && advice && frame !== 'shape') {
    warnings.push(advice);
  } else if (advice && frame === 'local' && isWithinCell(tally, resolution)) {
    warnings.push(advice);
  }

  if (2 * tally.outside > tally.shapes) {
    const share = `${tally.outside.toLocaleString('en')} of ${tally.shapes.toLocaleString('en')} shapes`;
    const bounds = tally.bounds.map((value) => Number(value.toPrecision(8)));
    warnings.push(
      `${share} lie outside the region ${region}, and the data spans ${bounds}. ${whyOutside(config, tally, crs)}`,
    );
  }

  const apart = encoder.map && tally.shapes > 0 && doubtOfMap(encoder.map, tally.bounds);
  if (apart) warnings.push(apart);

  if (config.type === 'div' && isRegionFound && !lonLat) {
    const reach = [encoder.nx, encoder.ny].map(
      (count, axis) => region[axis] + count * (resolution as number),
    );
    if (reach[0] < region[2] || reach[1] < region[3]) {
      warnings.push(
        `The tiles end at ${reach}, just short of the data, so a shape beyond that is all zeros. ` +
          'A slightly larger --region would cover it.',
      );
    }
  }
  return warnings;
}

function whyOutside({ region }: EncoderConfig, tally: Tally, { first }: CrsCheck): string {
  if (2 * tally.swapped > tally.outside) {
    return 'They would be inside with x and y swapped: x or longitude comes first.';
  }
  const declared = first ? ` (${first.crs.name})` : '';
  if (fitsDegrees(tally.bounds) === fitsDegrees(region)) {
    return `Is the region for another place, or in another coordinate system than the data${declared}?`;
  }
  return fitsDegrees(region)
    ? `The region looks like degrees, but the data${declared} like metres.`
    : `The data${declared} looks like degrees, but the region like metres. Project the data, or give the region in degrees with --lon-lat.`;
}

/** Whether all the data would fit between two reference points. */
function isWithinCell(
  { shapes, bounds: [x0, y0, x1, y1] }: Tally,
  resolution: number | null,
): boolean {
  const size = Math.max(x1 - x0, y1 - y0);
  return shapes > 0 && size > 0 && size < (resolution ?? 0);
}
