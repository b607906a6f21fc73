import zlib from 'node:zlib';
import { snappyUncompress } from 'hyparquet';
import type { ColumnMetaData, CompressionCodec, SchemaTree } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { readVarInt, readZigZagBigInt } from 'hyparquet/src/thrift.js';
import { ByteReader } from '../../fs/bytes.js';
import type { DiskFile } from '../../fs/file.js';

type PageHeader = ReturnType<typeof parquetHeader>;

/** A page with its compression taken off. */
export interface Page {
  header: PageHeader;
  bytes: Uint8Array;
}

/** Writers keep pages near 1 MB, and DuckDB near 100 MB. */
const MAX_PAGE_BYTES = 2 ** 30;
const MAX_PAGE_VALUES = 2 ** 25;

/**
 * Streams the pages of a column chunk, so that memory does not follow the size of a row group.
 * hyparquet trusts every count and size in a page. They are checked here first.
 */
export async function* readPages(
  file: DiskFile,
  chunk: ColumnMetaData,
  path: SchemaTree[],
): AsyncGenerator<Page> {
  if (chunk.num_values === 0n) return;
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  check(start >= 4, 'a column starts outside the file');
  const stream = new ByteReader(file.stream(start, start + Number(chunk.total_compressed_size)));
  for (let left = Number(chunk.num_values); left > 0;) {
    const header = await readHeader(stream);
    const { compressed_page_size: stored, uncompressed_page_size: size, crc } = header;
    const { data_page_header: v1, data_page_header_v2: v2 } = header;
    const isData = header.type !== 'DICTIONARY_PAGE';
    const count =
      (isData ? (header.type === 'DATA_PAGE' ? v1 : v2) : header.dictionary_page_header)
        ?.num_values ?? -1;
    const most = Math.min(MAX_PAGE_BYTES, Number(chunk.total_uncompressed_size));
    check(size <= most, `a page claims ${size} bytes`);
    check(
      count <= Math.min(MAX_PAGE_VALUES, isData ? left : 8 * size),
      `a page claims ${count} values`,
    );
    const numbers = [stored, size, count];
    if (v2)
      numbers.push(
        v2.num_nulls,
        v2.num_rows,
        v2.repetition_levels_byte_length,
        v2.definition_levels_byte_length,
      );
    check(
      numbers.every((number) => Number.isInteger(number) && number >= 0),
      'a page has a bad header',
    );
    let bytes: Uint8Array = await stream.take(stored);
    check(bytes.length === stored, 'a page runs past its column');
    check(crc === undefined || crc >>> 0 === zlib.crc32(bytes), 'a page fails its checksum');

    if (header.type === 'DATA_PAGE_V2' && v2) {
      const levels = v2.repetition_levels_byte_length + v2.definition_levels_byte_length;
      check(v2.num_nulls <= count, `a page claims ${v2.num_nulls} nulls`);
      if (v2.is_compressed && size > levels) {
        const values = await decompress(bytes.subarray(levels), size - levels, chunk.codec);
        bytes = Buffer.concat([bytes.subarray(0, levels), values]);
      }
    } else {
      bytes = await decompress(bytes, size, chunk.codec);
    }
    check(bytes.length === size, `a page has ${bytes.length} bytes rather than ${size}`);
    if (isData) checkRuns(header, bytes, count, path);
    if (isData) left -= count;
    yield { header: { ...header, compressed_page_size: size }, bytes };
  }
}

export function check(isSound: boolean, otherwise: string): void {
  if (!isSound) throw new Error(otherwise);
}

