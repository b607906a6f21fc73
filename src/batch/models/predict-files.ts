import path from 'node:path';
import type * as tf from '@tensorflow/tfjs';
import type { EncoderConfig } from '../../encoders/core/config.js';
import { OptionError, show } from '../../errors.js';
import type { GeometryLayer } from '../../layers/layer.js';
import { loadModel } from '../../model-files/load.js';
import { checkChoice, checkColumns } from '../../options/check.js';
import { crsOfJson } from '../../readers/crs.js';
import { Input } from '../../readers/input.js';
import { ENCODING_LAYER, cardOf } from '../../train/card.js';
import { predict } from '../../train/predict.js';
import { SIDECARS } from '../../writers/output-files.js';
import { RECORD_FORMATS, recordFormatOf } from '../../writers/records/format.js';
import { CrsCheck } from '../crs-check.js';
import { loadMapFor } from '../load-map.js';
import type { MapSource } from '../load-map.js';
import { checkPathsApart } from '../overwrite.js';
import { PredictionOutput } from './prediction-output.js';
import type { Tally } from './prediction-output.js';
import { readRows } from './rows.js';
import type { RowReading } from './rows.js';

export interface PredictJob extends RowReading {
  to?: string;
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
  if (
    [location, path.join(location, 'model.json')].some(
      (own) => path.resolve(own) === path.resolve(file),
    )
  ) {
    throw new OptionError('INVALID_OPTION', `The output, ${show(file)}, is the model itself`);
  }
  const model = await loadModel(location);
  const card = cardOf(model);
  const crs = new CrsCheck(card.facts.lonLat, warn);
  crs.add(card.crs ? crsOfJson(card.crs) : null, "the model's training data");
  const output = await PredictionOutput.open(file, format, keep, card);
  try {
    const around = await loadMapFor(configOf(model), job.map, { onInvalid, warn, crs });
    const columns = [...keep, ...card.extras.columns.map(({ name }) => name)];
    const rows = readRows(files, { ...job, keep: columns }, crs);
    for await (const row of predict(model, () => rows, { around, onInvalid, onWarning: warn })) {
      if (output.take(row)) job.onProgress(await output.flush());
    }
    return await output.commit();
  } finally {
    await output.close();
  }
}

function configOf(model: tf.LayersModel): EncoderConfig {
  return (model.getLayer(ENCODING_LAYER) as GeometryLayer).encoder.toJSON() as EncoderConfig;
}
