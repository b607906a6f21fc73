import type * as tf from '@tensorflow/tfjs';
import { ModelFileError, messageOf } from '../errors.js';
import { serialiseModel } from '../io/formats/model/serialise.js';
import { zipOf } from '../io/formats/zip/write.js';
import { checkFlag, checkKeys, checkText, optional } from '../options/check.js';

export interface ZipModelOptions {
  /** The `report` of a training run, to go beside the model as `report.html`. */
  report?: string | null;
  includeOptimizer?: boolean;
}

const WEIGHTS = 'weights.bin';

/**
 * A model as one file to download. The commands and `loadModel` open it as it is. Unpacked, it is
 * a model in the standard tfjs format.
 */
export async function zipModel(
  model: tf.LayersModel,
  options: ZipModelOptions = {},
): Promise<Blob> {
  checkKeys(options, ['report', 'includeOptimizer']);
  const includeOptimizer = checkFlag('includeOptimizer', options.includeOptimizer);
  const report = optional(checkText, 'report', options.report);
  try {
    const { weights, jsonFor } = await serialiseModel(model, includeOptimizer);
    const encoder = new TextEncoder();
    const members = new Map([
      ['model.json', encoder.encode(jsonFor(WEIGHTS))],
      [WEIGHTS, weights],
    ]);
    if (report !== null) members.set('report.html', encoder.encode(report));
    return new Blob(zipOf(members) as BlobPart[], { type: 'application/zip' });
  } catch (cause) {
    const message = `Could not save the model: ${messageOf(cause)}`;
    throw new ModelFileError('SAVE_FAILED', message, { cause });
  }
}
