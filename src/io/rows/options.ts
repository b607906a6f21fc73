import { checkChoice, checkList, invalidOption, optional } from '../../options/check.js';
import type { Crs } from '../crs/crs.js';

export const INPUT_FORMATS = [
  'geojson',
  'ndjson',
  'topojson',
  'wkt',
  'csv',
  'tsv',
  'parquet',
  'flatgeobuf',
  'shapefile',
  'geopackage',
  'arrow',
  'kml',
  'gpx',
] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

/** How to read a file. Each is needed only where the file itself leaves it open. */
export interface ReadOptions {
  /** The format, in place of the one that the contents and the name suggest. */
  from?: InputFormat | null;
  /** The column that holds geometries, or `'x,y'` for two columns of coordinates. */
  geometryColumn?: string | null;
  /** The layer of a GeoPackage, TopoJSON, KML or GPX file, or the member of a zip file. */
  layer?: string | null;
  /** The character encoding of text without a byte-order mark, such as `'windows-1252'`. */
  encoding?: string | null;
  /** The decimal mark in columns of coordinates. */
  decimal?: '.' | ',' | null;
  /** The system to reproject to: a code such as `'EPSG:32633'`, or a file whose system to take. */
  crs?: string | number | null;
}

/** What a reader is told. */
export interface Reading extends Required<ReadOptions> {
  /** The columns to read beside the geometry, or null for all of them. */
  keep: readonly string[] | null;
  /** With `keep` null, a text table also gives its geometries' column, and those without a name. */
  keepsAll?: boolean;
  /** Rows of text are passed on as they come, since the writer of the pipe may wait for answers. */
  isLive?: boolean;
  /** The most rows in a batch. */
  batchRows: number;
  warn: (message: string) => void;
  /** The system that `crs` means, once it has been looked up. */
  target?: Crs;
  /** Any layer will do, if they are all in one system. */
  anyLayer?: boolean;
  /** `layer` has chosen a member of a zip file, so it need not name a layer of that too. */
  isLayerUsed?: boolean;
}

export const READ_KEYS = ['from', 'geometryColumn', 'layer', 'encoding', 'decimal', 'crs'];

export function checkText(name: string, value: unknown): string {
  if (typeof value !== 'string' || value === '') throw invalidOption(name, 'some text', value);
  return value;
}

export function checkPaths(files: unknown): string[] {
  return checkList('files', typeof files === 'string' ? [files] : files, checkText);
}

export function checkColumns(keep: unknown): string[] {
  const names = Array.isArray(keep) && keep.length === 0 ? [] : checkList('keep', keep, checkText);
  if (new Set(names).size < names.length) throw invalidOption('keep', 'without repeats', keep);
  return names;
}

export function checkCallback<T>(name: string, value: T | undefined, fallback: T): T {
  if (typeof (value ?? fallback) !== 'function') throw invalidOption(name, 'a function', value);
  return value ?? fallback;
}

export function resolveRead(options: ReadOptions): Required<ReadOptions> {
  return {
    from: optional((name, value) => checkChoice(name, value, INPUT_FORMATS), 'from', options.from),
    geometryColumn: optional(checkText, 'geometryColumn', options.geometryColumn),
    layer: optional(checkText, 'layer', options.layer),
    encoding: optional(checkText, 'encoding', options.encoding),
    decimal: optional(
      (name, value) => checkChoice(name, value, ['.', ',']),
      'decimal',
      options.decimal,
    ),
    crs: typeof options.crs === 'number' ? options.crs : optional(checkText, 'crs', options.crs),
  };
}
