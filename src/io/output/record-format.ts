// Outputs whose rows are a few named values, and perhaps a geometry, such as predictions.
import path from 'node:path';
import { OptionError, show } from '../../errors.js';
import type { Geometry } from '../../geometry/read.js';
import { checkChoice } from '../../options/check.js';
import type { ColumnType } from '../columns/column-types.js';
import type { Crs } from '../crs/crs.js';
import type { Sink } from './format.js';

export const RECORD_FORMATS = [
  'geojson',
  'geopackage',
  'geoparquet',
  'parquet',
  'csv',
  'ndjson',
  'npy',
  'npz',
] as const;
export type RecordFormat = (typeof RECORD_FORMATS)[number];

const EXTENSIONS: Record<string, RecordFormat> = {
  gpkg: 'geopackage',
  json: 'geojson',
  jsonl: 'ndjson',
  geojsonl: 'ndjson',
  parquet: 'geoparquet',
};
const ENDINGS: Partial<Record<RecordFormat, string>> = {
  geopackage: 'gpkg',
  geoparquet: 'parquet',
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
  /** Whether the coordinates are degrees whose edges take the shorter way round the globe. */
  isGeodesic: boolean;
  /** What a format that has layers calls this one. */
  layer: string;
  warn: (message: string) => void;
}

export interface RecordRow {
  /** One for each column. */
  values: readonly unknown[];
  /** Values by name that come before those, in an output whose columns are not known at its start. */
  loose?: ReadonlyMap<string, unknown>;
  geometry: Geometry;
  id?: unknown;
}

export interface RecordWriter {
  /** `types` are those that the rows' file gives its columns. */
  write(rows: readonly RecordRow[], types: ReadonlyMap<string, ColumnType>): Promise<void>;
  finish(): Promise<void>;
}

export type OpenRecords = (sink: Sink, table: RecordTable) => Promise<RecordWriter>;

/** Whether the format has a place of its own for each row's geometry. */
export function holdsGeometry(format: RecordFormat): boolean {
  return format.startsWith('geo');
}

/** The format that `to` names, or else the file's name. `known` are those that the job can write. */
export function recordFormatOf<T extends RecordFormat>(
  file: string,
  to: unknown,
  known: readonly T[],
): T {
  if (to !== undefined && to !== null)
    return checkChoice('to', to === 'gpkg' ? 'geopackage' : to, known);
  const extension = file === '-' ? 'ndjson' : path.extname(file).slice(1).toLowerCase();
  const named = Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : extension;
  const format = known.find((each) => each === named);
  if (format) return format;
  const endings = new Set(known.map((each) => ENDINGS[each] ?? each));
  const message = `The format of the output, ${show(file)}, is unknown. End its name in .${[...endings].join(', .')}, or give --to`;
  throw new OptionError('INVALID_OPTION', message);
}

/** A GIS shows a layer under this name, so it is the file's own. */
export function layerNameOf(file: string, fallback: string): string {
  return file === '-' ? fallback : path.parse(file).name;
}
