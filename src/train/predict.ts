import * as tf from '@tensorflow/tfjs';
import { openSource } from '../datasets/source.js';
import type { Source } from '../datasets/source.js';
import { listGeometries } from '../geometry/read.js';
import type { Geometry } from '../geometry/read.js';
import { resolveBatch } from '../options/batch.js';
import type { EncodeOptions } from '../options/batch.js';
import { checkCallback } from '../options/check.js';
import type { GeoMap } from '../surroundings/map.js';
import { cardOf } from './card.js';
import { mapOf } from './data/map.js';
import type { Around } from './data/map.js';
import { useTrainingBackend } from '#training-backend';
import type { ClassName } from './data/target.js';
import { ModelInputs } from './inputs/model-inputs.js';
import { indexOfGreatest } from './score.js';

export interface PredictOptions extends EncodeOptions {
  /** For a model that was trained with surroundings: a `GeoMap`, or the features to make one of. */
  around?: Around | null;
  /** Takes the place of `console.warn`. */
  onWarning?: (message: string) => void;
}

export interface Prediction<T = unknown> {
  /** The row that this is for. */
  feature: T;
  /** The class as it was written, or a number. Null for a row without a valid geometry. */
  prediction: ClassName | null;
  /** For classes, that of the class predicted. */
  probability?: number | null;
}

/** Streams a prediction for each geometry or feature, in order, from a model that `train` made. */
export async function* predict<T extends Geometry | { geometry: Geometry }>(
  model: tf.LayersModel,
  features: Source<T>,
  options: PredictOptions = {},
): AsyncGenerator<Prediction<T>> {
  const { lonLat, around } = cardOf(model).facts;
  const map =
    options.around && around
      ? await mapOf(options.around, { by: around.by, lonLat })
      : options.around;
  const inputs = openInputs(model, { ...options, around: map });
  await useTrainingBackend();
  const { classes, offset } = inputs.card;
  let waiting: T[] = [];
  async function* flush(): AsyncGenerator<Prediction<T>> {
    const batch = waiting;
    waiting = [];
    if (batch.length === 0) return;
    const { isEmpty } = inputs;
    const output = tf.tidy(() => model.predictOnBatch(inputs.take()) as tf.Tensor);
    const values = await output.data<'float32'>().finally(() => output.dispose());
    const width = values.length / batch.length;
    for (const [i, feature] of batch.entries()) {
      const row = values.subarray(i * width, (i + 1) * width);
      const best = indexOfGreatest(row);
      // A float32 has seven digits, and the rest of its float64 form is noise.
      const value = Number(row[best].toPrecision(7));
      if (isEmpty[i]) yield { feature, prediction: null, ...(classes && { probability: null }) };
      else if (classes) yield { feature, prediction: classes[best], probability: value };
      else yield { feature, prediction: value + offset };
    }
  }

  for await (const feature of openSource(features, (feature) => feature)()) {
    const row = inputs.read(feature);
    if (!inputs.hasRoomFor(row)) yield* flush();
    inputs.add(row);
    waiting.push(feature);
  }
  yield* flush();
  inputs.finish();
}

/** The tensors that a model from `train` takes for some features, for its own `predict` or `fit`. */
export function inputsFor(
  model: tf.LayersModel,
  features: Iterable<Geometry | { geometry: Geometry }>,
  options: PredictOptions & { around?: GeoMap | null } = {},
): tf.Tensor[] {
  const inputs = openInputs(model, options);
  for (const feature of listGeometries(features)) inputs.add(inputs.read(feature));
  inputs.finish();
  return inputs.take();
}

function openInputs(model: tf.LayersModel, options: PredictOptions): ModelInputs {
  const { onInvalid } = resolveBatch(options, ['around', 'onInvalid', 'onWarning']);
  const warn = checkCallback('onWarning', options.onWarning, (message) => console.warn(message));
  return new ModelInputs(model, (options.around ?? null) as GeoMap | null, onInvalid, warn);
}
