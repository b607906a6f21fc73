import { FileError, GeoEncodingError, messageOf } from '../errors.js';
import type { ByteReader } from '../disk/bytes.js';
import type { DiskFile } from '../disk/file.js';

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
  /** The advice for a file that only GDAL can read. */
  viaGdal: string;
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

/** GeoJSON rather than GeoJSONSeq, whose driver would turn all coordinates into degrees. */
export function gdalAdvice(file: string): string {
  const quoted = /^[\w./][\w./-]*$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`;
  return `GDAL can convert it on the way: ogr2ogr -f GeoJSON /vsistdout/ ${quoted} | geo-encodings encode - …`;
}
