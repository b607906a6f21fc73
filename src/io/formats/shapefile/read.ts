import { FileError } from '../../../errors.js';
import { Batcher } from '../../rows/batch.js';
import type { RowBatch } from '../../rows/batch.js';
import { typesOf } from '../../columns/column-types.js';
import { keptColumns } from '../../columns/columns.js';
import { crsOfText } from '../../crs/crs.js';
import { Dbf } from './dbf.js';
import type { Reading } from '../../rows/options.js';
import {
  FILE_CODE,
  HEADER_SIZE,
  consecutiveRecords,
  indexedRecords,
  shapeOf,
} from './shp-records.js';
import { asDamage } from '../../rows/source.js';
import type { Source } from '../../rows/source.js';

const TYPES = [0, 1, 3, 5, 8, 11, 13, 15, 18, 21, 23, 25, 28];

/**
 * Reads a `.shp` file, with the `.shx`, `.dbf`, `.cpg` and `.prj` beside it if they are there. The
 * readers on npm ignore the `.shx`, and place a hole by its first vertex.
 */
export async function* readShapefile(source: Source, reading: Reading): AsyncGenerator<RowBatch> {
  const { name: file, bytes } = source;
  const header = await bytes.peek(HEADER_SIZE);
  if (!isHeader(header))
    throw new FileError('INVALID_FILE', file, 'it does not start as a Shapefile does');
  if (source.extension === 'shx')
    throw new FileError('UNSUPPORTED_FORMAT', file, 'it is only an index. Name its .shp file');
  const type = header.readInt32LE(32);
  if (!TYPES.includes(type)) {
    throw new FileError(
      'UNSUPPORTED_FORMAT',
      file,
      `its shape type is ${type}. ${source.viaGdal(false)}`,
    );
  }
  const textOf = async (extension: string): Promise<string> =>
    (await (await source.sibling(extension))?.take(2 ** 16))?.toString().trim() ?? '';
  const table = await source.sibling('dbf');
  if (!table && reading.keep?.length) {
    throw new FileError('MISSING_COLUMN', file, 'there is no .dbf beside it to keep columns from');
  }
  const dbf = table && (await Dbf.open(file, table, reading.encoding, await textOf('cpg')));
  const fields = dbf?.fields ?? [];
  const { kept, columns } = keptColumns(
    file,
    fields.map(({ name }) => name),
    reading.keep,
  );
  const batcher = new Batcher(
    {
      file,
      format: 'shapefile',
      unit: 'feature',
      holds: 'geometry',
      columns,
      types: typesOf(
        columns,
        kept.map((i) => fields[i].keptType),
      ),
      crs: crsOfText(await textOf('prj')),
      isEncodingAssumed: dbf?.isEncodingAssumed,
    },
    reading.batchRows,
  );

  const index = await source.sibling('shx');
  const isIndexed = index !== null && isHeader(await index.peek(HEADER_SIZE));
  if (index && !isIndexed)
    reading.warn(
      `${file}: its .shx is damaged, so shapes are read in the order in which they lie.`,
    );
  if (!isIndexed) await bytes.skip(HEADER_SIZE);
  const records = isIndexed
    ? indexedRecords(await source.onDisk(), index)
    : consecutiveRecords(bytes, 2 * header.readUInt32BE(24));
  let [count, last] = [0, -Infinity];
  try {
    for await (const record of records) {
      if (!isIndexed && record.readInt32BE() < last) {
        const reason =
          'its records are out of order, and the .shx that gives their order is missing';
        throw new FileError('INVALID_FILE', file, reason, `feature ${count + 1}`);
      }
      last = record.readInt32BE();
      count++;
      const cells = dbf ? await dbf.read(count, kept) : [];
      if (cells && batcher.add(count, shapeOf(record, type), 3 * record.length, cells))
        yield batcher.take();
    }
  } catch (cause) {
    throw asDamage(file, cause, `feature ${count + 1}`);
  }
  if (dbf ? dbf.count !== count : !isIndexed && (await bytes.peek(12)).some(Boolean)) {
    const other = dbf ? `its .dbf has ${dbf.count} records` : 'more bytes follow them';
    throw new FileError('INVALID_FILE', file, `it has ${count} shapes, but ${other}`);
  }
  yield batcher.take();
}

function isHeader(bytes: Buffer): boolean {
  return bytes.length === HEADER_SIZE && bytes.readInt32BE() === FILE_CODE;
}
