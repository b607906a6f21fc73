import { openSource } from '../../tfjs/datasets/source.js';
import type { Source } from '../../tfjs/datasets/source.js';
import { OptionError, TrainingError, show } from '../../errors.js';
import type { FlatGeometry } from '../../geometry/flat.js';
import { RowReader } from '../../geometry/rows.js';
import type { OnInvalid } from '../../geometry/rows.js';
import { checkLonLat } from '../../projection/projection.js';
import { counted } from '../../words.js';
import { Column, toCell } from '../columns/column.js';
import type { Cell } from '../columns/column.js';
import { TRAIN_LIMITS } from '../limits.js';
import { Pacer } from '../pacer.js';
import { columnOf, columnsOf, placeOf } from './cells.js';
import type { LabelledFeature } from './cells.js';
import type { Dataset } from './dataset.js';

export interface RowReading {
  /** Takes the place of the label's column. */
  labelOf?: (feature: LabelledFeature, row: number) => unknown;
  /** Adds a column to the dataset for each one that the rows have. */
  takesAll?: boolean;
  /** Columns that the source need not have. */
  optional?: ReadonlySet<Column | null>;
  /** Hears of each of those that no row has. */
  onAbsent?: (column: Column) => void;
  lonLat: boolean;
  onInvalid: OnInvalid;
  signal?: AbortSignal;
  onRows?: (rows: number) => void;
  onWarning: (message: string) => void;
}

/** Adds the rows of a source to a dataset, and returns their numbers there. */
export async function readRows(
  dataset: Dataset,
  source: Source<LabelledFeature>,
  reading: RowReading,
): Promise<Int32Array> {
  const { onInvalid, labelOf, onWarning, signal } = reading;
  // A row that is left out is not "encoded as zeros", so the warning is our own.
  const checks = reading.lonLat ? [checkLonLat] : [];
  const reader = new RowReader(checks, onInvalid === 'raise' ? 'raise' : 'ignore');
  const pacer = new Pacer(signal);
  const start = dataset.count;
  const leftOut = new Map<string, { count: number; first: string }>();
  const named = [dataset.label, dataset.group ?? [], dataset.columns].flat();
  const all = named.slice();
  const seen = new Set(all.map(({ name }) => name));
  const absent = new Set(all);
  let [row, first] = [0, undefined as unknown];
  for await (const feature of openSource(source, (feature) => feature)()) {
    signal?.throwIfAborted();
    const place = (): string => placeOf(feature, row);
    if (typeof feature !== 'object' || feature === null || !('geometry' in feature)) {
      const message = `${place()}: expected a Feature or { geometry, … }, got ${show(feature)}`;
      throw new OptionError('INVALID_ARGUMENT', message);
    }
    first ??= feature;
    for (const name of reading.takesAll ? columnsOf(feature) : []) {
      if (!seen.has(name)) all.push(addColumn(dataset, name, place));
      seen.add(name);
    }
    const cells = all.map((column, i): Cell => {
      const value =
        i === 0 && labelOf ? (labelOf(feature, row) ?? null) : columnOf(feature, column.name);
      if (value !== undefined) absent.delete(column);
      // A list or an object in a column that nobody named is no reason to stop.
      const isSpare = i >= named.length || reading.optional?.has(column);
      return isSpare && !isPlain(value) ? null : toCell(value, column.name, place);
    });
    const flat = reader.read(feature.geometry, row);
    const lack = cells[0] === null ? 'a label' : flat.vertexCount === 0 && 'a valid geometry';
    if (lack) {
      const { count = 0, first = place() } = leftOut.get(lack) ?? {};
      leftOut.set(lack, { count: count + 1, first });
    } else {
      checkRoom(dataset, flat, place);
      all.forEach((column, i) => column.add(cells[i]));
      dataset.shapes.add(flat);
      dataset.addPlace(feature, row);
    }
    if (++row % 4096 === 0) reading.onRows?.(row);
    if (row % 256 === 0 && pacer.isDue) await pacer.pause();
  }

  if (row === 0) throw new TrainingError('TOO_FEW_ROWS', 'There are no rows');
  for (const column of absent) {
    if (reading.optional?.has(column)) {
      reading.onAbsent?.(column);
      continue;
    }
    const names = columnsOf(first).map((each) => show(each));
    const message = `No row has the column ${show(column.name)}. The first has ${names.join(', ') || 'none'}`;
    throw new TrainingError('MISSING_COLUMN', message);
  }
  for (const [lack, { count, first }] of leftOut) {
    onWarning(`Leaving out ${counted(count, 'row')} without ${lack}. The first is: ${first}.`);
  }
  return Int32Array.from({ length: dataset.count - start }, (_, i) => start + i);
}

function isPlain(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  return value instanceof Date || ['string', 'boolean', 'bigint'].includes(typeof value);
}

function addColumn(dataset: Dataset, name: string, place: () => string): Column {
  if (dataset.columns.length >= TRAIN_LIMITS.features) {
    const message = `${place()}: there are more than ${TRAIN_LIMITS.features} columns. Name those that are to be features`;
    throw new TrainingError('TOO_MUCH_DATA', message);
  }
  const column = new Column(name);
  while (column.length < dataset.count) column.add(null);
  dataset.columns.push(column);
  return column;
}

function checkRoom({ shapes }: Dataset, flat: FlatGeometry, place: () => string): void {
  const { rows, vertices } = TRAIN_LIMITS;
  if (shapes.count < rows && shapes.vertexCount + flat.vertexCount <= vertices) return;
  const limits = `${counted(rows, 'row')} and ${vertices.toLocaleString('en')} vertices`;
  const message = `${place()}: training holds at most ${limits}. Train on a sample, or on simpler shapes`;
  throw new TrainingError('TOO_MUCH_DATA', message);
}
