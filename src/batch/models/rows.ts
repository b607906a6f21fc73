import fs from 'node:fs/promises';
import { FileError } from '../../errors.js';
import type { OnInvalid } from '../../geometry/rows.js';
import { missingColumn } from '../../readers/columns.js';
import { readPlacedFeatures } from '../../readers/features.js';
import type { FileFeature, PlacedFeature } from '../../readers/features.js';
import type { ReadOptions } from '../../readers/options.js';
import { PLACE } from '../../train/data/cells.js';
import type { CrsCheck } from '../crs-check.js';

/** The rest of what the reader knows of a feature. A symbol, so that no column can be taken for it. */
export const ORIGIN = Symbol('origin');

/** A feature that messages name by its file and line. */
export interface FileRow extends FileFeature {
  [PLACE]: string;
  [ORIGIN]: Omit<PlacedFeature, 'feature'>;
}

export interface RowReading {
  reading: ReadOptions;
  keep: readonly string[];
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
    keep: [...new Set(keep)],
    onInvalid: 'ignore' as const,
    onWarning: job.warn,
  };
  /** By file, the columns that no row has had yet. JSON has no header to check them against. */
  const unseen = new Map<string, Set<string>>();
  for await (const { feature, ...origin } of readPlacedFeatures(files, options)) {
    const { file, place, problem, crs } = origin;
    check.add(crs, file);
    const names = unseen.get(file) ?? new Set(keep);
    unseen.set(file, names);
    for (const name of names) if (feature.properties[name] !== undefined) names.delete(name);
    if (problem !== null && onInvalid !== 'ignore') {
      const error = new FileError('INVALID_ROW', file, problem, place);
      if (onInvalid === 'raise') throw error;
      job.warnOfRow(error.message);
    }
    yield { ...feature, [PLACE]: `${file}, ${place}`, [ORIGIN]: origin };
  }
  for (const [file, [name]] of unseen) {
    if (name !== undefined) throw missingColumn(file, name, await columnsOf(file, reading));
  }
}

/** Those of a file's first row, if it can be read again. */
async function columnsOf(file: string, reading: ReadOptions): Promise<string[] | null> {
  if (!(await fs.stat(file).catch(() => null))?.isFile()) return null;
  const rows = readPlacedFeatures(file, { ...reading, onInvalid: 'ignore', onWarning() {} });
  for await (const { feature } of rows) return Object.keys(feature.properties);
  return null;
}
