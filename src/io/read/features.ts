import { FileError, OptionError } from '../../errors.js';
import { FlatGeometry } from '../../geometry/flat.js';
import { readGeometry } from '../../geometry/read.js';
import type { Geometry } from '../../geometry/read.js';
import { resolveBatch } from '../../options/batch.js';
import type { EncodeOptions } from '../../options/batch.js';
import { placeOf } from '../rows/batch.js';
import type { Origin } from '../rows/batch.js';
import { allColumnsOf, columnsToRead, keepsAll } from '../rows/all-columns.js';
import type { AllColumns } from '../rows/all-columns.js';
import type { ColumnType } from '../columns/column-types.js';
import { UndeclaredInputs } from './crs-agreement.js';
import type { Crs } from '../crs/crs.js';
import { Input, withTarget } from './input.js';
import { declaredSystem, mark } from './marks.js';
import {
  READ_KEYS,
  checkCallback,
  checkColumns,
  checkPaths,
  resolveRead,
} from '../rows/options.js';
import type { ReadOptions, Reading } from '../rows/options.js';
import { findProblem, keptValue, rowAt } from '../rows/rows.js';

export interface FileFeature {
  /** GeoJSON, WKT or WKB, as the file has it unless it was reprojected. Null if it has none, or an invalid one. */
  geometry: Geometry;
  /** Those of CSV and TSV files are text. An integer beyond 2^53 is a bigint. */
  properties: Record<string, unknown>;
  id?: string | number | bigint;
}

export interface ReadFeaturesOptions extends ReadOptions, EncodeOptions {
  /** The properties to read. By default, all. */
  keep?: readonly string[] | null;
  /** Takes the place of `console.warn`. */
  onWarning?: (message: string) => void;
}

/** A feature, and what is known of where it came from. */
export interface PlacedFeature {
  feature: FileFeature;
  file: string;
  /** As in messages, such as `line 12`. */
  place: string;
  /** The system that the file or the row declares, after any reprojection. */
  crs: Crs | null;
  /** Why the row is invalid, or null. */
  problem: string | null;
  /** The types that the file gives its columns, by name. The rows of a file share one map. */
  types: ReadonlyMap<string, ColumnType>;
  isCommaDelimited: boolean;
  degrees?: Origin['degrees'];
  /** Set if `keep` has `'*'`. The feature's properties are then only those that it names too. */
  all?: AllColumns;
}

const FILES = new WeakMap<object, string[]>();
const NO_TYPES: PlacedFeature['types'] = new Map();

/**
 * Streams the features of one or more files, in any format that the command line reads. Each loop
 * over the result reads the files anew, so it can be given straight to `geometryDataset`.
 */
export function readFeatures(
  files: string | readonly string[],
  options: ReadFeaturesOptions = {},
): AsyncIterable<FileFeature> {
  const rows = readPlacedFeatures(
    files,
    keepsAll(options?.keep) ? { ...options, keep: null } : options,
  );
  const features = {
    async *[Symbol.asyncIterator](): AsyncGenerator<FileFeature> {
      for await (const row of rows) {
        const { crs, lonLat } = declaredSystem(row.crs);
        // Files claim degrees wrongly often enough that programs rely on the numbers deciding.
        yield mark(row.feature, row, { crs, lonLat: lonLat ? null : lonLat });
      }
    },
  };
  FILES.set(features, filesOf(rows));
  return features;
}

/** `readFeatures`, for callers that name rows in their own messages or write them out again. */
export function readPlacedFeatures(
  files: string | readonly string[],
  options: ReadFeaturesOptions = {},
  isLive: boolean = false,
): AsyncIterable<PlacedFeature> {
  const paths = checkPaths(files);
  const rows = placeFeatures(paths, { find: Input.find, withTarget }, options, isLive);
  FILES.set(rows, paths);
  return rows;
}

/** How inputs are found: on disk by their paths, or in a page's memory. */
export interface InputFinder<T> {
  find(path: T): Promise<Pick<Input, 'name' | 'isRepeatable' | 'read'>>;
  withTarget(reading: Reading): Promise<Reading>;
}

export function placeFeatures<T>(
  paths: readonly T[],
  { find, withTarget }: InputFinder<T>,
  options: ReadFeaturesOptions,
  isLive: boolean = false,
): AsyncIterable<PlacedFeature> {
  const { onInvalid } = resolveBatch(options, [...READ_KEYS, 'onInvalid', 'keep', 'onWarning']);
  const warn = checkCallback('onWarning', options.onWarning, console.warn);
  const keep = options.keep ? checkColumns(options.keep) : null;
  const reading: Reading = {
    ...resolveRead(options),
    ...columnsToRead(keep),
    batchRows: 1024,
    warn,
  };
  const usedPipes = new Set<T>();
  return {
    async *[Symbol.asyncIterator](): AsyncGenerator<PlacedFeature> {
      const flat = new FlatGeometry();
      const targeted = await withTarget(reading);
      const undeclared = new UndeclaredInputs();
      const doubts = new Set<string | undefined>([undefined]);
      for (const path of paths) {
        const input = await find(path);
        if (usedPipes.has(path)) {
          throw new OptionError(
            'INVALID_ARGUMENT',
            `A pipe can be read once, and ${input.name} was`,
          );
        }
        if (!input.isRepeatable) usedPipes.add(path);
        for await (const batch of input.read({
          ...targeted,
          isLive: isLive && !input.isRepeatable,
        })) {
          const { file, types = NO_TYPES, isCommaDelimited = false } = batch;
          for (let i = 0; i < batch.items.length; i++) {
            const row = rowAt(batch, i, reading);
            const place = placeOf(batch, i);
            const problem = findProblem(row, (geometry) => readGeometry(geometry, flat));
            if (problem !== null) {
              const error = new FileError('INVALID_ROW', file, problem, place);
              if (onInvalid === 'raise') throw error;
              if (onInvalid === 'warn') warn(`${error.message}. Its geometry is null.`);
            }
            const properties = keep
              ? Object.fromEntries(keep.map((name) => [name, keptValue(row, name)]))
              : { ...row.properties };
            const geometry = problem === null ? row.geometry : null;
            const feature = { geometry, properties, ...(row.id !== undefined && { id: row.id }) };
            const crs = row.crs ?? batch.crs ?? null;
            if (paths.length > 1 && problem === null && flat.vertexCount > 0)
              undeclared.add(file, crs, flat.bounds());
            if (!doubts.has(row.doubt)) warn(row.doubt as string);
            doubts.add(row.doubt);
            yield {
              feature: feature as FileFeature,
              file,
              place,
              crs,
              problem,
              types,
              isCommaDelimited,
              degrees: batch.degrees,
              all: reading.keepsAll ? allColumnsOf(row, batch) : undefined,
            };
          }
        }
      }
      for (const warning of undeclared.warnings()) warn(warning);
    },
  };
}

/** The files that a result of `readFeatures` reads, so that they are not written over. */
export function filesOf(source: object): string[] {
  return FILES.get(source) ?? [];
}
