import * as tf from '@tensorflow/tfjs';
import { useTrainingBackend } from '#training-backend';
import { openSource } from '../tfjs/datasets/source.js';
import type { Source } from '../tfjs/datasets/source.js';
import { OptionError } from '../errors.js';
import { listGeometries } from '../geometry/read.js';
import type { Geometry } from '../geometry/read.js';
import { resolveBatch } from '../options/batch.js';
import type { EncodeOptions } from '../options/batch.js';
import { checkCallback, checkFlag, invalidOption } from '../options/check.js';
import type { GeoMap } from '../context/map.js';
import { counted } from '../words.js';
import type { ClassName } from './columns/labels.js';
import { READING_KEYS, resolveReading } from './columns/reading.js';
import type { ReadingOptions } from './columns/reading.js';
import { mapOf } from './data/map.js';
import type { Around } from './data/map.js';
import { STALLED, withStalls } from './data/stalls.js';
import { hintsIn } from './features/neighbours.js';
import { intervalAround, largestShare } from './heads/intervals.js';
import { indexOfGreatest } from './heads/probabilities.js';
import { cardOf } from './models/card.js';
import type { ModelCard } from './models/card.js';
import { ModelInputs } from './models/inputs.js';
import type { InputRow } from './models/inputs.js';
import { Pacer } from './pacer.js';

export interface PredictOptions extends EncodeOptions, ReadingOptions {
  /** For a model that was trained with surroundings: a `GeoMap`, or the features to make one of. */
  around?: Around | null;
  /** For classes, gives the probability of each. */
  probabilities?: boolean;
  /** For numbers, gives bounds that hold the truth for this share of rows, such as 0.9. */
  interval?: number | null;
  /** Takes the place of `console.warn`. */
  onWarning?: (message: string) => void;
}

/** All but `feature` are null for a row without a valid geometry. */
export interface Prediction<T = unknown> {
  /** The row that this is for. */
  feature: T;
  /** The class as it was written, or a number. */
  prediction: ClassName | null;
  /** For classes, that of the class predicted. */
  probability?: number | null;
  /** If they were asked for, in the order of the card's `classes`. */
  probabilities?: number[] | null;
  /** If an interval was asked for. */
  lower?: number | null;
  upper?: number | null;
}

const INPUT_KEYS = ['around', 'onInvalid', 'onWarning', ...READING_KEYS];
export const PREDICT_KEYS = [...INPUT_KEYS, 'probabilities', 'interval'];

/** Streams a prediction for each geometry or feature, in order, from a model that `train` made. */
export async function* predict<T extends Geometry | { geometry: Geometry }>(
  model: tf.LayersModel,
  features: Source<T>,
  options: PredictOptions = {},
): AsyncGenerator<Prediction<T>> {
  resolveBatch(options, PREDICT_KEYS);
  const answer = answerer(cardOf(model), options);
  const inputs = openInputs(model, options, await mapFor(model, options));
  await useTrainingBackend();
  const pacer = new Pacer();
  let waiting: [T, InputRow][] = [];
  async function* flush(): AsyncGenerator<Prediction<T>> {
    const batch = waiting;
    waiting = [];
    if (batch.length === 0) return;
    const output = tf.tidy(() => model.predictOnBatch(inputs.take()) as tf.Tensor);
    const values = await output.data<'float32'>().finally(() => output.dispose());
    const width = values.length / batch.length;
    for (const [i, [feature, row]] of batch.entries()) {
      yield { feature, ...answer(values.subarray(i * width, (i + 1) * width), row) };
    }
  }

  try {
    for await (const feature of withStalls(openSource(features, (feature) => feature)())) {
      if (feature === STALLED) {
        yield* flush();
        continue;
      }
      const row = inputs.read(feature);
      if (!inputs.hasRoomFor(row)) yield* flush();
      inputs.add(row);
      waiting.push([feature, row]);
      if (pacer.isDue) await pacer.pause();
    }
  } catch (error) {
    // The rows before a bad one still get their answers.
    yield* flush();
    throw error;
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
  resolveBatch(options, INPUT_KEYS);
  const inputs = openInputs(model, options, options.around ?? null);
  for (const feature of listGeometries(features)) inputs.add(inputs.read(feature));
  inputs.finish();
  return inputs.take();
}

export async function mapFor(
  model: tf.LayersModel,
  options: PredictOptions,
): Promise<GeoMap | null> {
  const { lonLat, around } = cardOf(model).facts;
  if (!options.around || !around) return (options.around ?? null) as GeoMap | null;
  return mapOf(options.around, { by: around.by, lonLat, onInvalid: options.onInvalid });
}

export function warnerOf({ onWarning }: PredictOptions): (message: string) => void {
  return checkCallback('onWarning', onWarning, (message) => console.warn(message));
}

function openInputs(
  model: tf.LayersModel,
  options: PredictOptions,
  map: GeoMap | null,
): ModelInputs {
  const onInvalid = options.onInvalid ?? 'raise';
  return new ModelInputs(model, {
    map,
    onInvalid,
    reading: resolveReading(options),
    warn: warnerOf(options),
  });
}

/** Gives the function from a row of the model's output to its prediction. */
function answerer(
  card: ModelCard,
  options: PredictOptions,
): (output: Float32Array, row: InputRow) => Omit<Prediction, 'feature'> {
  const { classes, offset, intervals, neighbours } = card;
  const wantsAll = checkFlag('probabilities', options.probabilities);
  const share = checkShare(card, options);
  if (wantsAll && !classes) {
    const message = 'Option probabilities is for a model of classes, and this one gives numbers';
    throw new OptionError('INVALID_OPTION', message);
  }
  // A float32 has seven digits, and the rest of its float64 form is noise.
  const tidy = (value: number): number => Number(value.toPrecision(7));
  if (classes) {
    return (output, { isEmpty }) => {
      const best = indexOfGreatest(output);
      return {
        prediction: isEmpty ? null : classes[best],
        probability: isEmpty ? null : tidy(output[best]),
        ...(wantsAll && { probabilities: isEmpty ? null : Array.from(output, tidy) }),
      };
    };
  }
  return ([output], { isEmpty, neighbours: inputs }) => {
    const prediction = isEmpty ? null : tidy(output) + offset;
    if (share === null || !intervals) return { prediction };
    if (prediction === null) return { prediction, lower: null, upper: null };
    const hints = neighbours ? hintsIn(inputs) : [];
    const bounds = intervalAround(intervals, share, prediction, hints);
    const [lower, upper] = bounds.map((bound) => tidy(bound - offset) + offset);
    return { prediction, lower, upper };
  };
}

function checkShare({ classes, intervals }: ModelCard, options: PredictOptions): number | null {
  const share = options.interval ?? null;
  if (share === null) return null;
  if (!(typeof share === 'number' && share > 0 && share < 1)) {
    throw invalidOption('interval', 'a share between 0 and 1, such as 0.9', share);
  }
  if (!intervals) {
    const reason = classes
      ? 'is for a model of numbers, and this one gives classes'
      : 'needs the errors that newer models store. Train the model again';
    throw new OptionError('INVALID_OPTION', `Option interval ${reason}`);
  }
  if (share > largestShare(intervals)) {
    warnerOf(options)(
      `The model's errors are known for only ${counted(intervals.count, 'row')}, so its intervals hold about ${largestShare(intervals).toFixed(3)} of rows at most.`,
    );
  }
  return share;
}
