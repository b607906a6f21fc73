import type * as tf from '@tensorflow/tfjs';
import { loadModel } from '../../io/formats/model/load.js';
import { toPath } from '../../io/formats/model/location.js';
import { resolveBatch } from '../../options/batch.js';
import { checkCallback, checkColumns, checkText, optional } from '../../options/check.js';
import { crsOfJson } from '../../io/crs/crs.js';
import { Input } from '../../io/read/input.js';
import { ALL, keepsAll } from '../../io/rows/all-columns.js';
import { READ_KEYS, checkPaths, resolveRead } from '../../io/rows/options.js';
import type { ReadOptions } from '../../io/rows/options.js';
import { STALLED, withStalls } from '../../train/data/stalls.js';
import { cardOf } from '../../train/models/card.js';
import { PREDICT_KEYS, predict } from '../../train/predict.js';
import type { PredictOptions } from '../../train/predict.js';
import { SIDECARS } from '../../io/output/output-files.js';
import { RECORD_FORMATS, recordFormatOf } from '../../io/output/record-format.js';
import type { RecordFormat } from '../../io/output/record-format.js';
import { ModelCrsCheck } from '../crs-check.js';
import { checkMapSource, loadMapFor } from '../load-map.js';
import type { MapSource } from '../load-map.js';
import type { WarningKind } from '../options.js';
import { checkPathsApart } from '../overwrite.js';
import { predictionColumnsOf } from './prediction-columns.js';
import { PredictionOutput } from './prediction-output.js';
import type { PredictionSummary } from './prediction-output.js';
import { readRows } from './rows.js';
import { checkNotModel, encoderConfigOf } from './saved-model.js';

export interface PredictFilesOptions
  extends ReadOptions, Omit<PredictOptions, 'around' | 'onWarning'> {
  /** The format, in place of the one that the output's name says. Standard output gets NDJSON. */
  to?: RecordFormat | null;
  /** Columns to carry through, or `['*']` for all. */
  keep?: readonly string[] | null;
  /** For a model that was trained with surroundings, the file of the map. */
  around?: string | MapSource | null;
  /** Takes the place of `console.warn`. */
  onWarning?: (message: string, kind: WarningKind) => void;
  /** Takes the number of rows written so far. */
  onProgress?: (rows: number) => void;
}

const KEYS = [...new Set([...READ_KEYS, ...PREDICT_KEYS, 'to', 'keep', 'onProgress'])];

/** Streams files through a model into one output, as `geo-encodings predict` does. `-` is a standard stream. */
export async function predictFiles(
  modelOrPath: tf.LayersModel | string | URL,
  inputs: string | readonly string[],
  file: string,
  options: PredictFilesOptions = {},
): Promise<PredictionSummary> {
  const { onInvalid } = resolveBatch(options, KEYS);
  const onWarning = checkCallback('onWarning', options.onWarning, (text) => console.warn(text));
  const onProgress = checkCallback('onProgress', options.onProgress, () => {});
  const warn = (message: string): void => onWarning(message, 'data');
  const warnOfRow = (message: string): void =>
    onWarning(`${message}. It has no prediction.`, 'row');
  const files = checkPaths(inputs);
  const format = recordFormatOf(checkText('output', file), options.to, RECORD_FORMATS);
  const keep = checkColumns(options.keep ?? []);
  const reading = resolveRead(options);
  const map = optional(checkMapSource, 'around', options.around);
  const read = await Promise.all([...files, map?.files ?? []].flat().map(Input.find));
  const sidecars = file === '-' ? [] : Object.values(SIDECARS).map((ending) => file + ending);
  await checkPathsApart(read, [file], sidecars, {});
  const isPath = typeof modelOrPath === 'string' || modelOrPath instanceof URL;
  if (isPath) checkNotModel(file, toPath(modelOrPath));

  const model = isPath ? await loadModel(modelOrPath) : modelOrPath;
  const [card, config] = [cardOf(model), encoderConfigOf(model)];
  const { probabilities, dates, missing, case: letterCase } = options;
  const asked = { probabilities, interval: options.interval ?? undefined };
  const output = await PredictionOutput.open(file, {
    ...{ format, keep, warn, answers: predictionColumnsOf(card, asked) },
    lonLat: card.facts.lonLat,
    // A model that ignores place also takes rows from other planes than its own.
    crs: config.frame === 'region' && card.crs ? crsOfJson(card.crs) : null,
  });
  try {
    const crs = new ModelCrsCheck(card, warn);
    const around = await loadMapFor(config, map, { onInvalid, warn, crs });
    const columns = [...keep, ...card.extras.columns.map(({ name }) => name)];
    // Whoever reads a pipe waits for each row, and a file is better written in whole blocks.
    const isLive = !output.isFile;
    const job = { reading, keep: columns, isLive, onInvalid, warn, warnOfRow };
    const rows = readRows(files, keepsAll(keep) ? { ...job, optional: ALL } : job, crs);
    const predictions = predict(model, () => rows, {
      ...{ ...asked, around, onInvalid, onWarning: warn },
      ...{ decimal: reading.decimal, dates, missing, case: letterCase },
    });
    for await (const row of isLive ? withStalls(predictions) : predictions) {
      if (row === STALLED || output.take(row)) onProgress(await output.flush());
    }
    return await output.commit();
  } finally {
    await output.close();
  }
}
