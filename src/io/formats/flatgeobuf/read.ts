import { FileError } from '../../../errors.js';
import { unsupportedType } from '../../../geometry/wkb.js';
import { LIMITS } from '../../../limits.js';
import { Batcher, MAX_RECORD, TOO_MANY_VERTICES } from '../../rows/batch.js';
import type { RowBatch } from '../../rows/batch.js';
import { keptColumns } from '../../columns/columns.js';
import { typesOf } from '../../columns/column-types.js';
import type { ColumnType } from '../../columns/column-types.js';
import { crsOfText, identified } from '../../crs/crs.js';
import { narrow } from '../../text/json.js';
import type { Reading } from '../../rows/options.js';
import { asDamage } from '../../rows/source.js';
import type { Source } from '../../rows/source.js';
import { FlatTable } from './table.js';

/** The fields of each table, by their places in header.fbs and feature.fbs. */
const HEADER = { geometryType: 2, columns: 7, featuresCount: 8, indexNodeSize: 9, crs: 10 };
const COLUMN = { name: 0, type: 1 };
const CRS = { org: 0, code: 1, wkt: 4 };
const FEATURE = { geometry: 0, properties: 1 };
const GEOMETRY = { ends: 0, xy: 1, type: 6, parts: 7 };

/** By their codes, which are those of WKB. */
const GEOMETRY_TYPES = [
  'Unknown',
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
];
/** The types of property that have a fixed size, by their codes. Texts follow, and then bytes. */
const SCALARS: [ColumnType, size: number, read: (view: DataView, at: number) => unknown][] = [
  ['int64', 1, (view, at) => view.getInt8(at)],
  ['int64', 1, (view, at) => view.getUint8(at)],
  ['boolean', 1, (view, at) => view.getUint8(at) !== 0],
  ['int64', 2, (view, at) => view.getInt16(at, true)],
  ['int64', 2, (view, at) => view.getUint16(at, true)],
  ['int64', 4, (view, at) => view.getInt32(at, true)],
  ['int64', 4, (view, at) => view.getUint32(at, true)],
  ['int64', 8, (view, at) => narrow(view.getBigInt64(at, true))],
  ['uint64', 8, (view, at) => narrow(view.getBigUint64(at, true))],
  ['double', 4, (view, at) => view.getFloat32(at, true)],
  ['double', 8, (view, at) => view.getFloat64(at, true)],
];
const [DATE_TIME, BINARY] = [13, 14];
/** A node of the index is a box and an offset. */
const NODE_BYTES = 40;
const UTF8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** Reads features in the order in which they are stored. */
export async function* readFlatGeobuf(source: Source, reading: Reading): AsyncGenerator<RowBatch> {
  const { name: file, bytes } = source;
  if ((await bytes.take(8)).toString('latin1', 0, 4) !== 'fgb\x03') {
    throw new FileError('INVALID_FILE', file, 'it does not start as FlatGeobuf 3 does');
  }
  const header = await takeTable(source);
  const featuresCount = header.integer(HEADER.featuresCount, 'Uint64');
  const geometryType = header.integer(HEADER.geometryType, 'Uint8');
  await bytes.skip(indexSize(featuresCount, header.integer(HEADER.indexNodeSize, 'Uint16', 16)));

  const fields = header.tables(HEADER.columns);
  const names = fields.map((field) => field.text(COLUMN.name) ?? '');
  if (names.includes('')) throw new Error('a column has no name');
  const types = fields.map((field) => field.integer(COLUMN.type, 'Uint8'));
  const { kept, columns } = keptColumns(file, names, reading.keep);
  const system = header.table(HEADER.crs);
  const [wkt, org] = [system?.text(CRS.wkt), system?.text(CRS.org)];
  const code = system?.integer(CRS.code, 'Int32') ?? 0;
  const described = crsOfText(wkt ?? '');
  const crs = code > 0 ? identified(described, `${org ?? 'EPSG'}:${code}`) : described;
  const batcher = new Batcher(
    {
      file,
      format: 'flatgeobuf',
      unit: 'feature',
      holds: 'geometry',
      columns,
      crs,
      types: typesOf(
        columns,
        kept.map((i) => keptType(types[i])),
      ),
    },
    reading.batchRows,
  );

  let count = 0;
  while ((await bytes.peek(1)).length > 0) {
    let isFull: boolean;
    try {
      count++;
      const feature = await takeTable(source);
      const values = kept.length > 0 ? readProperties(feature, types) : [];
      const geometry = feature.table(FEATURE.geometry);
      const budget = { bytes: feature.size, vertices: LIMITS.verticesPerGeometry };
      isFull = batcher.add(
        count,
        geometry && readGeometry(geometry, geometryType, budget, 0),
        3 * feature.size,
        kept.map((i) => values[i] ?? null),
      );
    } catch (cause) {
      throw asDamage(file, cause, `feature ${count}`);
    }
    if (isFull) yield batcher.take();
  }
  // A count of 0 means that the writer did not know it.
  if (featuresCount !== 0 && count !== featuresCount) {
    throw new Error(`it has ${count} of its ${featuresCount} features`);
  }
  yield batcher.take();
}

