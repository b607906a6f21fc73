import fs from 'node:fs/promises';
import { FileError } from '../../errors.js';
import type { OnInvalid } from '../../geometry/rows.js';
import { findColumns, missingColumn } from '../../io/columns/columns.js';
import { readPlacedFeatures } from '../../io/read/features.js';
import type { FileFeature, PlacedFeature } from '../../io/read/features.js';
import type { ReadOptions } from '../../io/rows/options.js';
import { COMMA_DELIMITED, PLACE } from '../../train/data/cells.js';
import type { CrsCheck } from '../crs-check.js';

/** The rest of what the reader knows of a feature. A symbol, so that no column can be taken for it. */
export const ORIGIN = Symbol('origin');

/** A feature that messages name by its file and line. */
export interface FileRow extends FileFeature {
  [PLACE]: string;
  [COMMA_DELIMITED]: boolean;
  [ORIGIN]: Omit<PlacedFeature, 'feature'>;
}

export interface RowReading {
  reading: ReadOptions;
  keep: readonly string[];
  /** Gives every column, with those of `keep` under the names that are asked for. */
  keepsAll?: boolean;
  /** With that, the file that first had each column. Later files' columns take the same spelling. */
  spellings?: Map<string, string>;
  /** And one of `keep` that a file need not have. */
  optional?: string;
  /** A pipe's rows are given as they come. */
  isLive?: boolean;
  onInvalid: OnInvalid;
  /** Takes the message of each invalid row, with `onInvalid: 'warn'`. */
  warnOfRow: (message: string) => void;
  warn: (message: string) => void;
}

/** An invalid row that is let through has no geometry. */
export async function* readRows(
  files: readonly string[],
  job: RowReading,
  check: CrsCheck,
): AsyncGenerator<FileRow> {
  const { reading, keep, onInvalid } = job;
  const options = {
    ...reading,
    keep: job.keepsAll ? null : [...new Set(keep)],
    onInvalid: 'ignore' as const,
    onWarning: job.warn,
  };
  /** By file, the columns that no row has had yet. JSON has no header to check them against. */
  const unseen = new Map<string, Set<string>>();
  for await (const { feature, ...origin } of readPlacedFeatures(files, options, job.isLive)) {
    const { file, place, problem, crs } = origin;
    check.add(crs, file);
    if (job.keepsAll) rename(feature.properties, keep);
    if (job.spellings) respell(feature.properties, file, job.spellings);
    const names = unseen.get(file) ?? new Set(keep.filter((name) => name !== job.optional));
    unseen.set(file, names);
    for (const name of names) if (feature.properties[name] !== undefined) names.delete(name);
    if (problem !== null && onInvalid !== 'ignore') {
      const error = new FileError('INVALID_ROW', file, problem, place);
      if (onInvalid === 'raise') throw error;
      job.warnOfRow(error.message);
    }
    yield {
      ...feature,
      [PLACE]: `${file}, ${place}`,
      [COMMA_DELIMITED]: origin.isCommaDelimited,
      [ORIGIN]: origin,
    };
  }
  for (const [file, [name]] of unseen) {
    if (name !== undefined) throw missingColumn(file, name, await columnsOf(file, reading));
  }
}

/** As for kept columns, a name may differ in case or padding from the one that was asked for. */
function rename(properties: FileFeature['properties'], names: readonly string[]): void {
  for (const name of names.filter((each) => !Object.hasOwn(properties, each))) {
    const keys = Object.keys(properties);
    const [found, other] = findColumns(keys, name);
    if (found === undefined || other !== undefined) continue;
    Object.defineProperty(properties, name, { value: properties[keys[found]], enumerable: true });
    Reflect.deleteProperty(properties, keys[found]);
  }
}

function respell(
  properties: FileFeature['properties'],
  file: string,
  spellings: Map<string, string>,
): void {
  if (Object.keys(properties).every((name) => spellings.has(name))) return;
  const earlier = [...spellings].filter(([, first]) => first !== file).map(([name]) => name);
  rename(properties, earlier);
  for (const name of Object.keys(properties)) if (!spellings.has(name)) spellings.set(name, file);
}

/** Those of a file's first row, if it can be read again. */
export async function columnsOf(file: string, reading: ReadOptions): Promise<string[] | null> {
  if (!(await fs.stat(file).catch(() => null))?.isFile()) return null;
  const rows = readPlacedFeatures(file, { ...reading, onInvalid: 'ignore', onWarning() {} });
  for await (const { feature } of rows) return Object.keys(feature.properties);
  return null;
}
