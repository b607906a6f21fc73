import path from 'node:path';
import { OptionError, show } from '../errors.js';
import { Survey } from '../grid/adapt.js';
import type { Region } from '../geometry/region.js';
import { RowReader } from '../geometry/rows.js';
import type { OnInvalid } from '../geometry/rows.js';
import { checkChoice } from '../options/check.js';
import type { Crs } from '../io/crs/crs.js';
import { readPlacedFeatures } from '../io/read/features.js';
import { Input } from '../io/read/input.js';
import type { ReadOptions } from '../io/rows/options.js';
import { tiles } from '../context/tiles.js';
import type { Tile, TilesOptions } from '../context/tiles.js';
import { startCollection } from '../io/formats/text/write-records.js';
import { openTarget } from '../io/output/sinks.js';
import type { Target } from '../io/output/sinks.js';
import { CrsCheck } from './crs-check.js';
import { loadMap } from './load-map.js';
import { checkPathsApart } from './overwrite.js';
import { degreesAdvice } from './warnings.js';

export interface TileJob {
  tiling: TilesOptions & { lonLat: boolean };
  to?: string;
  reading: ReadOptions;
  onInvalid: OnInvalid;
  warn: (message: string) => void;
}

const FORMATS: Record<string, string> = { json: 'geojson', jsonl: 'ndjson', geojsonl: 'ndjson' };
/** The characters that are written at a time. */
const CHUNK = 2 ** 18;

/** Writes the tiles over some files or a region, and returns how many they are. */
export async function writeTiles(files: string[], output: string, job: TileJob): Promise<number> {
  const { tiling, reading, onInvalid, warn } = job;
  const { lonLat } = tiling;
  const format = checkChoice('to', job.to ?? formatOf(output), ['geojson', 'ndjson']);
  // The options are checked before anything is read.
  tiles({ ...tiling, occupied: false, region: tiling.region ?? [0, 0, 0, 0] });
  await checkPathsApart(await Promise.all(files.map(Input.find)), [output], [], {});
  const target = await openTarget(output);
  try {
    const crs = new CrsCheck(lonLat, warn);
    const over = tiling.occupied
      ? await loadMap({ ...reading, files }, { lonLat, onInvalid, warn, crs })
      : null;
    const bounds = over?.store.bounds ?? (await survey(files, job, crs));
    const region = tiling.region ?? (over ? null : bounds);
    if (!tiling.region && !(bounds[0] <= bounds[2])) {
      throw new OptionError('INVALID_OPTION', 'There is no shape to cover. Give --region');
    }
    const count = await write(tiles({ ...tiling, over, region }), target, format, crs.first?.crs);
    const advice = degreesAdvice((region ?? bounds) as Region, lonLat, crs);
    if (advice && (count <= 1 || crs.first?.crs.kind === 'geographic')) {
      warn(advice.replace('resolution', 'size'));
    }
    await target.settle();
    target.publish();
    return count;
  } finally {
    await target.close();
  }
}

function formatOf(output: string): string {
  const extension = output === '-' ? 'ndjson' : path.extname(output).slice(1).toLowerCase();
  const format = Object.hasOwn(FORMATS, extension) ? FORMATS[extension] : extension;
  if (format === 'geojson' || format === 'ndjson') return format;
  const message = `The format of the output, ${show(output)}, is unknown. End its name in .geojson or .ndjson, or give --to`;
  throw new OptionError('INVALID_OPTION', message);
}

/** The box around the files' shapes. */
async function survey(files: string[], job: TileJob, crs: CrsCheck): Promise<Region> {
  const { tiling, reading, onInvalid, warn } = job;
  const found = new Survey(tiling.lonLat);
  if (files.length === 0) return found.bounds;
  const reader = new RowReader([], 'ignore');
  const options = { ...reading, keep: [], onInvalid, onWarning: warn };
  for await (const { feature, file, crs: declared } of readPlacedFeatures(files, options)) {
    crs.add(declared, file);
    const flat = reader.read(feature, 0);
    if (flat.vertexCount > 0) found.add(flat);
  }
  return found.bounds;
}

async function write(
  all: Iterable<Tile>,
  target: Target,
  format: string,
  crs?: Crs,
): Promise<number> {
  const isWhole = format === 'geojson';
  let text = isWhole ? startCollection(crs) : '';
  let count = 0;
  for (const tile of all) {
    const json = JSON.stringify(tile);
    text += isWhole ? `${count > 0 ? ',' : ''}\n${json}` : `${json}\n`;
    count++;
    if (text.length < CHUNK) continue;
    await target.write(Buffer.from(text));
    text = '';
  }
  await target.write(Buffer.from(isWhole ? `${text}\n]}\n` : text));
  return count;
}
