import { TrainingError } from '../errors.js';
import { Columns } from './features/table.js';
import type { Lesson } from './learn.js';
import type { Settings } from './options.js';
import { Pacer } from './pacer.js';
import type { Problem } from './problem.js';
import type { Run } from './split/scheme.js';

export interface Prepared {
  lesson: Lesson;
  columns: Columns;
  /** Each column's name, and the number of its inputs. */
  widths: [string, number][];
}

/**
 * Fits the columns on a run's rows, and shuts it off from every other row's label. A part of the rows
 * may lack the cell that shows how a column is written, and then takes the columns of `whole`.
 */
export async function prepareLesson(
  problem: Problem,
  run: Run & { work: number },
  settings: Settings,
  whole?: Prepared,
): Promise<Prepared> {
  const { dataset, sources, truths, splitter, lonLat, mapKnowing } = problem;
  const { features, categorical, seed, signal, onWarning } = settings;
  const context = { ...problem.context, warn: onWarning };
  const pacer = new Pacer(signal);
  let [columns, table] = [whole?.columns as Columns, whole?.lesson.material.columns];
  try {
    const choice = { categorical, named: features };
    const own = await Columns.fit(problem.columns, run.rows.slice().sort(), choice, context, pacer);
    table = await own.transform(dataset.count, Object.values(sources), context, pacer);
    columns = own;
  } catch (error) {
    if (!table || !(error instanceof TrainingError)) throw error;
  }

  const isOwn = new Uint8Array(dataset.count);
  for (const row of run.rows) isOwn[row] = 1;
  const labelOf = (row: number): number => {
    if (!isOwn[row]) throw new Error(`The label of row ${row} is not this run's to see`);
    return truths[row];
  };
  const groupOf = (row: number): number => splitter.groups.of(row);
  const material = {
    shapes: dataset.shapes,
    columns: table,
    lonLat,
    groupOf,
    mapKnowing,
    seed,
    pacer,
  };
  const classes = problem.labels.plan.classes?.length ?? null;
  return {
    lesson: { rows: run.rows, splits: run.splits, work: run.work, material, labelOf, classes },
    columns,
    widths: columns.fitted.map(({ column, encoder }) => [column.name, encoder.width]),
  };
}