function keptType(type: number): ColumnType {
  if (type === DATE_TIME) return 'datetime';
  return SCALARS[type]?.[0] ?? (type === BINARY ? 'bytes' : 'string');
}

/** The bytes of the packed R-tree, which has a root even above a single feature. */
function indexSize(features: number, nodeSize: number): number {
  if (features === 0 || nodeSize === 0) return 0;
  let [nodes, level] = [features, features];
  do nodes += level = Math.ceil(level / Math.max(2, nodeSize));
  while (level > 1);
  return NODE_BYTES * nodes;
}

/** A table with its size in front. */
async function takeTable({ bytes }: Source): Promise<FlatTable> {
  const prefix = await bytes.peek(4);
  const size = 4 + (prefix.length === 4 ? prefix.readUInt32LE() : 0);
  const table = await bytes.take(Math.min(size, MAX_RECORD));
  if (size < 12 || table.length < size)
    throw new Error(`expected ${size} bytes, got ${table.length}`);
  return FlatTable.rootOf(table);
}

/** Parts can point at each other, so what is read is counted against the bytes that there are. */
function readGeometry(
  geometry: FlatTable,
  given: number,
  budget: { bytes: number; vertices: number },
  depth: number,
): unknown {
  const code = given || geometry.integer(GEOMETRY.type, 'Uint8');
  const type = GEOMETRY_TYPES[code];
  const [xy, endBytes] = [geometry.vector(GEOMETRY.xy, 8), geometry.vector(GEOMETRY.ends, 4)];
  const members = geometry.tables(GEOMETRY.parts);
  budget.bytes -= xy.byteLength / 2 + endBytes.byteLength + 4 * members.length;
  if (budget.bytes < 0 || xy.byteLength % 16 || depth > LIMITS.nesting) {
    throw new Error('a geometry claims more than it holds');
  }
  if (code === 0 || !type) return new Error(unsupportedType(code));
  if ((budget.vertices -= xy.byteLength / 16) < 0) return new Error(TOO_MANY_VERTICES);
  if (type === 'MultiPolygon' || type === 'GeometryCollection') {
    const partType = GEOMETRY_TYPES.indexOf(type === 'MultiPolygon' ? 'Polygon' : 'Unknown');
    const parts = members.map((part) => readGeometry(part, partType, budget, depth + 1)) as {
      coordinates: unknown;
    }[];
    const whole =
      type === 'MultiPolygon'
        ? { type, coordinates: parts.map((part) => part.coordinates) }
        : { type, geometries: parts };
    return parts.find((part) => part instanceof Error) ?? whole;
  }

  const points: number[][] = [];
  for (let at = 0; at < xy.byteLength; at += 16)
    points.push([xy.getFloat64(at, true), xy.getFloat64(at + 8, true)]);
  if (type === 'Point')
    return { type, coordinates: points[0]?.every(Number.isNaN) ? [] : (points[0] ?? []) };
  if (type === 'LineString' || type === 'MultiPoint') return { type, coordinates: points };
  const length = endBytes.byteLength / 4;
  const ends =
    length > 1
      ? Array.from({ length }, (_, i) => endBytes.getUint32(4 * i, true))
      : [points.length];
  if (ends.at(-1) !== points.length || ends.some((end, i) => end < ends[i - 1])) {
    throw new Error('the parts of a geometry do not add up');
  }
  return { type, coordinates: ends.map((end, i) => points.slice(ends[i - 1] ?? 0, end)) };
}

function readProperties(feature: FlatTable, types: number[]): unknown[] {
  const view = feature.vector(FEATURE.properties, 1);
  const values: unknown[] = [];
  for (let at = 0; at + 1 < view.byteLength;) {
    const column = view.getUint16(at, true);
    if (column >= types.length) throw new Error(`there is no column ${column}`);
    at += 2;
    const [, size = 4 + view.getUint32(at, true), read] = SCALARS.at(types[column]) ?? [];
    if (at + size > view.byteLength) throw new Error('a property runs past its feature');
    if (read) {
      values[column] = read(view, at);
    } else {
      const bytes = new Uint8Array(view.buffer, view.byteOffset + at + 4, size - 4);
      values[column] = types[column] === BINARY ? bytes.slice() : UTF8.decode(bytes);
    }
    at += size;
  }
  return values;
}
