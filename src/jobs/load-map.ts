import type { EncoderConfig } from '../encoders/core/config.js';
import { FileError, GeometryError, LimitError, OptionError } from '../errors.js';
import type { OnInvalid } from '../geometry/rows.js';
import { checkFit, nameGroups, resolveAround } from '../options/around.js';
import { checkKeys, invalidOption } from '../options/check.js';
import { readPlacedFeatures } from '../io/read/features.js';
import { READ_KEYS, checkPaths } from '../io/rows/options.js';
import type { ReadOptions } from '../io/rows/options.js';
import { MapBuilder } from '../context/builder.js';
import { GeoMap } from '../context/map.js';
import type { CrsCheck } from './crs-check.js';
import type { Grid } from './grid.js';
import { degreesAdvice } from './warnings.js';

/** A map in files. */
export interface MapSource extends ReadOptions {
  files: string | readonly string[];
  /** The column that names a feature's group. */
  by?: string | null;
}

/** Takes a path too. */
export function checkMapSource(name: string, value: unknown): MapSource {
  const source = (typeof value === 'string' ? { files: value } : value) as MapSource;
  if (typeof source !== 'object' || !('files' in source)) {
    throw invalidOption(name, 'a path or { files, by }. A GeoMap goes to the encoder', value);
  }
  checkKeys(source, ['files', 'by', ...READ_KEYS]);
  return { ...source, files: checkPaths(source.files) };
}

export interface MapLoading {
  lonLat: boolean;
  onInvalid: OnInvalid;
  warn: (message: string) => void;
  /** The check that the inputs also go through, so that a map in another system is refused. */
  crs: CrsCheck;
}

/** Streams files into a map. */
export async function loadMap(source: MapSource, loading: MapLoading): Promise<GeoMap> {
  const { files, by = null, ...reading } = source;
  const { lonLat, onInvalid, warn, crs } = loading;
  const builder = new MapBuilder({ by, lonLat });
  const keep = by === null ? [] : [by];
  const rows = readPlacedFeatures(files, {
    ...reading,
    keep,
    onInvalid: 'ignore',
    onWarning: warn,
  });
  const name = [files].flat().join(', ');
  for await (const { feature, file, place, crs: declared, problem } of rows) {
    crs.add(declared, file);
    let reason = problem;
    try {
      if (reason === null) builder.add(feature);
    } catch (error) {
      if (error instanceof LimitError) error.message = `${file}: ${error.message}`;
      if (error instanceof OptionError) {
        throw new FileError('INVALID_ROW', file, error.message.replace(/^.*?Row \d+: /, ''), place);
      }
      if (!(error instanceof GeometryError)) throw error;
      reason = error.reason;
    }
    if (reason === null || onInvalid === 'ignore') continue;
    const error = new FileError('INVALID_ROW', file, `in the map, ${reason}`, place);
    if (onInvalid === 'raise') throw error;
    warn(`${error.message}. It is left out.`);
  }
  if (builder.lacksColumn) {
    const reason = `no feature has a value for ${JSON.stringify(by)}, which was to group the map`;
    throw new FileError('MISSING_COLUMN', name, reason);
  }
  const map = GeoMap.fromShared(builder.finish());
  if (map.ungrouped > 0) {
    const count = map.ungrouped.toLocaleString('en');
    warn(`${name}: features with no ${JSON.stringify(by)} are left out of the map (${count}).`);
  }
  return map;
}

/** The map that a stored config needs, or null if it has no surroundings. `by` is the config's. */
export async function loadMapFor(
  config: EncoderConfig,
  source: MapSource | null,
  loading: Omit<MapLoading, 'lonLat'>,
): Promise<GeoMap | null> {
  const { groups, by, lonLat } = config;
  if (!groups && !source) return null;
  if (!groups || !source) {
    const message = groups
      ? `The encoding has surroundings, ${nameGroups(config)}. Give their map with --around`
      : 'The encoding was made without surroundings, so leave out --around';
    throw new OptionError('INVALID_ARGUMENT', message);
  }
  const map = await loadMap({ ...source, by: source.by ?? by }, { ...loading, lonLat });
  checkFit(map, config);
  return map;
}

/** Reads a grid's map, if it has surroundings, and gives it its groups if it awaits them. */
export async function surroundGrid(
  grid: Grid,
  source: MapSource | null,
  loading: Omit<MapLoading, 'lonLat'>,
): Promise<Grid> {
  const { config } = grid;
  if (grid.map && !source) {
    checkFit(grid.map, config);
    return grid;
  }
  if (!grid.awaitsGroups || !source) {
    return { ...grid, map: await loadMapFor(config, source, loading) };
  }
  const map = await loadMap(source, { ...loading, lonLat: config.lonLat });
  warnOfDegrees(map, config, loading);
  const [around] = resolveAround({ around: map });
  return { ...grid, config: { ...config, ...around }, map, awaitsGroups: false };
}

/** Each window would hold all of such a map, so this cannot wait until the slow run has ended. */
function warnOfDegrees(
  { store: { bounds } }: GeoMap,
  { region, lonLat }: EncoderConfig,
  { crs, warn }: Omit<MapLoading, 'lonLat'>,
): void {
  const size = Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  const advice = degreesAdvice(bounds, lonLat, crs);
  if (advice && size > 0 && 10 * size < region[2] - region[0]) {
    warn(`The whole map is far smaller than one window. ${advice}`);
  }
}
