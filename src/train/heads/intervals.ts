// Conformal prediction. An interval is the prediction, give or take the error that a share of the
// folds' held rows stayed within. It is wider where the errors were, by a small linear model.
import { mean } from 'd3-array';
import { ridge } from '../algebra/ridge.js';
import { scaleLabel, unscaleLabel } from './numbers.js';
import type { LabelScale } from './numbers.js';

/** It is stored with a model. */
export interface IntervalPlan {
  scale: LabelScale;
  /** For the logarithm of the spread: a weight for each of `cluesOf`, and the range that it had. */
  spread: { weights: number[]; range: [number, number] } | null;
  /** The number of errors, and even steps through them in ascending order, in spreads. */
  count: number;
  errors: number[];
}

/** With fewer rows, all intervals are equally wide. */
const LEAST_ROWS = 400;
const STORED = 1001;

/** `hints` are numbers that may tell how hard a row is, such as how far its neighbours are. */
export function fitIntervals(
  scale: LabelScale,
  guesses: Float64Array,
  labels: ArrayLike<number>,
  hintsAt: (i: number) => ArrayLike<number>,
): IntervalPlan {
  const count = guesses.length;
  const centres = guesses.map((guess) => scaleLabel(scale, guess));
  const sizes = centres.map((centre, i) => Math.abs(scaleLabel(scale, labels[i]) - centre));
  const cluesAt = (i: number): number[] => cluesOf(centres[i], hintsAt(i));
  let spread: IntervalPlan['spread'] = null;
  const usual = mean(sizes) as number;
  if (count >= LEAST_ROWS && usual > 0) {
    const logs = sizes.map((size) => Math.log(size + usual / 20));
    const { weights } = ridge(count, cluesAt, logs);
    const found = logs.map((_, i) => dot(weights, cluesAt(i))).sort();
    spread = { weights: [...weights], range: [found[0], found[count - 1]] };
  }
  const sorted = sizes.map((size, i) => size / spreadOf(spread, cluesAt(i))).sort();
  const length = Math.min(count, STORED);
  const errors = Array.from({ length }, (_, i) =>
    Number(sorted[Math.round((i * (count - 1)) / (length - 1 || 1))].toPrecision(5)),
  );
  return { scale, spread, count, errors };
}

/** The largest share for which there were errors enough. */
export function largestShare({ count }: IntervalPlan): number {
  return count / (count + 1);
}

export function intervalAround(
  { scale, spread, count, errors }: IntervalPlan,
  share: number,
  guess: number,
  hints: ArrayLike<number>,
): [lower: number, upper: number] {
  const rank = Math.min(count, Math.ceil((count + 1) * share)) - 1;
  const error = errors[Math.ceil((rank * (errors.length - 1)) / (count - 1 || 1))];
  const centre = scaleLabel(scale, guess);
  const half = error * spreadOf(spread, cluesOf(centre, hints));
  const lower = Math.max(unscaleLabel(scale, centre - half), scale.least === null ? -Infinity : 0);
  return [Math.min(lower, guess), Math.max(unscaleLabel(scale, centre + half), guess)];
}

function cluesOf(centre: number, hints: ArrayLike<number>): number[] {
  return [centre, Math.abs(centre), ...Array.from(hints)];
}

function spreadOf(spread: IntervalPlan['spread'], clues: number[]): number {
  if (!spread) return 1;
  const [low, high] = spread.range;
  return Math.exp(Math.max(low, Math.min(high, dot(spread.weights, clues))));
}

function dot(a: ArrayLike<number>, b: number[]): number {
  return b.reduce((sum, value, i) => sum + value * a[i], 0);
}
