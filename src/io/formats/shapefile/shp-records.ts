// Finds the records of a `.shp` file, and reads the shape in one.
import type { ByteReader } from '../../fs/bytes.js';
import type { DiskFile } from '../../fs/file.js';
import type { Point } from '../../../geometry/region.js';
import { LIMITS } from '../../../limits.js';
import { MAX_RECORD, TOO_MANY_VERTICES } from '../../rows/batch.js';
import { assemblePolygons } from '../../../geometry/assemble-polygons.js';

export const [FILE_CODE, HEADER_SIZE] = [9994, 100];
/** The last digit of a shape type. Its tens say whether there is Z or M. */
const [POINT, LINE, MULTI_POINT] = [1, 3, 8];
const WINDOW = 2 ** 16;
const NULL_RECORD = Buffer.alloc(12);

/** In the order of the `.shx`. Editors move a record that grows to the end, and leave gaps. */
export async function* indexedRecords(file: DiskFile, index: ByteReader): AsyncGenerator<Buffer> {
  const count = (2 * (await index.take(HEADER_SIZE)).readUInt32BE(24) - HEADER_SIZE) / 8;
  let [start, window]: [number, Buffer] = [0, Buffer.alloc(0)];
  for (let i = 0; i < count; i++) {
    const entry = await index.take(8);
    if (entry.length < 8) throw new Error('its .shx ends before this feature');
    const [offset, listed] = [2 * entry.readUInt32BE(0), 8 + 2 * entry.readUInt32BE(4)];
    if (offset === 0 && listed === 8) {
      yield NULL_RECORD;
      continue;
    }
    if (offset < HEADER_SIZE || listed > MAX_RECORD) throw new Error('its .shx points outside it');
    if (offset < start || offset + listed > start + window.length)
      [start, window] = [offset, await file.read(offset, offset + Math.max(listed, WINDOW))];
    const record = window.subarray(offset - start, offset - start + listed);
    const size = sizeOf(record);
    // Some writers count a record's own header into the index.
    if (size < 12 || record.length < size || listed > size + 8)
      throw new Error('the record is not as its .shx says');
    yield record.subarray(0, size);
  }
}

/** One after another, for a file that has no index. `size` is that which its header gives. */
export async function* consecutiveRecords(bytes: ByteReader, size: number): AsyncGenerator<Buffer> {
  for (let left = size - HEADER_SIZE; left > 0;) {
    const length = sizeOf(await bytes.peek(8));
    const record = await bytes.take(Math.min(length, left, MAX_RECORD));
    if (length < 12 || record.length < length) throw new Error('no whole record starts here');
    left -= length;
    yield record;
  }
}

function sizeOf(record: Buffer): number {
  return 8 + (record.length >= 8 ? 2 * record.readUInt32BE(4) : 0);
}

/** GeoJSON, null, or an Error. */
export function shapeOf(record: Buffer, fileType: number): unknown {
  const type = record.readInt32LE(8);
  if (type === 0) return null;
  if (type !== fileType) return new Error(`expected shape type ${fileType}, got ${type}`);
  const view = new DataView(record.buffer, record.byteOffset, record.length);
  const count = (at: number): number => (at + 4 <= record.length ? view.getUint32(at, true) : NaN);
  const kind = type % 10;
  const [start, total] =
    kind === POINT
      ? [12, 1]
      : kind === MULTI_POINT
        ? [48, count(44)]
        : [52 + 4 * count(44), count(48)];
  const damaged = (): Error =>
    new Error('the record holds less than it claims, or its parts do not add up');
  if (!(start + 16 * total <= record.length)) return damaged();
  if (total > LIMITS.verticesPerGeometry) return new Error(TOO_MANY_VERTICES);
  const points: Point[] = [];
  for (let at = start; points.length < total; at += 16)
    points.push([view.getFloat64(at, true), view.getFloat64(at + 8, true)]);
  // The format spells "no data" as a number below -1e38.
  if (kind === POINT)
    return points[0].every((value) => value < -1e38)
      ? null
      : { type: 'Point', coordinates: points[0] };
  if (kind === MULTI_POINT) return { type: 'MultiPoint', coordinates: points };

  const firsts = [...Array.from({ length: count(44) }, (_, i) => count(52 + 4 * i)), total];
  if (firsts.some((first, i) => (i === 0 ? first > 0 : first < firsts[i - 1]))) return damaged();
  const paths = firsts
    .slice(1)
    .map((end, i) => points.slice(firsts[i], end))
    .filter(({ length }) => length > 0);
  const [name, parts] =
    kind === LINE ? ['LineString', paths] : ['Polygon', assemblePolygons(paths)];
  return parts.length === 1
    ? { type: name, coordinates: parts[0] }
    : { type: `Multi${name}`, coordinates: parts };
}
