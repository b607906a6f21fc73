import { FileError, GeoEncodingError, messageOf } from '../../errors.js';
import type { ByteReader } from '../fs/bytes.js';
import type { DiskFile } from '../fs/file.js';
import type { RowBatch } from './batch.js';
import type { ColumnType } from '../columns/column-types.js';
import type { Reading } from './options.js';

/** What a reader reads: a file or a member of a zip file, with any gzip taken off. */
export interface Source {
  /** What errors call it. */
  name: string;
  /** In lower case, without the dot or a `.gz`. */
  extension: string;
  bytes: ByteReader;
  /** For formats that are read out of order. A stream is first copied to a scratch file. */
  onDisk(): Promise<DiskFile>;
  /** Opens the file of the same name with another extension, as a Shapefile's parts have. */
  sibling(extension: string): Promise<ByteReader | null>;
  /** Its path, if `bytes` are those of a file as it lies on disk. */
  path?: string;
  /** Reads it once more from its start, without warnings. Null for a pipe. */
  again(changes: Partial<Reading>): AsyncGenerator<RowBatch> | null;
  /** The columns that the names of its folders give all its rows. */
  partition?: readonly { name: string; value: unknown; type: ColumnType }[];
  /** The advice for a file that only GDAL can read. */
  viaGdal(hasLayers?: boolean): string;
}

/**
 * The libraries throw whatever a bad length or offset happens to lead to. Our own errors, and the
 * system's, stay as they are.
 */
export function asDamage(file: string, cause: unknown, place: string = ''): unknown {
  if (cause instanceof GeoEncodingError || (cause as NodeJS.ErrnoException).syscall) return cause;
  const reason = `the file is damaged or cut short (${messageOf(cause)})`;
  return new FileError('INVALID_FILE', file, reason, place, { cause });
}

export function extensionOf(name: string): string {
  return /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '';
}

/** A path as a word of a shell's command. */
export function quoted(file: string): string {
  const path = file.replace(/^-/, './-');
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}

/**
 * GeoJSON rather than GeoJSONSeq, whose driver would turn all coordinates into degrees. It holds
 * one layer, and unless that is named, GDAL drops the others and reports success.
 */
export function gdalAdvice(file: string, hasLayers: boolean = true): string {
  const pipe = (layer: string): string =>
    `ogr2ogr -f GeoJSON /vsistdout/ ${quoted(file)}${layer} | geo-encodings encode - …`;
  const extension = extensionOf(file);
  if (/^(osm|pbf)$/.test(extension))
    return `GDAL can convert its points, lines or multipolygons on the way: ${pipe(' lines')}`;
  if (!hasLayers || /^(tab|mif|dxf|shp)$/.test(extension))
    return `GDAL can convert it on the way: ${pipe('')}`;
  return `GDAL can convert a layer on the way (ogrinfo -q ${quoted(file)} lists them): ${pipe(' LAYER')}`;
}
