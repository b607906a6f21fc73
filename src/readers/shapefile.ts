import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import type { Geometry, Position } from 'geojson';
import { openShp } from 'shapefile';
import { FileError } from '../errors.js';
import { boundsOf } from '../geometry/region.js';
import type { Point } from '../geometry/region.js';
import { Batcher, MAX_RECORD } from './batch.js';
import type { Batch } from './batch.js';
import { keptColumns } from './columns.js';
import { crsOfText } from './crs.js';
import { Dbf } from './dbf.js';
import type { Reading } from './options.js';
import type { Source } from './source.js';

const [FILE_CODE, HEADER_SIZE] = [9994, 100];
/** The last digit of a shape type. Its tens say whether there is Z or M. */
const [POINT, MULTI_POINT] = [1, 8];
const TYPES = [0, 1, 3, 5, 8, 11, 13, 15, 18, 21, 23, 25, 28];

/** Reads a `.shp` file, with the `.dbf`, `.cpg` and `.prj` beside it if they are there. */
export async function* readShapefile(source: Source, reading: Reading): AsyncGenerator<Batch> {
  const { name: file, bytes } = source;
  const header = Buffer.from(await bytes.take(HEADER_SIZE));
  if (header.length < HEADER_SIZE || header.readInt32BE() !== FILE_CODE) {
    throw new FileError('INVALID_FILE', file, 'it does not start as a Shapefile does');
  }
  const type = header.readInt32LE(32);
  if (!TYPES.includes(type)) {
    throw new FileError('UNSUPPORTED_FORMAT', file, `its shape type is ${type}. ${source.viaGdal}`);
  }
  const textOf = async (extension: string): Promise<string> =>
    (await (await source.sibling(extension))?.take(2 ** 16))?.toString().trim() ?? '';
  const table = await source.sibling('dbf');
  if (!table && reading.keep?.length) {
    throw new FileError('MISSING_COLUMN', file, 'there is no .dbf beside it to keep columns from');
  }
  const dbf = table && (await Dbf.open(file, table, reading.encoding, await textOf('cpg')));
  const names = dbf?.fields.map((field) => field.name) ?? [];
  const { kept, columns } = keptColumns(file, names, reading.keep);
  const crs = crsOfText(await textOf('prj'));
  const isEncodingAssumed = dbf?.isEncodingAssumed;
  const batcher = new Batcher(
    { file, unit: 'feature', holds: 'geometry', columns, crs, isEncodingAssumed },
    reading.batchRows,
  );

  let count = 0;
  for (let left = 2 * header.readUInt32BE(24) - HEADER_SIZE; left > 0;) {
    const start = await bytes.peek(8);
    const size = 8 + (start.length === 8 ? 2 * start.readUInt32BE(4) : 0);
    const record = await bytes.take(Math.min(size, left, MAX_RECORD));
    count++;
    if (size < 12 || record.length < size) {
      throw new FileError(
        'INVALID_FILE',
        file,
        'the file is damaged or cut short',
        `feature ${count}`,
      );
    }
    left -= size;
    const cells = dbf ? await dbf.read(count, kept) : [];
    if (cells && batcher.add(count, checkRecord(record, type) ?? record, 3 * size, cells)) {
      yield await parseRecords(header, batcher.take());
    }
  }
  if (dbf ? dbf.count !== count : (await bytes.peek(12)).length === 12) {
    const other = dbf ? `its .dbf has ${dbf.count} records` : 'more bytes follow them';
    throw new FileError('INVALID_FILE', file, `it has ${count} shapes, but ${other}`);
  }
  yield await parseRecords(header, batcher.take());
}

/** The library steps silently over a record of the wrong type, and trusts the counts in the rest. */
function checkRecord(record: Buffer, fileType: number): Error | null {
  const type = record.readInt32LE(8);
  if (type === 0) return null;
  if (type !== fileType) return new Error(`expected shape type ${fileType}, got ${type}`);
  const read = (at: number): number => (at + 4 <= record.length ? record.readUInt32LE(at) : NaN);
  const damaged = (): Error =>
    new Error('the record holds less than it claims, or its parts do not add up');
  if (type % 10 === POINT) return record.length >= 28 ? null : damaged();
  if (type % 10 === MULTI_POINT) return record.length >= 48 + 16 * read(44) ? null : damaged();
  const [parts, points] = [read(44), read(48)];
  if (!(record.length >= 52 + 4 * parts + 16 * points) || (parts === 0 && points > 0))
    return damaged();
  for (let part = 0, last = 0; part < parts; part++) {
    const first = read(52 + 4 * part);
    if (first < last || first > (part === 0 ? 0 : points)) return damaged();
    last = first;
  }
  return null;
}

async function parseRecords(header: Buffer, batch: Batch): Promise<Batch> {
  const shapes = await openShp(Buffer.concat([header, ...batch.items.filter(Buffer.isBuffer)]));
  for (const [i, item] of batch.items.entries()) {
    if (Buffer.isBuffer(item)) batch.items[i] = nestHoles((await shapes.read()).value);
  }
  return batch;
}

/** The library gives a hole to the first shell around it. On an island in a lake, that is wrong. */
function nestHoles(geometry: Geometry | null): Geometry | null {
  if (
    geometry?.type !== 'MultiPolygon' ||
    geometry.coordinates.every((rings) => rings.length < 3)
  ) {
    return geometry;
  }
  const shells = geometry.coordinates.map(([ring]) => ({
    rings: [ring],
    box: boundsOf(ring as Point[]),
  }));
  geometry.coordinates.forEach(([, ...holes], i) => {
    for (const hole of holes) {
      const box = boundsOf(hole as Point[]);
      let owner = shells[i];
      for (const shell of shells) {
        const isBetween = encloses(owner.box, shell.box) && encloses(shell.box, box);
        if (shell !== owner && isBetween && surrounds(shell.rings[0], hole)) owner = shell;
      }
      owner.rings.push(hole);
    }
  });
  return { type: 'MultiPolygon', coordinates: shells.map((shell) => shell.rings) };
}

function encloses(outer: number[], inner: number[]): boolean {
  return (
    outer[0] <= inner[0] && outer[1] <= inner[1] && outer[2] >= inner[2] && outer[3] >= inner[3]
  );
}

function surrounds(shell: Position[], hole: Position[]): boolean {
  const polygon = { type: 'Polygon' as const, coordinates: [[...shell, shell[0]]] };
  return hole.some((point) => booleanPointInPolygon(point, polygon, { ignoreBoundary: true }));
}
