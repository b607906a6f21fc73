import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { FileError } from '../../errors.js';
import { ByteReader } from '../fs/bytes.js';
import { DiskFile } from '../fs/file.js';
import type { RowBatch } from '../rows/batch.js';
import { readGeoJson } from '../formats/geojson/read.js';
import { looksLikeGeometry } from '../columns/geometry-cell.js';
import { readLines } from '../formats/text/lines.js';
import type { InputFormat, Reading } from '../rows/options.js';
import { asDamage } from '../rows/source.js';
import type { Source } from '../rows/source.js';
import { surveyed } from '../rows/survey.js';
import { Text } from '../text/text.js';

type Stream = Omit<Source, 'onDisk'>;

/** A file's first bytes, in hex. */
const SIGNATURES: [string, InputFormat | 'zip'][] = [
  ['5041523115', 'parquet'],
  ['66676203', 'flatgeobuf'],
  ['0000270a', 'shapefile'],
  ['53514c6974652066', 'geopackage'],
  ['4152524f57310000', 'arrow'],
  ['ffffffff', 'arrow'],
  ['504b0304', 'zip'],
  ['504b0506', 'zip'],
];
const COMPRESSORS = { '425a68': 'bzip2', '28b52ffd': 'zstd', fd377a585a: 'xz' };
const EXTENSIONS = new Map<string, InputFormat>([
  ['parquet', 'parquet'],
  ['geoparquet', 'parquet'],
  ['fgb', 'flatgeobuf'],
  ['shp', 'shapefile'],
  ['gpkg', 'geopackage'],
  ['kml', 'kml'],
  ['gpx', 'gpx'],
  ...['arrow', 'arrows', 'feather'].map((name) => [name, 'arrow'] as const),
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
): AsyncGenerator<RowBatch> {
  let copy: DiskFile | undefined;
  try {
    const bytes = await unzipped(stream.bytes);
    const original = bytes === stream.bytes ? file : undefined;
    const source: Source = {
      ...stream,
      bytes,
      path: original && stream.path,
      onDisk: async () => original ?? (copy = await DiskFile.copyOf(bytes.rest())),
      sibling: async (extension) => {
        const found = await stream.sibling(extension);
        return found && unzipped(found);
      },
    };
    const head = (await bytes.peek(8)).toString('hex');
    const signed = SIGNATURES.find(([signature]) => head.startsWith(signature))?.[1];
    if (signed === 'zip' && !isInZip) {
      const { readZip } = await import('../formats/zip/read.js');
      yield* readZip(source, reading, (member, rest) => readSource(member, undefined, rest, true));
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
): AsyncGenerator<RowBatch> {
  if (format === 'parquet')
    return yield* (await import('../formats/parquet/read.js')).readParquet(source, reading);
  if (format === 'arrow')
    return yield* (await import('../formats/arrow/read.js')).readArrow(source, reading);
  if (format === 'geopackage')
    return yield* (await import('../formats/geopackage/read.js')).readGeoPackage(source, reading);
  if (format === 'flatgeobuf' || format === 'shapefile') {
    checkNoColumn(source, reading);
    return yield* format === 'shapefile'
      ? (await import('../formats/shapefile/read.js')).readShapefile(source, reading)
      : (await import('../formats/flatgeobuf/read.js')).readFlatGeobuf(source, reading);
  }

  const text = await Text.open(source.bytes, reading.encoding, reading.isLive);
  const root = rootOf(text.head);
  const found =
    reading.from ?? (root === 'kml' || root === 'gpx' ? root : (format ?? formatOfText(text.head)));
  const isXml = found === 'kml' || found === 'gpx';
  const isForeign = isXml
    ? found === 'gpx' && root !== undefined && root !== found
    : !format && (root !== undefined || text.head.slice(0, 100).includes('\0'));
  if (found === 'zip' || isForeign) {
    const advice = /^(dbf|shx)$/.test(source.extension) ? 'Name its .shp file' : source.viaGdal();
    throw new FileError(
      'UNSUPPORTED_FORMAT',
      source.name,
      `its format is not read here. ${advice}`,
    );
  }
  if (found === 'wkt') return yield* readLines(source.name, text, 'geometry', reading);
  if (found === 'csv' || found === 'tsv')
    return yield* (await import('../formats/csv/read.js')).readCsv(source, text, reading);
  if (!isXml) return yield* surveyed(readGeoJson(source, text, reading), source, reading);
  checkNoColumn(source, reading);
  const read =
    found === 'kml'
      ? (await import('../formats/kml/read.js')).readKml
      : (await import('../formats/gpx/read.js')).readGpx;
  yield* surveyed(read(source.name, text, reading), source, reading);
}

function checkNoColumn({ name }: Source, { geometryColumn }: Reading): void {
  if ((geometryColumn ?? 'geometry') === 'geometry') return;
  const reason = 'its geometries are not in a column, so leave out --geometry-column';
  throw new FileError('MISSING_COLUMN', name, reason);
}

function formatOfText(head: string): InputFormat {
  const start = head.trimStart();
  if (start === '' || /^[{[]|^null\s+[{[n]/.test(start) || start[0] === '\x1e') return 'geojson';
  const line = /.*/.exec(start)?.[0] ?? '';
  // A geometry and nothing more, unless only the line's start is known.
  const isAlone = line === start || !line.includes('(') || line.trimEnd().endsWith(')');
  return isAlone && looksLikeGeometry(line) ? 'wkt' : 'csv';
}

/** The name of the first element of XML, or undefined for other text. */
function rootOf(head: string): string | undefined {
  if (!/^\s*<(?!(na|null|nil|none)>)[?!a-z]/i.test(head)) return undefined;
  return /<(?:[\w.-]+:)?(\w+)/.exec(head.replace(/<!--.*?(-->|$)/gs, ''))?.[1] ?? '';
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
