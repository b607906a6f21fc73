// Kriging from the nearest rows alone, so that time grows with the rows and not with their cube. The
// label is a linear trend in the columns, plus a residual that varies smoothly with place.
import { factorise, solve } from '../algebra/cholesky.js';
import { ridge } from '../algebra/ridge.js';
import type { LinearModel } from '../algebra/ridge.js';
import { MOST_AROUND } from './places.js';

/** How the residuals of two rows go together: Matérn's correlation of their distance. */
export interface Covariance {
  range: number;
  /** The share of the variance that is noise. */
  nugget: number;
  /** Whether the smoothness is 3/2, rather than 1/2. */
  isSmooth: boolean;
  /** A share of the rest may be a slow drift, which fades as 1 / (1 + distance / range). */
  drift?: { share: number; range: number };
}

/** A row, and its nearest among those before it. Together these give the likelihood (Vecchia, 1988). */
export interface Neighbourhood {
  row: number;
  others: Int32Array;
}

/** Finds the weights of one estimate after another. `centres` is x, y and z of each row. */
export class Kriging {
  readonly weights = new Float64Array(MOST_AROUND);
  private readonly matrix = new Float64Array(MOST_AROUND * MOST_AROUND);
  private readonly toTarget = new Float64Array(MOST_AROUND);

  constructor(
    private readonly centres: Float64Array,
    private readonly covariance: Covariance,
  ) {}

  /** Sets `weights` for the first `count` of `others`. Returns the share of the variance that is left. */
  weigh(target: ArrayLike<number>, others: Int32Array, count: number): number {
    const { matrix, weights, toTarget, centres } = this;
    for (let i = 0; i < count; i++) {
      const at = 3 * others[i];
      const [x, y, z] = [centres[at], centres[at + 1], centres[at + 2]];
      for (let j = 0; j < i; j++) matrix[i * count + j] = this.correlate(x, y, z, others[j]);
      matrix[i * count + i] = 1;
      weights[i] = toTarget[i] = this.correlate(target[0], target[1], target[2], others[i]);
    }
    factorise(matrix, count);
    solve(matrix, count, weights);
    let left = 1;
    for (let i = 0; i < count; i++) left -= weights[i] * toTarget[i];
    return Math.max(left, this.covariance.nugget);
  }

  /** Gives the function that takes from a row's value what its neighbours tell, and standardises the rest. */
  whitener({ row, others }: Neighbourhood): { variance: number; whiten: Whiten } {
    const variance = this.weigh(this.centres.subarray(3 * row, 3 * row + 3), others, others.length);
    const whiten: Whiten = (valueOf) => {
      let rest = valueOf(row);
      for (let i = 0; i < others.length; i++) rest -= this.weights[i] * valueOf(others[i]);
      return rest / Math.sqrt(variance);
    };
    return { variance, whiten };
  }

  private correlate(x: number, y: number, z: number, other: number): number {
    const { centres } = this;
    const { range, nugget, isSmooth, drift } = this.covariance;
    const dx = x - centres[3 * other];
    const dy = y - centres[3 * other + 1];
    const dz = z - centres[3 * other + 2];
    const distance = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const ranges = distance / range;
    const near = Math.exp(-ranges) * (isSmooth ? 1 + ranges : 1);
    if (!drift) return (1 - nugget) * near;
    return (1 - nugget) * ((1 - drift.share) * near + drift.share / (1 + distance / drift.range));
  }
}

type Whiten = (valueOf: (row: number) => number) => number;

const [LEAST_NUGGET, MOST_NUGGET] = [1e-4, 0.98];
/** In logarithms of the range, and of the odds of the nugget and of the drift. */
const MOVES = [
  [1, 0, 0],
  [0, 2, 0],
  // A longer range with less noise is about as likely, and so is one with less drift.
  [1, -1, 0],
  [0, 0, 2],
  [1, 0, -2],
];

/**
 * The likeliest covariance, by a pattern search: from `start`, or else from each smoothness. `unit`
 * is the rows' usual spacing. Without a `driftRange` there is no drift.
 */
export function fitCovariance(
  centres: Float64Array,
  sample: readonly Neighbourhood[],
  residuals: Float32Array,
  unit: number,
  { driftRange, start }: { driftRange?: number; start?: Covariance } = {},
): Covariance {
  const costs = new Map<string, number>();
  const costOf = (covariance: Covariance): number => {
    const key = JSON.stringify(covariance);
    if (costs.has(key)) return costs.get(key) as number;
    const kriging = new Kriging(centres, covariance);
    let [logs, squares] = [0, 0];
    for (const each of sample) {
      const { variance, whiten } = kriging.whitener(each);
      logs += Math.log(variance);
      squares += whiten((row) => residuals[row]) ** 2;
    }
    return costs.set(key, logs + sample.length * Math.log(squares + 1e-12)).get(key) as number;
  };
  const shareOf = (odds: number): number => 1 / (1 + Math.exp(-odds));
  const oddsOf = (share: number): number => Math.log(share / (1 - share));
  const descend = (at: number[], isSmooth: boolean): Covariance => {
    const covarianceAt = ([range, nugget, drift]: number[]): Covariance => ({
      range: unit * Math.exp(Math.max(-2, Math.min(8, range))),
      nugget: Math.max(LEAST_NUGGET, Math.min(MOST_NUGGET, shareOf(nugget))),
      isSmooth,
      ...(driftRange && { drift: { share: shareOf(drift), range: driftRange } }),
    });
    for (let step = 1; step > 0.3;) {
      const toBeat = costOf(covarianceAt(at)) - 0.05;
      const better = MOVES.flatMap((move) =>
        [step, -step].map((by) => at.map((value, i) => value + by * move[i])),
      ).find((next) => costOf(covarianceAt(next)) < toBeat);
      if (better) at = better;
      else step /= 2;
    }
    return covarianceAt(at);
  };
  const placeOf = ({ range, nugget, drift }: Covariance, shorter: number = 0): number[] => [
    Math.log(range / unit) - shorter,
    oddsOf(nugget),
    oddsOf(drift?.share ?? 0.5),
  ];
  if (start) return descend(placeOf(start), start.isSmooth);
  const rough = descend([1.5, -1.5, 0], false);
  const smooth = descend(placeOf(rough, 1), true);
  return costOf(smooth) < costOf(rough) ? smooth : rough;
}

/** The trend's weights by generalised least squares. The intercept is left to the caller. */
export function fitTrend(
  kriging: Kriging,
  sample: readonly Neighbourhood[],
  inputsOf: (row: number) => ArrayLike<number>,
  targets: Float32Array,
): LinearModel['weights'] {
  const whitened = sample.map((each) => {
    const { whiten } = kriging.whitener(each);
    const inputs = new Map([each.row, ...each.others].map((row) => [row, inputsOf(row)]));
    return {
      inputs: Float64Array.from(inputsOf(each.row), (_, j) =>
        whiten((row) => (inputs.get(row) as ArrayLike<number>)[j]),
      ),
      target: whiten((row) => targets[row]),
    };
  });
  const wanted = whitened.map(({ target }) => target);
  return ridge(sample.length, (i) => whitened[i].inputs, wanted).weights;
}
