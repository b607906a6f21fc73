import { ByteBuffer } from 'flatbuffers';
import { ColumnType } from 'flatgeobuf/lib/mjs/flat-geobuf/column-type.js';
import { Feature } from 'flatgeobuf/lib/mjs/flat-geobuf/feature.js';
import { GeometryType } from 'flatgeobuf/lib/mjs/flat-geobuf/geometry-type.js';
import type { Geometry } from 'flatgeobuf/lib/mjs/flat-geobuf/geometry.js';
import { fromByteBuffer } from 'flatgeobuf/lib/mjs/header-meta.js';
import { calcTreeSize } from 'flatgeobuf/lib/mjs/packedrtree.js';
import { FileError } from '../../../errors.js';
import { unsupportedType } from '../../../geometry/wkb.js';
import { LIMITS } from '../../../limits.js';
import { Batcher, MAX_RECORD } from '../../rows/batch.js';
import type { RowBatch } from '../../rows/batch.js';
import { keptColumns } from '../../columns/columns.js';
import { typesOf } from '../../columns/column-types.js';
import type { ColumnType as KeptType } from '../../columns/column-types.js';
import { crsOfText, identified } from '../../crs/crs.js';
import { narrow } from '../../text/json.js';
import type { Reading } from '../../rows/options.js';
import { asDamage } from '../../rows/source.js';
import type { Source } from '../../rows/source.js';

/** The size and the reader of each type of property that has a fixed size. */
const SCALARS = new Map<ColumnType, [number, (bytes: Buffer, at: number) => unknown]>([
  [ColumnType.Byte, [1, (bytes, at) => bytes.readInt8(at)]],
  [ColumnType.UByte, [1, (bytes, at) => bytes.readUInt8(at)]],
  [ColumnType.Bool, [1, (bytes, at) => bytes.readUInt8(at) !== 0]],
  [ColumnType.Short, [2, (bytes, at) => bytes.readInt16LE(at)]],
  [ColumnType.UShort, [2, (bytes, at) => bytes.readUInt16LE(at)]],
  [ColumnType.Int, [4, (bytes, at) => bytes.readInt32LE(at)]],
  [ColumnType.UInt, [4, (bytes, at) => bytes.readUInt32LE(at)]],
  [ColumnType.Long, [8, (bytes, at) => narrow(bytes.readBigInt64LE(at))]],
  [ColumnType.ULong, [8, (bytes, at) => narrow(bytes.readBigUInt64LE(at))]],
  [ColumnType.Float, [4, (bytes, at) => bytes.readFloatLE(at)]],
  [ColumnType.Double, [8, (bytes, at) => bytes.readDoubleLE(at)]],
]);

/**
 * Reads features in the order in which they are stored. It uses the library's table accessors, since
 * its stream reader rounds 64-bit ids, fails on a null geometry and takes a cut file for a whole one.
 */
