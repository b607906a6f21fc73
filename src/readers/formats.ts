import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { FileError } from '../errors.js';
import { ByteReader } from '../disk/bytes.js';
import { DiskFile } from '../disk/file.js';
import type { Batch } from './batch.js';
import { isGeometryLine } from './columns.js';
import { readGeoJson } from './geojson.js';
import { readLines } from './lines.js';
import type { InputFormat, Reading } from './options.js';
import { asDamage } from './source.js';
import type { Source } from './source.js';
import { Text } from './text.js';

type Stream = Omit<Source, 'onDisk'>;

/** A file's first bytes, in hex. */
const SIGNATURES: [string, InputFormat | 'zip'][] = [
  ['5041523115', 'parquet'],
  ['66676203', 'flatgeobuf'],
  ['0000270a', 'shapefile'],
  ['504b0304', 'zip'],
  ['504b0506', 'zip'],
];
const COMPRESSORS = { '425a68': 'bzip2', '28b52ffd': 'zstd', fd377a585a: 'xz' };
const EXTENSIONS = new Map<string, InputFormat>([
  ['parquet', 'parquet'],
  ['geoparquet', 'parquet'],
  ['fgb', 'flatgeobuf'],
  ['shp', 'shapefile'],
  ['csv', 'csv'],
  ['tsv', 'tsv'],
  ['wkt', 'wkt'],
  ...['json', 'geojson', 'topojson', 'ndjson', 'jsonl'].map((name) => [name, 'geojson'] as const),
]);

/** Finds a stream's format and reads it. `file` holds the same bytes, if they are on disk. */
export async function* readSource(
  stream: Stream,
  file: DiskFile | undefined,
  reading: Reading,
  isInZip: boolean = false,
): AsyncGenerator<Batch> {
  let copy: DiskFile | undefined;
  try {
    const bytes = await unzipped(stream.bytes);
    const original = bytes === stream.bytes ? file : undefined;
    const source: Source = {
      ...stream,
      bytes,
      onDisk: async () => original ?? (copy = await DiskFile.copyOf(bytes.rest())),
      sibling: async (extension) => {
        const found = await stream.sibling(extension);
        return found && unzipped(found);
      },
    };
    const head = (await bytes.peek(8)).toString('hex');
    const signed = SIGNATURES.find(([signature]) => head.startsWith(signature))?.[1];
    if (signed === 'zip' && !isInZip) {
      const { readZip } = await import('./zip.js');
      yield* readZip(source, reading, (member) => readSource(member, undefined, reading, true));
    } else {
      checkCompression(source, head);
      yield* readFormat(
        source,
        reading.from ?? signed ?? EXTENSIONS.get(source.extension),
        reading,
      );
    }
  } catch (cause) {
    throw asDamage(stream.name, cause);
  } finally {
    await copy?.close();
  }
}

async function* readFormat(
  source: Source,
  format: InputFormat | 'zip' | undefined,
  reading: Reading,
): AsyncGenerator<Batch> {
  if (format === 'parquet')
    return yield* (await import('./parquet.js')).readParquet(source, reading);
  if (format === 'flatgeobuf' || format === 'shapefile') {
    if (reading.geometryColumn !== null && reading.geometryColumn !== 'geometry') {
      const reason = 'its geometries are not in a column, so leave out --geometry-column';
      throw new FileError('MISSING_COLUMN', source.name, reason);
    }
    return yield* format === 'shapefile'
      ? (await import('./shapefile.js')).readShapefile(source, reading)
      : (await import('./flatgeobuf.js')).readFlatGeobuf(source, reading);
  }

  const text = await Text.open(source.bytes, reading.encoding);
  const found = format ?? formatOfText(text.head);
  if (found === 'zip' || (!format && isForeign(text.head))) {
    const advice = /^(dbf|shx)$/.test(source.extension) ? 'Name its .shp file' : source.viaGdal;
    throw new FileError(
      'UNSUPPORTED_FORMAT',
      source.name,
      `its format is not read here. ${advice}`,
    );
  }
  if (found === 'wkt') yield* readLines(source.name, text, 'geometry', reading);
  else if (found !== 'csv' && found !== 'tsv') yield* readGeoJson(source, text, reading);
  else yield* (await import('./csv.js')).readCsv(source, text, reading);
}

function formatOfText(head: string): InputFormat {
  const start = head.trimStart();
  if (start === '' || /^[{[]|^null\s/.test(start) || start[0] === '\x1e') return 'geojson';
  return isGeometryLine(/.*/.exec(start)?.[0] ?? '', !/[\r\n]/.test(start)) ? 'wkt' : 'csv';
}

/** Binary, or XML such as KML, GML and GPX. */
function isForeign(head: string): boolean {
  return /^\s*<[?!a-z]/i.test(head) || head.slice(0, 100).includes('\0');
}

function checkCompression({ name }: Source, head: string): void {
  const tool = Object.entries(COMPRESSORS).find(([signature]) => head.startsWith(signature))?.[1];
  if (!tool) return;
  const reason = `it is compressed with ${tool}. Pipe it in: ${tool} -dc FILE | geo-encodings encode - …`;
  throw new FileError('UNSUPPORTED_FORMAT', name, reason);
}

async function unzipped(bytes: ByteReader): Promise<ByteReader> {
  if ((await bytes.peek(2)).toString('hex') !== '1f8b') return bytes;
  const source = Readable.from(bytes.rest(), { objectMode: false });
  // A failure of either stream reaches whoever reads the second.
  return new ByteReader(pipeline(source, createGunzip({ chunkSize: 2 ** 18 }), () => {}));
}
