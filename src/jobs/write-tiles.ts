import { OptionError } from '../errors.js';
import { Survey } from '../grid/adapt.js';
import { fitsDegrees } from '../geometry/region.js';
import type { Region } from '../geometry/region.js';
import { RowReader } from '../geometry/rows.js';
import { resolveBatch } from '../options/batch.js';
import type { EncodeOptions } from '../options/batch.js';
import { checkCallback, checkFlag, checkText } from '../options/check.js';
import { WGS84 } from '../io/crs/crs.js';
import { readPlacedFeatures } from '../io/read/features.js';
import type { ReadFeaturesOptions } from '../io/read/features.js';
import { Input, withTarget } from '../io/read/input.js';
import { READ_KEYS, checkPaths, resolveRead } from '../io/rows/options.js';
import type { ReadOptions, Reading } from '../io/rows/options.js';
import { tiles } from '../context/tiles.js';
import type { Tile, TilesOptions } from '../context/tiles.js';
import { layerNameOf, recordFormatOf } from '../io/output/record-format.js';
import type { RecordRow, RecordTable } from '../io/output/record-format.js';
import { openTarget } from '../io/output/sinks.js';
import type { Target } from '../io/output/sinks.js';
import { loadRecordFormat } from '../io/write/load-records.js';
import { CrsCheck } from './crs-check.js';
import { loadMap } from './load-map.js';
import { checkPathsApart } from './overwrite.js';
import { degreesAdvice } from './warnings.js';

const FORMATS = ['geojson', 'geopackage', 'geoparquet', 'ndjson'] as const;
type TilesFormat = (typeof FORMATS)[number];

export interface WriteTilesOptions extends Omit<TilesOptions, 'over'>, ReadOptions, EncodeOptions {
  /** The format, in place of the one that the output's name says. Standard output gets NDJSON. */
  to?: TilesFormat | null;
  /** Takes the place of `console.warn`. */
  onWarning?: (message: string) => void;
}

const KEYS = [
  ...['size', 'shape', 'stride', 'region', 'occupied', 'lonLat'],
  ...[...READ_KEYS, 'to', 'onInvalid', 'onWarning'],
];
/** The tiles that are written at a time. */
const BLOCK = 1024;

/**
 * Writes the tiles over some files, or with no files over a region, as `geo-encodings tiles` does.
 * Returns how many they are.
 */
export async function writeTiles(
  inputs: string | readonly string[],
  output: string,
  options: WriteTilesOptions,
): Promise<number> {
  const { onInvalid } = resolveBatch(options, KEYS);
  const warn = checkCallback('onWarning', options.onWarning, (message) => console.warn(message));
  const files = Array.isArray(inputs) && inputs.length === 0 ? [] : checkPaths(inputs);
  const format = recordFormatOf(checkText('output', output), options.to, FORMATS);
  const reading = resolveRead(options);
  const { size, shape, stride, region: given } = options;
  const lonLat = checkFlag('lonLat', options.lonLat);
  const occupied = checkFlag('occupied', options.occupied);
  const tiling = { size, shape, stride, lonLat };
  // The options are checked before anything is read.
  tiles({ ...tiling, occupied: occupied && files.length === 0, region: given ?? [0, 0, 0, 0] });
  const found = await Promise.all(files.map(Input.find));
  await checkPathsApart(found, [output], [], {});
  const target = await openTarget(output);
  try {
    const check = new CrsCheck(lonLat, warn);
    if (files.length === 0)
      check.add((await withTarget<Pick<Reading, 'crs' | 'target'>>(reading)).target, 'the region');
    const over = occupied
      ? await loadMap({ ...reading, files }, { lonLat, onInvalid, warn, crs: check })
      : null;
    const bounds =
      over?.store.bounds ??
      (await survey(files, { ...reading, onInvalid, onWarning: warn }, lonLat, check));
    const region = given ?? (over ? null : bounds);
    if (!given && !(bounds[0] <= bounds[2])) {
      throw new OptionError('INVALID_OPTION', 'There is no shape to cover. Give --region');
    }
    const all = tiles({ ...tiling, occupied, over, region });
    const covered = (region ?? bounds) as Region;
    const isDegrees =
      lonLat || (!check.first && fitsDegrees(covered) && (await impliesDegrees(found, reading)));
    const crs = check.first?.crs ?? (isDegrees ? WGS84 : null);
    const layer = layerNameOf(output, 'tiles');
    const count = await write(all, target, format, { crs, isGeodesic: false, layer, warn });
    const advice = degreesAdvice(covered, lonLat, check);
    if (advice && (count <= 1 || check.first?.crs.kind === 'geographic')) {
      warn(advice.replace('resolution', 'size'));
    }
    await target.settle();
    target.publish();
    return count;
  } finally {
    await target.close();
  }
}

/** The box around the files' shapes. */
async function survey(
  files: string[],
  options: ReadFeaturesOptions,
  lonLat: boolean,
  check: CrsCheck,
): Promise<Region> {
  const found = new Survey(lonLat);
  if (files.length === 0) return found.bounds;
  const reader = new RowReader([], 'ignore');
  for await (const { feature, file, crs } of readPlacedFeatures(files, { ...options, keep: [] })) {
    check.add(crs, file);
    const flat = reader.read(feature, 0);
    if (flat.vertexCount > 0) found.add(flat);
  }
  return found.bounds;
}

/** Whether the first input's format or the names of its columns say so, as GeoJSON does. */
async function impliesDegrees([input]: Input[], reading: ReadOptions): Promise<boolean> {
  if (!input?.isRepeatable) return false;
  const options = { ...reading, keep: [], onInvalid: 'ignore' as const, onWarning() {} };
  for await (const { degrees } of readPlacedFeatures(input.path, options)) return Boolean(degrees);
  return false;
}

async function write(
  all: Iterable<Tile>,
  target: Target,
  format: TilesFormat,
  table: Omit<RecordTable, 'columns'>,
): Promise<number> {
  // A Feature has a member for its id, and a table needs a column.
  const isTable = !format.endsWith('json');
  const names = [...(isTable ? ['id'] : []), 'column', 'row'];
  const columns = names.map((name) => ({ name, type: 'int64' as const }));
  const open = await loadRecordFormat(format === 'ndjson' ? 'geojsonseq' : format);
  const writer = await open(target, { ...table, columns });
  const rows: RecordRow[] = [];
  let count = 0;
  for (const { id, geometry, properties } of all) {
    const values = [...(isTable ? [id] : []), properties.column, properties.row];
    count++;
    if (rows.push({ id, geometry, values }) === BLOCK)
      await writer.write(rows.splice(0), new Map());
  }
  await writer.write(rows, new Map());
  await writer.finish();
  return count;
}
