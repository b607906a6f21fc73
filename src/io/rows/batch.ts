import type { Chunk } from '../../geometry/columns/chunk.js';
import type { ColumnType } from '../columns/column-types.js';
import type { Crs } from '../crs/crs.js';
import type { InputFormat } from './options.js';

/** The most characters or bytes in one line, feature or page. It is half of Node's longest string. */
export const MAX_RECORD = 2 ** 28;
export const TOO_LONG = `it is longer than ${MAX_RECORD / 2 ** 20} MB`;

/** A batch ends at about this much input, so that large shapes do not add up. */
const BATCH_BYTES = 2 ** 20;

/** What all the batches of one file share. */
export interface Origin {
  file: string;
  /** Not set for values that come from a program. */
  format?: InputFormat;
  layer?: string;
  /** The column that the geometries are read from, or two as `x,y`. */
  geometryColumn?: string;
  /** What `places` count. */
  unit: 'line' | 'feature' | 'row';
  /**
   * - `geometry`: items are geometries, with their other columns in `cells`.
   * - `value`: items are Features, records or geometries.
   * - `json`: items are the text of such values, left for the worker threads to parse.
   */
  holds: 'geometry' | 'value' | 'json';
  /** The names of `cells`. */
  columns?: readonly string[];
  /** The types that the file gives its columns. */
  types?: ReadonlyMap<string, ColumnType>;
  crs?: Crs | null;
  /** Set if `rowAt` is to reproject. `from` is for rows that name no system of their own. */
  reprojected?: { from: Crs | null; to: Crs };
  /** Without a system, whether the format prescribes longitudes and latitudes, or names suggest them. */
  degrees?: 'prescribed' | 'likely';
  /** For JSON records: the keys of the geometry, and the others that were weighed against them. */
  record?: { keys: string[]; others?: ReadonlySet<string> };
  /** For JSON-FG: the member that is read, and the collection's system for `place`. */
  member?: 'geometry' | 'place';
  coordRefSys?: unknown;
  /** For JSON: the file's own spelling of each name to keep. */
  keys?: ReadonlyMap<string, string>;
  /** Where commas part the cells, `1.234` is not a thousand. */
  isCommaDelimited?: boolean;
  /** The encoding was assumed, so a replacement character means that it was the wrong one. */
  isEncodingAssumed?: boolean;
}

/** Consecutive rows of one file, in a form that can be sent to another thread. */
export interface RowBatch extends Origin {
  places: number[];
  /** An Error stands for a row that the reader found to be bad. */
  items: unknown[];
  cells: unknown[][];
  /** The geometries, if the file has them in columns. Each item is then null. */
  shapes?: Chunk;
}

/** Gathers a reader's rows. */
export class Batcher {
  private batch: Pick<RowBatch, 'places' | 'items' | 'cells'> = {
    places: [],
    items: [],
    cells: [],
  };
  private bytes = 0;

  constructor(
    readonly origin: Origin,
    private readonly maxRows: number,
  ) {}

  /** Returns true when it is time to `take`. `bytes` is the row's rough size. */
  add(place: number, item: unknown, bytes: number, cells?: unknown[]): boolean {
    this.batch.places.push(place);
    if (cells) this.batch.cells.push(cells);
    this.bytes += bytes;
    return this.batch.items.push(item) >= this.maxRows || this.bytes >= BATCH_BYTES;
  }

  take(): RowBatch {
    const batch = { ...this.origin, ...this.batch };
    this.batch = { places: [], items: [], cells: [] };
    this.bytes = 0;
    return batch;
  }
}

export function placeOf(batch: RowBatch, index: number): string {
  return `${batch.unit} ${batch.places[index]}`;
}
