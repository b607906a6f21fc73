import { shuffler } from 'd3-array';
import type { AugmentConfig } from '../../options/augment.js';
import { augmenter, seededRandom } from '../../samples/augment.js';
import { lossFor } from '../heads/loss.js';
import type { Loss } from '../heads/loss.js';
import type { Architecture, Weights } from './architecture.js';
import type { Encodings } from './encodings.js';
import { Network } from './network.js';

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

/** What a network is given for some rows. */
export interface Inputs {
  /** The rows of the dataset whose geometries are encoded. */
  rows: Int32Array;
  /** The second input, row after row. */
  extras: Float32Array;
}

export interface Examples extends Inputs {
  /** A class's index, or a standardised number. */
  targets: Float32Array;
}

export interface Schedule {
  steps: number;
  batch: number;
  rate: number;
  dropout: number;
  decay: number;
  /** Looks at the validation rows. */
  checks: number;
}

/** All that training one network takes, as plain data. */
export interface Fitting {
  architecture: Architecture;
  schedule: Schedule;
  augment: AugmentConfig | null;
  training: Examples;
  validation: Examples;
  /** For numbers, a linear model of the extras to start from. */
  start: { weights: Float32Array; intercept: number } | null;
  seed: number;
}

export interface Fitted {
  /** Those that did best on the validation rows. */
  weights: Weights;
  /** What those weights give for the validation rows. */
  outputs: Float32Array;
  history: Check[];
  best: Check;
}

/** The shares of the steps in which the rate rises, and falls to nothing. */
const [WARM, COOL] = [0.03, 0.4];
/** After this share of the checks with no gain, the rate starts to fall at once. */
const PATIENCE = 0.25;
/** A check looks at no more rows than this. */
const MAX_CHECKED = 5000;
const SURVEYED = 64;

/** Trains a network. After each step it yields the share that is done, and the latest score. */
export function* fit(
  fitting: Fitting,
  encodings: Encodings | null,
): Generator<{ share: number; score?: number }, Fitted> {
  const { architecture, schedule, training, validation, augment, start, seed } = fitting;
  const { steps, checks } = schedule;
  const random = seededRandom(seed);
  const count = training.rows.length;
  const batch = Math.min(schedule.batch, count);
  const network = new Network(architecture, batch, random, schedule.dropout);
  try {
    const survey = encodings?.survey(training.rows.subarray(0, SURVEYED));
    network.centre = survey?.centre ?? 0;
    network.initialise(survey?.active);
    if (start) {
      const [{ kernel, bias }] = network.views('at').slice(-1);
      kernel.set(start.weights, kernel.length - start.weights.length);
      bias[0] = start.intercept;
    }
    const bounds = encodings?.encoder.sampling.bounds;
    const drawChange =
      augment && bounds && augmenter({ ...augment, seed: seed + (augment.seed ?? 0) }, bounds);
    const loss = lossFor(architecture.outputs);
    const next = shuffled(count, random);
    const [targets, gradient] = [batch, batch * architecture.outputs].map(
      (size) => new Float32Array(size),
    );
    const history: Check[] = [];
    let best: Omit<Fitted, 'history'> | undefined;
    const checked = { ...validation, rows: validation.rows.subarray(0, MAX_CHECKED) };
    const check = (step: number, meanLoss: number): void => {
      const outputs = outputsOf(network, encodings, checked);
      const found = loss.check(outputs, checked.targets.subarray(0, checked.rows.length));
      const latest = { epoch: (step * batch) / count, loss: meanLoss, ...found };
      history.push(latest);
      if (!best || latest.error < best.best.error)
        best = { best: latest, outputs, weights: network.getWeights() };
    };
    // On few rows, no training may improve on the linear start.
    if (start) check(0, startingLoss(network, encodings, training, loss));

    const every = Math.ceil(steps / checks);
    let [end, coolFrom] = [steps, Math.floor((1 - COOL) * steps)];
    let [lossSum, lossCount] = [0, 0];
    for (let step = 1; step <= end; step++) {
      for (let i = 0; i < batch; i++) {
        const j = next();
        const encoding = encodings?.at(training.rows[j], drawChange?.());
        network.setRow(i, encoding ?? null, extrasAt(training, j, architecture.extras));
        targets[i] = training.targets[j];
      }
      lossSum += loss.gradient(network.forward(true), targets, gradient);
      lossCount++;
      network.backward(gradient);
      const share = Math.min(1, step / (WARM * steps), (end + 1 - step) / (end - coolFrom));
      network.update(schedule.rate * share, schedule.decay);

      if (step % every === 0 || step === end) {
        check(step, lossSum / lossCount);
        [lossSum, lossCount] = [0, 0];
        const waited = history.length - 1 - history.indexOf(best?.best as Check);
        if (waited >= PATIENCE * checks && step < coolFrom)
          [coolFrom, end] = [step, Math.ceil(step / (1 - COOL))];
      }
      yield { share: step / end, score: history.at(-1)?.score };
    }
    const fitted = { ...(best as NonNullable<typeof best>), history };
    if (validation.rows.length <= MAX_CHECKED) return fitted;
    network.setWeights(fitted.weights);
    return { ...fitted, outputs: outputsOf(network, encodings, validation) };
  } finally {
    network.dispose();
  }
}

/** The network's outputs, row after row. */
export function outputsOf(
  network: Network,
  encodings: Encodings | null,
  inputs: Inputs,
): Float32Array {
  const { outputs: width, extras } = network.architecture;
  const count = inputs.rows.length;
  const outputs = new Float32Array(count * width);
  for (let first = 0; first < count; first += network.rows) {
    // The last batch is filled up with its last row.
    for (let i = 0; i < network.rows; i++) {
      const j = Math.min(first + i, count - 1);
      network.setRow(i, encodings?.at(inputs.rows[j]) ?? null, extrasAt(inputs, j, extras));
    }
    outputs.set(network.forward().subarray(0, (count - first) * width), first * width);
  }
  return outputs;
}

function startingLoss(
  network: Network,
  encodings: Encodings | null,
  { rows, extras, targets }: Examples,
  loss: Loss,
): number {
  const outputs = outputsOf(network, encodings, { rows: rows.subarray(0, SURVEYED), extras });
  return loss.gradient(outputs, targets.subarray(0, SURVEYED), outputs.slice());
}

export function extrasAt({ extras }: Inputs, i: number, width: number): Float32Array {
  return extras.subarray(i * width, (i + 1) * width);
}

/** Endless numbers below `count`, all of them in a new order each time. */
function shuffled(count: number, random: () => number): () => number {
  const order = Int32Array.from({ length: count }, (_, i) => i);
  let next = 0;
  return () => {
    if (next % count === 0) shuffler(random)(order);
    return order[next++ % count];
  };
}
