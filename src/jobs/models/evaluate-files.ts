import { loadModel } from '../../io/formats/model/load.js';
import { evaluate } from '../../train/evaluate.js';
import type { EvaluateOptions, Evaluation } from '../../train/evaluate.js';
import { cardOf } from '../../train/models/card.js';
import { ModelCrsCheck } from '../crs-check.js';
import { loadMapFor } from '../load-map.js';
import type { MapSource } from '../load-map.js';
import { readRows } from './rows.js';
import type { RowReading } from './rows.js';
import { encoderConfigOf } from './saved-model.js';

export interface EvaluateJob extends Omit<RowReading, 'keep'> {
  label?: string;
  /** Passed on to the library's `evaluate`. */
  options: EvaluateOptions;
  map: MapSource | null;
}

/** Scores a saved model on labelled files. */
export async function evaluateFiles(
  location: string,
  files: readonly string[],
  job: EvaluateJob,
): Promise<Evaluation> {
  const { onInvalid, warn } = job;
  const model = await loadModel(location);
  const card = cardOf(model);
  const { label = card.label } = job;
  const crs = new ModelCrsCheck(card, warn);
  const around = await loadMapFor(encoderConfigOf(model), job.map, { onInvalid, warn, crs });
  const keep = [label, ...card.extras.columns.map(({ name }) => name)];
  const rows = readRows(files, { ...job, keep }, crs);
  return evaluate(model, () => rows, { ...job.options, label, around, onInvalid, onWarning: warn });
}
