import fs from 'node:fs';
import type { EncoderConfig } from '../encoders/core/config.js';
import { FileError } from '../errors.js';
import type { Geometry } from '../geometry/read.js';
import { METRES_PER_DEGREE } from '../geometry/region.js';
import type { Region } from '../geometry/region.js';
import { CrsCheck } from '../jobs/crs-check.js';
import { encoderWithAdvice, regionOfData, resolveGrid } from '../jobs/grid.js';
import type { EncoderSource } from '../jobs/grid.js';
import { surroundGrid } from '../jobs/load-map.js';
import type { MapSource } from '../jobs/load-map.js';
import { checkPathsApart } from '../jobs/overwrite.js';
import { BatchRunner as Task } from '../jobs/task.js';
import type { Job } from '../jobs/task.js';
import { degreesAdvice, findWarnings } from '../jobs/warnings.js';
import { takesDegrees } from '../options/sphere.js';
import type { RowBatch as Batch } from '../io/rows/batch.js';
import { looksLikeGeometry } from '../io/columns/geometry-cell.js';
import { Input } from '../io/read/input.js';
import { resolveRead } from '../io/rows/options.js';
import type { ReadOptions, Reading } from '../io/rows/options.js';
import { rowAt } from '../io/rows/rows.js';
import { openTarget } from '../io/output/sinks.js';
import { plotEncoding } from '../plot/index.js';
import type { PlotOptions } from '../plot/index.js';
import { counted } from '../words.js';

export interface Request {
  /** A geometry or a path. */
  subject: string;
  row?: number;
  output: string;
  encoder: EncoderSource;
  encoderLayer: string | null;
  around: MapSource | null;
  reading: ReadOptions;
  picture: PlotOptions;
}

export async function draw(request: Request, warn: (message: string) => void): Promise<void> {
  const { subject, output } = request;
  const reading: Reading = { ...resolveRead(request.reading), keep: [], batchRows: 1, warn };
  let grid = await resolveGrid(request.encoder, request.encoderLayer, request.around !== null);
  const isText =
    !fs.existsSync(subject) && (looksLikeGeometry(subject) || /^\s*\{|\(.*\s/.test(subject));
  const inputs = isText ? [] : [await Input.find(subject)];
  const maps = await Promise.all([request.around?.files ?? []].flat().map(Input.find));
  await checkPathsApart([...inputs, ...maps], [output], [], request.encoder);
  const batch: Batch = isText
    ? {
        file: 'the geometry',
        unit: 'line',
        holds: 'geometry',
        places: [1],
        items: [subject],
        cells: [],
      }
    : await findRow(inputs[0], request.row, reading);

  const lonLat = takesDegrees(grid.config);
  const crs = CrsCheck.of(grid.config, warn);
  crs.add(batch.crs, batch.file);
  grid = await surroundGrid(grid, request.around, { onInvalid: 'warn', warn, crs });
  let { config } = grid;
  const job: Job = {
    ...reading,
    keep: [],
    config: null,
    lonLat,
    format: 'npy',
    backend: 'auto',
    raises: true,
  };
  if (!grid.hasRegion) {
    config = {
      ...config,
      region: around(regionOfData(config, (await Task.of(job)).run(batch).tally), config),
    };
  }
  const encoder = encoderWithAdvice(config, degreesAdvice(config.region, lonLat, crs));
  if (grid.map) encoder.useMap(grid.map);
  const alone = { ...config, groups: undefined, by: undefined };
  const { tally } = (await Task.of({ ...job, config: alone })).run(batch);
  const { geometry, doubt } = rowAt(batch, 0, reading);
  const svg = plotEncoding(encoder, geometry as Geometry, request.picture);
  if (doubt) warn(doubt);
  for (const warning of findWarnings(encoder, tally, crs, false)) warn(warning);

  const target = await openTarget(output);
  try {
    await target.write(Buffer.from(svg));
    await target.settle();
    target.publish();
  } finally {
    await target.close();
  }
}

/** Without `row`, the file must have only one. */
async function findRow(input: Input, row: number | undefined, reading: Reading): Promise<Batch> {
  let count = 0;
  let first: Batch | undefined;
  for await (const batch of input.read(reading)) {
    if (batch.items.length === 0) continue;
    if (count++ === row) return batch;
    if (first && row === undefined) {
      throw new FileError(
        'AMBIGUOUS_FILE',
        input.name,
        'it has several rows. Choose one with --row, from 0',
      );
    }
    first ??= batch;
  }
  if (first && row === undefined) return first;
  throw new FileError(
    'INVALID_ROW',
    input.name,
    `it has ${counted(count, 'row')}, so no row ${row ?? 0}`,
  );
}

/** Two more cells on each side show the values falling away. */
function around([x0, y0, x1, y1]: Region, { lonLat, resolution }: EncoderConfig): Region {
  const dy = (2 * (resolution as number)) / (lonLat ? METRES_PER_DEGREE : 1);
  if (!lonLat) return [x0 - dy, y0 - dy, x1 + dy, y1 + dy];
  const dx = Math.min(10, dy / Math.cos(((y0 + y1) * Math.PI) / 360));
  return [x0 - dx, Math.max(-90, y0 - dy), x1 + dx, Math.min(90, y1 + dy)];
}