export async function* readFlatGeobuf(source: Source, reading: Reading): AsyncGenerator<RowBatch> {
  const { name: file, bytes } = source;
  if ((await bytes.take(8)).toString('latin1', 0, 4) !== 'fgb\x03') {
    throw new FileError('INVALID_FILE', file, 'it does not start as FlatGeobuf 3 does');
  }
  const header = fromByteBuffer(await takeTable(source));
  const { featuresCount, indexNodeSize, geometryType } = header;
  if (featuresCount > 0 && indexNodeSize > 0)
    await bytes.skip(calcTreeSize(featuresCount, indexNodeSize));

  const names = header.columns?.map((column) => column.name) ?? [];
  const types = header.columns?.map((column) => column.type) ?? [];
  const { kept, columns } = keptColumns(file, names, reading.keep);
  const { wkt, org, code = 0 } = header.crs ?? {};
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
      const table = await takeTable(source);
      const feature = Feature.getSizePrefixedRootAsFeature(table);
      const values = kept.length > 0 ? readProperties(feature, types) : [];
      const geometry = feature.geometry();
      const item = geometry && readGeometry(geometry, geometryType, { bytes: table.capacity() }, 0);
      isFull = batcher.add(
        count,
        item,
        3 * table.capacity(),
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

function keptType(type: ColumnType): KeptType {
  if (type === ColumnType.Bool) return 'boolean';
  if (type === ColumnType.Binary) return 'bytes';
  if (type === ColumnType.DateTime) return 'datetime';
  if (type === ColumnType.ULong) return 'uint64';
  if (type === ColumnType.Float || type === ColumnType.Double) return 'double';
  return SCALARS.has(type) ? 'int64' : 'string';
}

/** A table with its size in front, copied so that its doubles are aligned. */
async function takeTable({ bytes }: Source): Promise<ByteBuffer> {
  const prefix = await bytes.peek(4);
  const size = 4 + (prefix.length === 4 ? prefix.readUInt32LE() : 0);
  const table = await bytes.take(Math.min(size, MAX_RECORD));
  if (size < 12 || table.length < size)
    throw new Error(`expected ${size} bytes, got ${table.length}`);
  const root = 4 + table.readUInt32LE(4);
  const fields = root + 4 <= size ? root - table.readInt32LE(root) : -1;
  if (fields < 8 || fields + 4 > size) throw new Error('an offset points outside its table');
  return new ByteBuffer(new Uint8Array(table));
}

/** Parts can point at each other, so what is read is counted against the bytes that there are. */
function readGeometry(
  geometry: Geometry,
  given: GeometryType,
  budget: { bytes: number },
  depth: number,
): unknown {
  const code = given === GeometryType.Unknown ? geometry.type() : given;
  const type = GeometryType[code];
  const [values, partCount] = [geometry.xyLength(), geometry.partsLength()];
  budget.bytes -= 4 * (values + partCount + geometry.endsLength());
  if (Math.min(values, partCount, budget.bytes) < 0 || values % 2 || depth > LIMITS.nesting) {
    throw new Error('a geometry claims more than it holds');
  }
  if (!(code >= GeometryType.Point && code <= GeometryType.GeometryCollection)) {
    return new Error(unsupportedType(code));
  }
  if (code >= GeometryType.MultiPolygon) {
    const partType =
      code === GeometryType.MultiPolygon ? GeometryType.Polygon : GeometryType.Unknown;
    const parts = Array.from({ length: partCount }, (_, i) =>
      readGeometry(geometry.parts(i) as Geometry, partType, budget, depth + 1),
    ) as { coordinates: unknown }[];
    if (code === GeometryType.MultiPolygon)
      return { type, coordinates: parts.map((part) => part.coordinates) };
    return parts.find((part) => part instanceof Error) ?? { type, geometries: parts };
  }

  const xy = geometry.xyArray() ?? [];
  const points: number[][] = [];
  for (let i = 0; i < xy.length; i += 2) points.push([xy[i], xy[i + 1]]);
  if (code === GeometryType.Point)
    return { type, coordinates: points[0]?.every(Number.isNaN) ? [] : (points[0] ?? []) };
  if (code === GeometryType.LineString || code === GeometryType.MultiPoint)
    return { type, coordinates: points };
  const ends = geometry.endsLength() > 1 ? [...(geometry.endsArray() ?? [])] : [points.length];
  if (ends.at(-1) !== points.length || ends.some((end, i) => end < ends[i - 1])) {
    throw new Error('the parts of a geometry do not add up');
  }
  return { type, coordinates: ends.map((end, i) => points.slice(ends[i - 1] ?? 0, end)) };
}

function readProperties(feature: Feature, types: ColumnType[]): unknown[] {
  const bytes = Buffer.from(feature.propertiesArray() ?? []);
  const values: unknown[] = [];
  for (let at = 0; at + 1 < bytes.length;) {
    const column = bytes.readUInt16LE(at);
    if (column >= types.length) throw new Error(`there is no column ${column}`);
    const [size, read] = SCALARS.get(types[column]) ?? [4 + bytes.readUInt32LE(at + 2)];
    const end = (at += 2) + size;
    if (end > bytes.length) throw new Error('a property runs past its feature');
    if (read) values[column] = read(bytes, at);
    else if (types[column] === ColumnType.Binary)
      values[column] = new Uint8Array(bytes.subarray(at + 4, end));
    else values[column] = bytes.toString('utf8', at + 4, end);
    at = end;
  }
  return values;
}
