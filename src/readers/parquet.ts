import { parquetMetadataAsync, parquetSchema } from 'hyparquet';
import type { FileMetaData, SchemaTree } from 'hyparquet';
import { FileError, show } from '../errors.js';
import type { DiskFile } from '../disk/file.js';
import { Batcher } from './batch.js';
import type { Batch } from './batch.js';
import {
  cellGeometry,
  chooseGeometry,
  geometryCandidates,
  keptColumns,
  plausible,
  pointOf,
} from './columns.js';
import type { GeometryColumns } from './columns.js';
import { crsOfCode, crsOfJson } from './crs.js';
import type { Crs } from './crs.js';
import { narrow } from './json.js';
import type { Reading } from './options.js';
import { ParquetColumn } from './parquet-column.js';
import { check } from './parquet-pages.js';
import type { Source } from './source.js';

/** GeoParquet's `geo` metadata. */
interface Geo {
  primary_column?: string;
  columns?: Record<string, { encoding?: string; crs?: unknown } | undefined>;
}

/** GeoArrow's encodings, which are `{ x, y }` inside as many lists as GeoJSON has arrays. */
const NATIVE_TYPES = [
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
];

/** Reads GeoParquet, or any Parquet with a column of WKB or WKT, or two of coordinates. */
export async function* readParquet(source: Source, reading: Reading): AsyncGenerator<Batch> {
  const file = await source.onDisk();
  const metadata = await readMetadata(file);
  const root = parquetSchema(metadata);
  const names = root.children.map((column) => column.element.name);
  const geo: Geo = JSON.parse(valueOf(metadata, 'geo') ?? '{}');
  const open = (i: number): ParquetColumn =>
    new ParquetColumn(file, root, root.children[i], metadata);
  const wanted = reading.geometryColumn ?? geo.primary_column ?? null;
  const geometry = await findGeometry(source.name, root, wanted, open);
  const declared = geo.columns?.[names[geometry[0]]];
  const encoding = declared?.encoding?.toLowerCase() ?? 'wkb';
  const native = NATIVE_TYPES.find((type) => type.toLowerCase() === encoding);
  if (!native && encoding !== 'wkb' && encoding !== 'wkt') {
    const reason = `its geometries are encoded as ${show(encoding)}. ${source.viaGdal}`;
    throw new FileError('UNSUPPORTED_FORMAT', source.name, reason);
  }

  const { kept, columns } = keptColumns(source.name, names, reading.keep, geometry);
  const crs = crsOf(metadata, root.children[geometry[0]], declared);
  const batcher = new Batcher(
    { file: source.name, unit: 'row', holds: 'geometry', columns, crs },
    reading.batchRows,
  );
  const readers = [...geometry, ...kept].map(open);
  for (let row = 1; row <= metadata.num_rows; row++) {
    for (const reader of readers) {
      while (reader.isEmpty) check(await reader.refill(), `a column ends at row ${row}`);
    }
    const values = readers.map((reader) => reader.next());
    const [first, second] = values;
    let item = typeof first === 'string' ? cellGeometry(first) : first;
    let bytes = (item as { length?: number } | null)?.length ?? 0;
    if (geometry.length === 2) item = pointOf(first, second);
    else if (native && item !== null)
      item = { type: native, coordinates: coordinatesOf(item, () => (bytes += 40)) };
    if (batcher.add(row, item, bytes, values.slice(geometry.length).map(plainValue)))
      yield batcher.take();
  }
  // Reaching each column's end is what checks its last row group.
  for (const reader of readers) while (await reader.refill());
  yield batcher.take();
}

/** The text stored under a key in a Parquet file's footer. */
export async function readParquetValue(file: DiskFile, key: string): Promise<string | undefined> {
  return valueOf(await readMetadata(file), key);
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

async function findGeometry(
  file: string,
  root: SchemaTree,
  wanted: string | null,
  open: (column: number) => ParquetColumn,
): Promise<GeometryColumns> {
  const names = root.children.map((column) => column.element.name);
  const typed = root.children.flatMap(({ element }, i): GeometryColumns[] =>
    /^GEO/.test(element.logical_type?.type ?? '') ? [[i]] : [],
  );
  let candidates = wanted === null && typed.length > 0 ? typed : geometryCandidates(names, wanted);
  if (wanted === null && typed.length === 0 && candidates.length > 1) {
    const samples = new Map<number, unknown[]>();
    for (const [column] of candidates) {
      const reader = open(column);
      await reader.refill();
      samples.set(column, reader.sample);
    }
    candidates = plausible(candidates, (column) => samples.get(column) ?? []);
  }
  return chooseGeometry(file, names, candidates, wanted);
}

/** Both GeoParquet and Parquet's own geometry types mean degrees where they name no system. */
function crsOf(
  metadata: FileMetaData,
  { element }: SchemaTree,
  declared?: { crs?: unknown },
): Crs | null {
  const { type = '', crs } = (element.logical_type ?? {}) as { type?: string; crs?: string };
  if (declared) return declared.crs === undefined ? crsOfCode(4326) : crsOfJson(declared.crs);
  if (!type.startsWith('GEO')) return null;
  if (!crs) return crsOfCode(4326);
  const text = crs.startsWith('projjson:') ? (valueOf(metadata, crs.slice(9)) ?? '') : crs;
  return crsOfJson(text.startsWith('{') ? JSON.parse(text) : text);
}

function coordinatesOf(value: unknown, onVertex: () => void): unknown {
  if (Array.isArray(value)) return value.map((item) => coordinatesOf(item, onVertex));
  const { x, y } = Object(value);
  onVertex();
  return Number.isNaN(x) && Number.isNaN(y) ? [] : [x, y];
}

function plainValue(value: unknown): unknown {
  if (typeof value === 'bigint') return narrow(value);
  // A view would keep its whole page alive, and take it along to other threads.
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (Symbol.iterator in value) return Array.from(value as unknown[], plainValue);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plainValue(item)]));
}
