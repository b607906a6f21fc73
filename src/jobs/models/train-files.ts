import { rmdirSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { OptionError, show } from '../../errors.js';
import { findColumns } from '../../io/columns/columns.js';
import { writing } from '../../io/fs/file.js';
import type { OnInvalid } from '../../geometry/rows.js';
import { saveModel } from '../../io/formats/model/save.js';
import type { MapOptions } from '../../options/around.js';
import type { ReadOptions } from '../../io/rows/options.js';
import { cardOf } from '../../train/models/card.js';
import { resolveTraining } from '../../train/options.js';
import type { TrainOptions } from '../../train/options.js';
import type { TrainResult } from '../../train/result.js';
import { train } from '../../train/train.js';
import { openTarget } from '../../io/output/sinks.js';
import { CrsCheck } from '../crs-check.js';
import { loadMap } from '../load-map.js';
import type { MapSource } from '../load-map.js';
import { columnsOf, readRows } from './rows.js';
import type { FileRow, RowReading } from './rows.js';

export interface TrainJob {
  /** A string names a file of rows. */
  options: Omit<TrainOptions, 'label' | 'features' | 'validation' | 'test'> & {
    label: string;
    /** `all` alone is every column, unless the first file has one of that name. */
    features?: string[];
    validation?: number | string;
    test?: number | string;
  };
  reading: ReadOptions;
  map: MapSource | null;
  warn: (message: string) => void;
  warnOfRow: (message: string) => void;
}

export const REPORT = 'report.html';

/** Trains on files, and saves the model and its report in a folder. A failure leaves that as it was. */
export async function trainFiles(
  files: readonly string[],
  folder: string,
  job: TrainJob,
): Promise<TrainResult> {
  resolveTraining({ ...job.options, ...partsOf(job, () => []), around: job.map && [] });
  const made = await writing(folder, () => fs.mkdir(folder, { recursive: true }));
  const removeIfEmpty = (): void => {
    try {
      if (made) rmdirSync(folder);
    } catch {
      // It holds something, or is gone.
    }
  };
  try {
    // Opened first, so that a folder that cannot be written wastes no training.
    const report = await openTarget(path.join(folder, REPORT));
    // For a signal. It must follow the listener that removes the partial report.
    process.on('exit', removeIfEmpty);
    try {
      const result = await trainOn(files, job);
      await report.write(Buffer.from(result.report));
      await report.settle();
      await saveModel(result.model, folder);
      report.publish();
      return result;
    } finally {
      await report.close();
    }
  } catch (error) {
    removeIfEmpty();
    throw error;
  } finally {
    process.off('exit', removeIfEmpty);
  }
}

async function trainOn(files: readonly string[], job: TrainJob): Promise<TrainResult> {
  const { options, map, warn } = job;
  const { label, features = [], categorical = [], group } = options;
  const others = [...features, ...categorical, ...(group ? [group] : [])];
  const columns = others.length > 0 ? await columnsOf(files[0], job.reading) : null;
  const keepsAll = features.join() === 'all' && !columns?.includes('all');
  const keep = [label, ...(keepsAll ? others.slice(1) : others)];
  checkNotLabel(keep.slice(1), label, columns);
  const onInvalid: OnInvalid = options.onInvalid ?? 'raise';
  const crs = new CrsCheck(
    options.lonLat === true || options.sphere === true,
    warn,
    options.sphere ? '--sphere' : undefined,
  );
  const spellings = keepsAll ? new Map<string, string>() : undefined;
  const read = (paths: readonly string[], changes?: Partial<RowReading>): AsyncGenerator<FileRow> =>
    readRows(paths, { ...job, keep, keepsAll, spellings, onInvalid, ...changes }, crs);
  // Rows that are already set aside need no group.
  const ungrouped = group ? { keepsAll: true, optional: group } : {};

  // The first row brings what its file declares, which says whether coordinates are degrees.
  const rows = read(files);
  const first = await rows.next();
  async function* all(): AsyncGenerator<FileRow> {
    if (!first.done) yield first.value;
    yield* rows;
  }
  const kind = crs.first?.crs.kind ?? 'unknown';
  const result = await train(all, {
    ...options,
    features: keepsAll ? 'all' : features,
    ...partsOf(job, (file) => () => read([file], ungrouped)),
    lonLat: options.lonLat ?? (kind === 'unknown' ? undefined : kind === 'geographic'),
    around:
      map && (({ lonLat = false }: MapOptions) => loadMap(map, { lonLat, onInvalid, warn, crs })),
    onWarning: warn,
  }).finally(() => rows.return(undefined));
  const declared = crs.first?.crs;
  cardOf(result.model).crs = declared?.id ?? declared?.definition ?? null;
  return result;
}

/** Columns are found in any case, so another spelling may be the label itself. */
function checkNotLabel(names: string[], label: string, columns: string[] | null): void {
  const indexOf = (name: string): number | undefined => findColumns(columns ?? [label], name)[0];
  const twin = names.find(
    (name) => indexOf(name) !== undefined && indexOf(name) === indexOf(label),
  );
  if (twin === undefined) return;
  const message = `The column ${show(twin)} is the label, ${show(label)}, so it can be neither a feature nor the group`;
  throw new OptionError('INVALID_OPTION', message);
}

function partsOf(
  { options }: TrainJob,
  open: (file: string) => TrainOptions['test'],
): Record<'validation' | 'test', TrainOptions['test']> {
  const partOf = (part?: number | string): TrainOptions['test'] =>
    typeof part === 'string' ? open(part) : part;
  return { validation: partOf(options.validation), test: partOf(options.test) };
}
