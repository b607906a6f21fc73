import { parquetMetadataAsync, parquetSchema } from 'hyparquet';
import type { FileMetaData, SchemaElement } from 'hyparquet';
import type { DiskFile } from '../../fs/file.js';
import { Batcher } from '../../rows/batch.js';
import type { RowBatch } from '../../rows/batch.js';
import { WGS84, crsOfJson } from '../../crs/crs.js';
import { declarationOf, planRows } from '../arrow/geoarrow.js';
import type { Declaration } from '../arrow/geoarrow.js';
import { narrow } from '../../text/json.js';
import type { Reading } from '../../rows/options.js';
import { ParquetColumn } from './read-column.js';
import { check } from './read-pages.js';
import { typeOf } from './read-values.js';
import type { Source } from '../../rows/source.js';

/** Reads GeoParquet, or any Parquet with a column of geometries or two of coordinates. */
export async function* readParquet(source: Source, reading: Reading): AsyncGenerator<RowBatch> {
  const file = await source.onDisk();
  const metadata = await readMetadata(file);
  const root = parquetSchema(metadata);
  const open = (i: number): ParquetColumn =>
    new ParquetColumn(file, root, root.children[i], metadata);
  const fields = await arrowDeclarations(metadata);
  const columns = root.children.map((column) => ({
    name: column.element.name,
    type: typeOf(column),
    declaration: fields.get(column.element.name) ?? ownDeclaration(metadata, column.element),
  }));
  const sample = async (i: number): Promise<unknown[]> => {
    if (columns[i].type !== 'string' && columns[i].type !== 'bytes') return [0];
    const reader = open(i);
    await reader.refill();
    return reader.sample;
  };
  const table = { columns, geo: valueOf(metadata, 'geo'), sample, isWhole: false };
  const { origin, indices, split } = await planRows(source, table, reading);

  const batcher = new Batcher({ ...origin, format: 'parquet' }, reading.batchRows);
  const readers = indices.map(open);
  const count = Number(metadata.num_rows);
  for (let row = 1; row <= count; row++) {
    for (const reader of readers) {
      while (reader.isEmpty) check(await reader.refill(), `a column ends at row ${row}`);
    }
    const [item, bytes, cells] = split(readers.map((reader) => reader.next()));
    if (batcher.add(row, item, bytes, cells.map(plainValue))) yield batcher.take();
  }
  // Reaching each column's end is what checks its last row group.
  for (const reader of readers) while (await reader.refill());
  yield batcher.take();
}

/** The text stored under a key in a Parquet file's footer. */
export async function readParquetValue(file: DiskFile, key: string): Promise<string | undefined> {
  return valueOf(await readMetadata(file), key);
}

/** The program that wrote a Parquet file, and its version. */
export async function readParquetWriter(file: DiskFile): Promise<string> {
  return (await readMetadata(file)).created_by ?? '';
}

async function readMetadata(file: DiskFile): Promise<FileMetaData> {
  const slice = async (start: number, end?: number): Promise<ArrayBuffer> =>
    (await file.read(start, end ?? file.size)).buffer;
  check(file.size >= 12, 'it is too short for Parquet');
  const metadata = await parquetMetadataAsync(
    { byteLength: file.size, slice },
    { geoparquet: false },
  );
  const rows = metadata.row_groups.reduce((sum, group) => sum + group.num_rows, 0n);
  check(rows === metadata.num_rows, `its row groups have ${rows} of its ${metadata.num_rows} rows`);
  return metadata;
}

function valueOf(metadata: FileMetaData, key: string): string | undefined {
  return metadata.key_value_metadata?.find((pair) => pair.key === key)?.value;
}

/** Arrow's writers keep their own schema in the footer, and GeoArrow's types are only there. */
async function arrowDeclarations(
  metadata: FileMetaData,
): Promise<Map<string, Declaration | undefined>> {
  const schema = Buffer.from(valueOf(metadata, 'ARROW:schema') ?? '', 'base64');
  const isNeeded =
    valueOf(metadata, 'geo') === undefined &&
    (schema.includes('geoarrow.') || schema.includes('ogc.wkb'));
  if (!isNeeded) return new Map();
  const { fields } = (await import('../arrow/messages.js')).schemaOf(schema);
  return new Map(fields.map((field) => [field.name, declarationOf(field.metadata)]));
}

/** Parquet's own geometry types mean degrees where they name no system. */
function ownDeclaration(metadata: FileMetaData, element: SchemaElement): Declaration | undefined {
  const { type = '', crs } = (element.logical_type ?? {}) as { type?: string; crs?: string };
  if (!type.startsWith('GEO')) return undefined;
  const text = crs?.startsWith('projjson:') ? valueOf(metadata, crs.slice(9)) : crs;
  return { encoding: 'wkb', crs: crs ? crsOfJson(text) : WGS84 };
}

function plainValue(value: unknown): unknown {
  if (typeof value === 'bigint') return narrow(value);
  // A view would keep its whole page alive, and take it along to other threads.
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (Symbol.iterator in value) return Array.from(value as unknown[], plainValue);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plainValue(item)]));
}
