/** The base of every error that this package throws. `code` is stable; messages may improve. */
export class GeoEncodingError<Code extends string = string> extends Error {
  override name = 'GeoEncodingError';

  constructor(
    readonly code: Code,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export type GeometryErrorCode =
  | 'INVALID_WKT'
  | 'INVALID_WKB'
  | 'INVALID_GEOJSON'
  | 'NOT_A_GEOMETRY'
  | 'INVALID_COORDINATE'
  | 'TOO_DEEP'
  | 'TOO_MANY_VERTICES'
  // Never thrown. It stays so that programs that test for it still compile.
  | 'UNION_FAILED';

/** One geometry is unreadable or not finite. This is the error that `onInvalid` governs. */
export class GeometryError extends GeoEncodingError<GeometryErrorCode> {
  override name = 'GeometryError';

  constructor(
    code: GeometryErrorCode,
    /** What is wrong. */
    readonly reason: string,
    /** Where in the geometry: a character, a byte or a GeoJSON path. Empty for the whole of it. */
    readonly place: string = '',
    /** The geometry's index in the input. */
    readonly row: number = 0,
    /** Its index within that row, when rows are sets of geometries. */
    readonly member?: number,
    options?: ErrorOptions,
  ) {
    super(code, `${nameRow(row, member)}${place && `, at ${place}`}: ${reason}`, options);
  }
}

/** An option, an argument or a stored config is unknown or out of range. */
export class OptionError extends GeoEncodingError<
  'UNKNOWN_OPTION' | 'INVALID_OPTION' | 'INVALID_ARGUMENT' | 'UNSUPPORTED_VERSION'
> {
  override name = 'OptionError';
}

/** The work asked for exceeds `maxSamples`, `maxShapes` or one of `LIMITS`. */
export class LimitError extends GeoEncodingError<
  | 'GRID_TOO_LARGE'
  | 'TOO_MANY_SAMPLES'
  | 'TOO_MANY_SHAPES'
  | 'BATCH_TOO_LARGE'
  | 'TOO_MANY_GROUPS'
  | 'MAP_TOO_LARGE'
  | 'TOO_MANY_TILES'
> {
  override name = 'LimitError';
}

/** A tensor given to a layer or an op is not in the sample format. */
export class SampleError extends GeoEncodingError<'INVALID_SAMPLES'> {
  override name = 'SampleError';

  constructor(message: string) {
    super('INVALID_SAMPLES', message);
  }
}

/** A model could not be written to a folder or read from one. */
export class ModelFileError extends GeoEncodingError<'SAVE_FAILED' | 'LOAD_FAILED'> {
  override name = 'ModelFileError';
}

/** The rows given to `train` or `predict` cannot serve, or the model is not one that `train` made. */
export class TrainingError extends GeoEncodingError<
  | 'MISSING_COLUMN'
  | 'MISSING_MAP'
  | 'INVALID_VALUE'
  | 'TOO_FEW_ROWS'
  | 'TOO_MUCH_DATA'
  | 'NOTHING_TO_LEARN'
  | 'NOT_TRAINED'
  | 'DAMAGED_MODEL'
> {
  override name = 'TrainingError';
}

export type FileErrorCode =
  | 'READ_FAILED'
  | 'UNSUPPORTED_FORMAT'
  | 'INVALID_FILE'
  | 'AMBIGUOUS_FILE'
  | 'MISSING_COLUMN'
  | 'INVALID_ROW'
  | 'CRS_MISMATCH'
  | 'WRITE_FAILED';

/** A file of geometries could not be read, or a file of encodings could not be written. */
export class FileError extends GeoEncodingError<FileErrorCode> {
  override name = 'FileError';

  constructor(
    code: FileErrorCode,
    readonly file: string,
    /** What is wrong. */
    readonly reason: string,
    /** Such as `line 12` or `feature 3`, counted from 1. Empty for the whole file. */
    readonly place: string = '',
    options?: ErrorOptions,
  ) {
    super(code, `${file}${place && `, ${place}`}: ${reason}`, options);
  }
}

export function nameRow(row: number, member?: number): string {
  return member === undefined ? `Row ${row}` : `Row ${row}, shape ${member}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A short, single-line picture of any value, for the "got …" of a message. */
export function show(value: unknown, depth: number = 0): string {
  if (typeof value === 'string') {
    return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  }
  if (Array.isArray(value)) {
    if (depth > 1) return '[…]';
    const items = value.slice(0, 6).map((item) => show(item, depth + 1));
    return `[${items.join(', ')}${value.length > 6 ? ', …' : ''}]`;
  }
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (value instanceof Promise) return 'a Promise';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
