// Outputs whose rows are a few named values, and perhaps a geometry, such as predictions.
import path from 'node:path';
import { OptionError, show } from '../../errors.js';
import type { Geometry } from '../../geometry/read.js';
import type { ColumnType } from '../columns/column-types.js';
import type { Crs } from '../crs/crs.js';
import type { Sink } from './format.js';

export const RECORD_FORMATS = [
  'geojson',
  'geoparquet',
  'parquet',
  'csv',
  'ndjson',
  'npy',
  'npz',
] as const;
export type RecordFormat = (typeof RECORD_FORMATS)[number];

const EXTENSIONS: Record<string, RecordFormat> = {
  json: 'geojson',
  jsonl: 'ndjson',
  parquet: 'geoparquet',
};

export interface RecordColumn {
  name: string;
  type?: ColumnType;
  /** The most characters in its text, which an array must know beforehand. */
  width?: number;
}

export interface RecordTable {
  columns: readonly RecordColumn[];
  /** Null if the system is unknown. */
  crs: Crs | null;
}

export interface RecordRow {
  /** One for each column. */
  values: readonly unknown[];
  geometry: Geometry;
  id?: unknown;
}

export interface RecordWriter {
  /** `types` are those that the rows' file gives its columns. */
  write(rows: readonly RecordRow[], types: ReadonlyMap<string, ColumnType>): Promise<void>;
  finish(): Promise<void>;
}

export type OpenRecords = (sink: Sink, table: RecordTable) => Promise<RecordWriter>;

export function recordFormatOf(file: string): RecordFormat {
  const extension = file === '-' ? 'ndjson' : path.extname(file).slice(1).toLowerCase();
  if (Object.hasOwn(EXTENSIONS, extension)) return EXTENSIONS[extension];
  if ((RECORD_FORMATS as readonly string[]).includes(extension)) return extension as RecordFormat;
  const message = `The format of the output, ${show(file)}, is unknown. End its name in .${RECORD_FORMATS.join(', .')}, or give --to`;
  throw new OptionError('INVALID_OPTION', message);
}
