import { loadModel } from '../../io/formats/model/load.js';
import { checkChoice, checkColumns } from '../../options/check.js';
import { Input } from '../../io/read/input.js';
import type { ReadingOptions } from '../../train/columns/reading.js';
import { cardOf } from '../../train/models/card.js';
import { predict } from '../../train/predict.js';
import type { PredictOptions } from '../../train/predict.js';
import { SIDECARS } from '../../io/output/output-files.js';
import { RECORD_FORMATS, recordFormatOf } from '../../io/output/record-format.js';
import { ModelCrsCheck } from '../crs-check.js';
import { loadMapFor } from '../load-map.js';
import type { MapSource } from '../load-map.js';
import { checkPathsApart } from '../overwrite.js';
import { predictionColumnsOf } from './prediction-columns.js';
import { PredictionOutput } from './prediction-output.js';
import type { Tally } from './prediction-output.js';
import { readRows } from './rows.js';
import type { RowReading } from './rows.js';
import { checkNotModel, encoderConfigOf } from './saved-model.js';

export interface PredictJob extends RowReading {
  to?: string;
  /** Passed on to the library's `predict`. */
  options: Pick<PredictOptions, 'probabilities' | 'interval' | keyof ReadingOptions>;
  map: MapSource | null;
  onProgress: (rows: number) => void;
}

/** Streams files through a saved model, into one output. */
export async function predictFiles(
  location: string,
  files: readonly string[],
  file: string,
  job: PredictJob,
): Promise<Tally> {
  const { onInvalid, warn } = job;
  const format = checkChoice('to', job.to ?? recordFormatOf(file), RECORD_FORMATS);
  const keep = checkColumns(job.keep);
  const inputs = await Promise.all(
    [...files, job.map?.files ?? []].flat().map((name) => Input.find(name)),
  );
  const sidecars = file === '-' ? [] : Object.values(SIDECARS).map((ending) => file + ending);
  await checkPathsApart(inputs, [file], sidecars, {});
  checkNotModel(file, location);
  const model = await loadModel(location);
  const card = cardOf(model);
  const crs = new ModelCrsCheck(card, warn);
  const answers = predictionColumnsOf(card, job.options);
  const output = await PredictionOutput.open(file, format, keep, card, answers);
  try {
    const around = await loadMapFor(encoderConfigOf(model), job.map, { onInvalid, warn, crs });
    const columns = [...keep, ...card.extras.columns.map(({ name }) => name)];
    const rows = readRows(files, { ...job, keep: columns }, crs);
    const options = { ...job.options, around, onInvalid, onWarning: warn };
    for await (const row of predict(model, () => rows, options)) {
      if (output.take(row)) job.onProgress(await output.flush());
    }
    return await output.commit();
  } finally {
    await output.close();
  }
}