export function cursorOn(bytes: Uint8Array): { view: DataView; offset: number } {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** A header does not give its own length. Only statistics can make it long. */
async function readHeader(stream: ByteReader, window: number = 1024): Promise<PageHeader> {
  const cursor = cursorOn(await stream.peek(window));
  try {
    const header = parquetHeader(cursor);
    await stream.skip(cursor.offset);
    return header;
  } catch (error) {
    if (cursor.view.byteLength < window || window > 2 ** 22) throw error;
    return readHeader(stream, 16 * window);
  }
}

async function decompress(
  bytes: Uint8Array,
  size: number,
  codec: CompressionCodec,
): Promise<Uint8Array> {
  const limit = { maxOutputLength: size };
  if (codec === 'UNCOMPRESSED') return bytes;
  if (size === 0) return new Uint8Array();
  if (codec === 'GZIP') return zlib.gunzipSync(bytes, limit);
  if (codec === 'BROTLI') return zlib.brotliDecompressSync(bytes, limit);
  if (codec === 'SNAPPY') {
    const page = new Uint8Array(size);
    snappyUncompress(bytes, page);
    return page;
  }
  const unpack = (await import('hyparquet-compressors')).compressors[
    codec === 'LZ4' && !hasFrames(bytes) ? 'LZ4_RAW' : codec
  ];
  if (!unpack) throw new Error(`its compression, ${codec}, is not supported`);
  return unpack(bytes, size);
}

/** Hadoop's LZ4 comes in frames. The library would follow a negative length backwards for ever. */
function hasFrames(bytes: Uint8Array): boolean {
  const { view } = cursorOn(bytes);
  let at = 0;
  while (at + 8 <= bytes.length) at += 8 + view.getUint32(at + 4);
  return at === bytes.length;
}

/** Walks the run-length coded parts of a page. One bad length there would fill all memory. */
function checkRuns(header: PageHeader, bytes: Uint8Array, count: number, path: SchemaTree[]): void {
  const cursor = cursorOn(bytes);
  /** Like the library, this goes by the count of values and not by the length that runs claim. */
  const walk = (width: number): void => {
    for (let seen = 0; cursor.offset < bytes.length && seen < count;) {
      const run = readVarInt(cursor);
      const isPacked = (run & 1) === 1;
      seen += isPacked ? 8 * (run >>> 1) : run >>> 1;
      // A last packed run is padded, by some writers to 256 values.
      check(seen <= count + (isPacked ? 512 : 0), 'a run has more values than its page');
      cursor.offset += isPacked ? width * (run >>> 1) : Math.ceil(width / 8);
    }
  };

  const v2 = header.type === 'DATA_PAGE_V2' ? header.data_page_header_v2 : undefined;
  const lengths = v2 && [v2.repetition_levels_byte_length, v2.definition_levels_byte_length];
  [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].forEach((level, i) => {
    if (level === 0)
      return check(!lengths || lengths[i] === 0, 'a page has levels that its column lacks');
    const length = lengths ? lengths[i] : cursor.view.getUint32((cursor.offset += 4) - 4, true);
    const end = cursor.offset + length;
    walk(32 - Math.clz32(level));
    check(end <= bytes.length, 'the levels of a page run past it');
    cursor.offset = end;
  });

  const encoding = (v2 ?? header.data_page_header)?.encoding ?? '';
  const { type } = path[path.length - 1].element;
  if (cursor.offset === bytes.length) return;
  if (encoding === 'DELTA_BINARY_PACKED' && type === 'INT32') wrapFirstValue(cursor);
  if (!/^RLE$|_DICTIONARY$/.test(encoding)) return;
  const isBoolean = type === 'BOOLEAN';
  check(isBoolean === (encoding === 'RLE'), `a page is encoded as ${encoding}`);
  // Booleans start with their length, and indices into a dictionary with their width.
  cursor.offset += isBoolean ? 4 : 1;
  walk(isBoolean ? 1 : bytes[cursor.offset - 1]);
}

/**
 * DuckDB starts the deltas of an unsigned column from a value of 33 bits, whose top bit the library
 * loses. This writes the same value as a signed one of 32, in the same bytes.
 */
function wrapFirstValue(cursor: ReturnType<typeof cursorOn>): void {
  // The size of a block, its number of parts, and the number of values come first.
  for (let i = 0; i < 3; i++) readVarInt(cursor);
  const start = cursor.offset;
  const value = Number(BigInt.asIntN(32, readZigZagBigInt(cursor)));
  for (let at = start, rest = (value << 1) ^ (value >> 31); at < cursor.offset; at++, rest >>>= 7) {
    cursor.view.setUint8(at, (rest & 0x7f) | (at + 1 < cursor.offset ? 0x80 : 0));
  }
}
