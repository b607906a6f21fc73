// The `crs` option: which system it means, and which one each batch is taken from.
import fs from 'node:fs/promises';
import { FileError, OptionError, show } from '../../errors.js';
import { FlatGeometry } from '../../geometry/flat.js';
import { readGeometry } from '../../geometry/read.js';
import { fitsDegrees } from '../../geometry/region.js';
import type { RowBatch } from '../rows/batch.js';
import { WGS84, crsOfJson, crsOfText } from '../crs/crs.js';
import type { Crs } from '../crs/crs.js';
import { resolveRead } from '../rows/options.js';
import type { Reading } from '../rows/options.js';
import { reprojection } from '../crs/reproject.js';
import { findProblem, rowAt } from '../rows/rows.js';

const CODE = /^(\d+$|(EPSG|ESRI|OGC):|urn:|CRS:?84$|\+proj=)/i;

/** The path that the option names, if it is not a code. */
export function crsFile(option: Reading['crs']): string | null {
  return typeof option === 'string' && !CODE.test(option) ? option : null;
}

/** `read` reads a file of geometries. */
export async function targetOf(
  option: string | number,
  read: (file: string, reading: Reading) => AsyncIterable<RowBatch>,
): Promise<Crs> {
  const file = crsFile(option);
  if (file === null) {
    const crs = crsOfText(String(option).replace(/^\d/, 'EPSG:$&'));
    if (crs?.definition) return crs;
  }
  const stats = file === null ? null : await fs.stat(file).catch(() => null);
  if (file === null || !stats) {
    const message = `Option crs must be a known code such as EPSG:32633, or a file, got ${show(option)}`;
    throw new OptionError('INVALID_OPTION', message);
  }
  const text = stats.isFile() && stats.size < 2 ** 16 ? await fs.readFile(file, 'utf8') : '';
  const isDefinition = /^\s*([A-Z_]+(CS|CRS)\s*\[|\+proj=|\{\s*"(\$schema|type":\s*"\w+CRS))/.test(
    text,
  );
  let crs = isDefinition ? crsOfJson(text) : null;
  const reading = { ...resolveRead({}), keep: [], batchRows: 1024, warn: () => {}, anyLayer: true };
  for await (const batch of isDefinition ? [] : read(file, reading)) {
    const found = batch.crs ?? inspect(batch, reading);
    if (found === undefined) continue;
    crs = found;
    break;
  }
  if (crs) return crs;
  throw new FileError('CRS_MISMATCH', file, 'it names no coordinate system for --crs to take');
}

/** Marks each batch of one input for `rowAt` to reproject. */
export async function* reprojected(
  batches: AsyncIterable<RowBatch>,
  to: Crs,
  reading: Reading,
): AsyncGenerator<RowBatch> {
  const said = new Set<string>();
  const warn = (message: string): void => {
    if (!said.has(message)) reading.warn(message);
    said.add(message);
  };
  const assumed = new Map<string, Crs | null>();
  for await (const batch of batches) {
    const { file } = batch;
    const found = batch.crs || assumed.has(file) ? undefined : inspect(batch, reading);
    if (found !== undefined) assumed.set(file, found);
    if (found === null)
      warn(`${file} names no coordinate system, so it is taken to be in ${to.name}.`);
    if (found === WGS84 && batch.degrees === 'likely')
      warn(
        `${file} names no coordinate system, so its longitudes and latitudes are taken as ${WGS84.name}.`,
      );
    const from = batch.crs ?? assumed.get(file) ?? null;
    // A refusal comes before any row is read.
    if (from) reprojection(from, to, file);
    yield { ...batch, crs: to, reprojected: { from, to } };
  }
}

/** The system that a batch's rows name or imply. Undefined if it has no shapes to tell by. */
function inspect(batch: RowBatch, { geometryColumn }: Reading): Crs | null | undefined {
  const flat = new FlatGeometry();
  let found: Crs | undefined;
  for (let i = 0; i < batch.items.length; i++) {
    const row = rowAt(batch, i, { geometryColumn, keep: [] });
    const problem = findProblem(row, (geometry) => readGeometry(geometry, flat));
    if (problem !== null || flat.vertexCount === 0) continue;
    if (row.crs) return row.crs;
    if (batch.degrees && fitsDegrees(flat.bounds())) found = WGS84;
    // One bad row among degrees is for the reprojection to refuse.
    else if (!found) return null;
  }
  return found;
}
