import * as tf from '@tensorflow/tfjs';
import { shuffler } from 'd3-array';
import type { AugmentConfig } from '../options/augment.js';
import { augmenter, seededRandom } from '../samples/augment.js';
import type { Feed } from './feed.js';
import type { Network } from './network.js';
import { calibrate, headlineOf, indexOfGreatest, scoreClasses, scoreNumbers } from './score.js';
import type { Study } from './study.js';

/** One look at the validation rows. */
export interface Check {
  /** Passes through the training rows so far. */
  epoch: number;
  /** On the training batches since the last look, with dropout and augmentation. */
  loss: number;
  /** What choices are made on: Brier's score for classes, and the squared error in variances for numbers. */
  error: number;
  /** Accuracy or R². */
  score: number;
}

export interface Course {
  steps: number;
  /** Looks at the validation rows. With one, the last weights are kept. */
  checks: number;
  augment: AugmentConfig | null;
  onStep(share: number, history: readonly Check[]): void;
}

export interface Fitted {
  history: Check[];
  /** The check whose weights the network now has. */
  best: Check;
  /** The factor on the class scores that calibrates their probabilities. */
  sharpness: number;
}

export const BATCH = 64;
const RATE = 0.003;
const DROPOUT = 0.1;
/** The share of each label that is spread over all classes, so that no score is driven without end. */
const SMOOTH = 0.05;
/** The shares of the steps in which the rate rises, and falls to nothing. */
const [WARM, COOL] = [0.03, 0.4];
/** After this share of the checks with no gain, the rate starts to fall at once. */
const PATIENCE = 0.25;
const MAX_CHECKED = 5000;
/** Milliseconds between turns of the event loop, for a page or a signal. */
const BREATH = 50;

/** Trains a network, and leaves it with the weights that did best on the validation rows. */
export async function fit(
  study: Study,
  feed: Feed,
  network: Network,
  course: Course,
): Promise<Fitted> {
  const { seed, signal } = study.settings;
  const random = seededRandom(seed + 0.5);
  const nextRows = batchesOf(study.split.training, random);
  const bounds = feed.encoder?.sampling.bounds;
  const drawChange = course.augment && bounds ? augmenter(course.augment, bounds) : undefined;
  const optimizer = tf.train.adam(RATE, 0.9, 0.99);
  const { variables } = network;
  const kept = variables.map((variable) => tf.tidy(() => tf.variable(tf.clone(variable), false)));
  const history: Check[] = [];
  let best: { check: Check; sharpness: number } | undefined;
  let losses: tf.Tensor[] = [];
  try {
    const every = Math.ceil(course.steps / course.checks);
    let [end, coolFrom] = [course.steps, Math.floor((1 - COOL) * course.steps)];
    let breathed = performance.now();
    for (let step = 1; step <= end; step++) {
      const rate =
        RATE * Math.min(1, step / (WARM * course.steps), (end + 1 - step) / (end - coolFrom));
      // tfjs has no schedules, and reads this member at each step.
      Object.assign(optimizer, { learningRate: rate });
      const rows = nextRows();
      tf.tidy(() => {
        const inputs = feed.batch(rows, drawChange);
        const lossOf = (): tf.Scalar => loss(study, network.apply(inputs, DROPOUT), rows);
        losses.push(tf.keep(optimizer.minimize(lossOf, true, variables) as tf.Scalar));
      });

      if (step % every === 0 || step === end) {
        const values = await Promise.all(losses.map((each) => each.data()));
        tf.dispose(losses);
        losses = [];
        const { sharpness, ...found } = await validate(study, feed, network);
        const epoch = (step * rows.length) / study.split.training.length;
        const check = {
          epoch,
          loss: values.reduce((sum, [each]) => sum + each, 0) / values.length,
          ...found,
        };
        history.push(check);
        if (!best || (!(check.error >= best.check.error) && check.error >= 0)) {
          best = { check, sharpness };
          variables.forEach((variable, i) => kept[i].assign(variable));
        }
        const isStale =
          history.length - 1 - history.indexOf(best.check) >= PATIENCE * course.checks;
        if (isStale && step < coolFrom) [coolFrom, end] = [step, Math.ceil(step / (1 - COOL))];
      }
      if (performance.now() - breathed > BREATH) {
        course.onStep(step / end, history);
        await new Promise((resolve) => setTimeout(resolve));
        signal?.throwIfAborted();
        breathed = performance.now();
      }
    }
    variables.forEach((variable, i) => variable.assign(kept[i]));
    return { history, best: best?.check as Check, sharpness: best?.sharpness as number };
  } finally {
    tf.dispose([...kept, ...losses]);
    optimizer.dispose();
  }
}

/** The network's outputs for each row. */
export async function* outputsOf(
  feed: Feed,
  network: Network,
  rows: readonly number[],
): AsyncGenerator<Float32Array> {
  for (let start = 0; start < rows.length; start += BATCH) {
    const batch = tf.tidy(() => network.apply(feed.batch(rows.slice(start, start + BATCH))));
    const values = await batch.data<'float32'>();
    batch.dispose();
    const width = batch.shape[1] as number;
    for (let at = 0; at < values.length; at += width) yield values.subarray(at, at + width);
  }
}

async function validate(
  study: Study,
  feed: Feed,
  network: Network,
): Promise<{ error: number; score: number; sharpness: number }> {
  const rows = study.split.validation.slice(0, MAX_CHECKED);
  const outputs: Float32Array[] = [];
  for await (const output of outputsOf(feed, network, rows)) outputs.push(output);
  const truths = rows.map((row) => study.target.values[row]);
  if (study.target.classes) {
    const score = headlineOf(scoreClasses(outputs.map(indexOfGreatest), truths));
    return { ...calibrate(outputs, truths), score };
  }
  const standard = truths.map((truth) => (truth - study.labelMean) / study.labelDeviation);
  const guesses = outputs.map(([value]) => value);
  const error =
    guesses.reduce((sum, guess, i) => sum + (guess - standard[i]) ** 2, 0) / rows.length;
  return { error, score: headlineOf(scoreNumbers(guesses, standard)), sharpness: 1 };
}

function loss(study: Study, outputs: tf.Tensor, rows: readonly number[]): tf.Scalar {
  const { values, classes } = study.target;
  if (!classes) {
    const wanted = rows.map((row) => [(values[row] - study.labelMean) / study.labelDeviation]);
    return tf.mean(tf.squaredDifference(outputs, tf.tensor2d(wanted)));
  }
  const wanted = new Float32Array(outputs.size).fill(SMOOTH / classes.length / rows.length);
  rows.forEach(
    (row, i) => (wanted[i * classes.length + values[row]] += (1 - SMOOTH) / rows.length),
  );
  return tf.neg(tf.sum(tf.mul(tf.logSoftmax(outputs), tf.tensor(wanted, outputs.shape))));
}

/** Endless batches, through the rows in a new order each time. */
function batchesOf(rows: readonly number[], random: () => number): () => number[] {
  const shuffle = shuffler(random);
  const order = rows.slice();
  let next = 0;
  return () =>
    Array.from({ length: Math.min(BATCH, order.length) }, () => {
      if (next % order.length === 0) shuffle(order);
      return order[next++ % order.length];
    });
}
