import { coreEncoderOf } from '../encoders/core/config.js';
import type { EncoderConfig } from '../encoders/core/config.js';
import { CoreEncoder } from '../encoders/core/encoder.js';
import { GeoEncodingError, OptionError, show } from '../errors.js';
import { regionAround } from '../geometry/region.js';
import type { Point, Region } from '../geometry/region.js';
import { checkChoice } from '../options/check.js';
import { resolveDIV } from '../options/div.js';
import type { DIVOptions } from '../options/div.js';
import { resolveMPP } from '../options/mpp.js';
import type { MPPOptions } from '../options/mpp.js';
import { checkSphereOptions } from '../options/sphere.js';
import type { GeoMap } from '../context/map.js';
import { loadConfig } from './load-encoder.js';
import type { Tally } from './tally.js';

/** The options of either encoder. Without `region`, the data's bounds are used. */
export type GridOptions =
  ({ method?: 'mpp' } & MPPOptions) | ({ method: 'div' } & Partial<DIVOptions>);

/** An encoder, its options, its config, or the path of a config, an earlier output or a saved model. */
export type EncoderSource = CoreEncoder | GridOptions | EncoderConfig | string;

/** An encoder's config, whose region may be only a stand-in. */
export interface Grid {
  config: EncoderConfig;
  hasRegion: boolean;
  /** The map that came with the encoder or its options. */
  map?: GeoMap | null;
  /** The config's groups are a stand-in for those of a map that is still to be read. */
  awaitsGroups?: boolean;
}

/** `isAround` if a map will be read for it. */
export async function resolveGrid(
  source: EncoderSource,
  layerName: string | null,
  isAround: boolean = false,
): Promise<Grid> {
  if (typeof source === 'string')
    return { config: await loadConfig(source, layerName), hasRegion: true };
  if (source instanceof CoreEncoder)
    return { config: source.toJSON() as EncoderConfig, hasRegion: true, map: source.map };
  if (typeof source !== 'object' || source === null) {
    throw new OptionError(
      'INVALID_ARGUMENT',
      `Expected an encoder, its options or a path, got ${show(source)}`,
    );
  }
  const map = (source as GridOptions).around as GeoMap | undefined;
  if ('formatVersion' in source)
    return { config: coreEncoderOf(source).toJSON(), hasRegion: true, map };
  const { method, ...given } = source;
  const awaitsGroups = isAround && !given.groups;
  if (awaitsGroups) given.groups = ['any'];
  const { referencePoints, sphere } = given as MPPOptions;
  if (sphere && isAround) checkSphereOptions({ around: true });
  const hasRegion = Boolean(given.region ?? given.extent ?? referencePoints ?? sphere);
  if (!hasRegion && (map || given.groups)) {
    throw new OptionError(
      'INVALID_OPTION',
      "Option around needs an extent: the side of each shape's window",
    );
  }
  if (!hasRegion && (given.frame === 'shape' || given.frame === 'local')) {
    const message = `With frame '${given.frame}', give the region or the extent of the window that each shape goes into`;
    throw new OptionError('INVALID_OPTION', message);
  }
  const options = hasRegion ? given : { ...given, region: [0, 0, 1, 1] };
  const isDiv = checkChoice('method', method, ['mpp', 'div']) === 'div';
  return {
    config: isDiv ? resolveDIV(options as DIVOptions) : resolveMPP(options),
    hasRegion,
    map,
    awaitsGroups,
  };
}

/** The box around the data. With `lonLat` it may cross the antimeridian. */
export function regionOfData(
  { lonLat, resolution }: EncoderConfig,
  { shapes, bounds, eastward }: Tally,
): Region {
  if (shapes === 0)
    throw new OptionError(
      'INVALID_OPTION',
      'There is no shape to take a region from. Give --region',
    );
  const [x0, y0, x1, y1] =
    lonLat && eastward[2] - eastward[0] < bounds[2] - bounds[0] - 1 ? eastward : bounds;
  if (x0 !== x1 && y0 !== y1) return [x0, y0, lonLat && x0 <= 180 && x1 > 180 ? x1 - 360 : x1, y1];
  const corners: Point[] = [
    [x0, y0],
    [x1, y1],
  ];
  return regionAround(corners, lonLat, resolution as number);
}

/** Makes the encoder, and adds `advice` to the reason if the grid does not suit the region. */
export function encoderWithAdvice(
  config: EncoderConfig,
  advice: string,
): CoreEncoder<EncoderConfig> {
  try {
    return coreEncoderOf(config);
  } catch (error) {
    if (
      error instanceof GeoEncodingError &&
      /too large for the region/.test(error.message) &&
      advice
    ) {
      error.message += `. ${advice}`;
    }
    throw error;
  }
}
