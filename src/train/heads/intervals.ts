// Conformal prediction. An interval is the prediction, give or take the error that a share of the
// folds' held rows stayed within. It is wider where the errors were, by a small linear model.
// Rows far from any neighbour are few and err in another way, so each band of distance has its own errors.
import { mean, range } from 'd3-array';
import { ridge } from '../algebra/ridge.js';
import { scaleLabel, unscaleLabel } from './numbers.js';
import type { LabelScale } from './numbers.js';

/** The number of errors, and even steps through them in ascending order, in spreads. */
interface Errors {
  count: number;
  errors: number[];
}

/** It is stored with a model. */
export interface IntervalPlan extends Errors {
  scale: LabelScale;
  /** For the logarithm of the spread: a weight for each of `cluesOf`, and the range that it had. */
  spread: { weights: number[]; range: [number, number] } | null;
  /** From far to near: the errors of the rows whose first hint is `from` or more. The last has the rest. */
  bands?: (Errors & { from: number })[];
}

/** With fewer rows, all intervals are equally wide. */
const LEAST_ROWS = 400;
const [STORED, STORED_IN_BAND] = [1001, 401];
/** A band has at least this many rows, and this range of the first hint: about a doubling of distance. */
const [BAND_ROWS, BAND_WIDTH] = [200, 0.3];

/** `hints` are numbers that may tell how hard a row is, first how far its nearest neighbour is. */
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
  const errors = sizes.map((size, i) => size / spreadOf(spread, cluesAt(i)));
  const distances = hintsAt(0).length > 0 ? errors.map((_, i) => hintsAt(i)[0]) : [];
  const bands = bandsOf(distances).map((rows) => ({
    from: distances[rows[rows.length - 1]],
    ...summarise(
      Float64Array.from(rows, (i) => errors[i]),
      STORED_IN_BAND,
    ),
  }));
  return { scale, spread, ...summarise(errors, STORED), ...(bands.length > 1 && { bands }) };
}

/** The rows of each band, from far to near. Equal distances share a band. */
function bandsOf(distances: ArrayLike<number>): number[][] {
  const order = range(distances.length).sort((a, b) => distances[b] - distances[a]);
  const bands: number[][] = [];
  let first = 0;
  for (let end = BAND_ROWS; end <= order.length - BAND_ROWS; end++) {
    const [far, last, next] = [first, end - 1, end].map((at) => distances[order[at]]);
    if (end - first >= BAND_ROWS && far - next > BAND_WIDTH && next < last)
      bands.push(order.slice(first, (first = end)));
  }
  return first < order.length ? [...bands, order.slice(first)] : bands;
}

function summarise(errors: Float64Array, most: number): Errors {
  const [sorted, count] = [errors.slice().sort(), errors.length];
  const length = Math.min(count, most);
  const stepAt = (i: number): number => sorted[Math.round((i * (count - 1)) / (length - 1 || 1))];
  return { count, errors: range(length).map((i) => Number(stepAt(i).toPrecision(5))) };
}

function errorAt({ count, errors }: Errors, share: number): number {
  const rank = Math.min(count, Math.ceil((count + 1) * share)) - 1;
  return errors[Math.ceil((rank * (errors.length - 1)) / (count - 1 || 1))];
}

/** The largest share for which there were errors enough. */
export function largestShare({ count }: Errors): number {
  return count / (count + 1);
}

export function intervalAround(
  plan: IntervalPlan,
  share: number,
  guess: number,
  hints: ArrayLike<number>,
): [lower: number, upper: number] {
  const { scale, spread, bands } = plan;
  const band = bands?.find(({ from }) => hints[0] >= from) ?? bands?.at(-1) ?? plan;
  // A band's rows may be too few for a share that all the rows can vouch for.
  const error = Math.max(
    errorAt(band, share),
    share > largestShare(band) ? errorAt(plan, share) : 0,
  );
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
