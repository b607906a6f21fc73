// Kriging from the nearest rows alone, so that time grows with the rows and not with their cube. The
// label is a linear trend in the columns, plus a residual that varies smoothly with place.
import { factorise, solve } from '../algebra/cholesky.js';
import { ridge } from '../algebra/ridge.js';
import type { LinearModel } from '../algebra/ridge.js';

/** How the residuals of two rows go together: Matérn's correlation of their distance. */
export interface Covariance {
  range: number;
  /** The share of the variance that is noise. */
  nugget: number;
  /** Whether the smoothness is 3/2, rather than 1/2. */
  isSmooth: boolean;
}

/** The most neighbours in one estimate. */
export const KRIGED = 24;

/** A row, and its nearest among those before it. Together these give the likelihood (Vecchia, 1988). */
export interface Neighbourhood {
  row: number;
  others: Int32Array;
}

/** Finds the weights of one estimate after another. `centres` is x, y and z of each row. */
export class Kriging {
  readonly weights = new Float64Array(KRIGED);
  private readonly matrix = new Float64Array(KRIGED * KRIGED);
  private readonly toTarget = new Float64Array(KRIGED);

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
    const { range, nugget, isSmooth } = this.covariance;
    const dx = x - centres[3 * other];
    const dy = y - centres[3 * other + 1];
    const dz = z - centres[3 * other + 2];
    const ranges = Math.sqrt(dx * dx + dy * dy + dz * dz) / range;
    return (1 - nugget) * Math.exp(-ranges) * (isSmooth ? 1 + ranges : 1);
  }
}

type Whiten = (valueOf: (row: number) => number) => number;

const [LEAST_NUGGET, MOST_NUGGET] = [1e-4, 0.98];

/** The likeliest covariance, by a pattern search from each smoothness. `unit` is the rows' usual spacing. */
export function fitCovariance(
  centres: Float64Array,
  sample: readonly Neighbourhood[],
  residuals: Float32Array,
  unit: number,
): Covariance {
  const covarianceAt = ([range, odds]: number[], isSmooth: boolean): Covariance => ({
    range: unit * Math.exp(Math.max(-2, Math.min(8, range))),
    nugget: Math.max(LEAST_NUGGET, Math.min(MOST_NUGGET, 1 / (1 + Math.exp(-odds)))),
    isSmooth,
  });
  const costOf = (covariance: Covariance): number => {
    const kriging = new Kriging(centres, covariance);
    let [logs, squares] = [0, 0];
    for (const each of sample) {
      const { variance, whiten } = kriging.whitener(each);
      logs += Math.log(variance);
      squares += whiten((row) => residuals[row]) ** 2;
    }
    return logs + sample.length * Math.log(squares + 1e-12);
  };
  const [rough, smooth] = [false, true].map((isSmooth) => {
    const known = new Map<string, number>();
    const costAt = (at: number[]): number => {
      if (!known.has(`${at}`)) known.set(`${at}`, costOf(covarianceAt(at, isSmooth)));
      return known.get(`${at}`) as number;
    };
    let at = [isSmooth ? 0.5 : 1.5, -1.5];
    for (let step = 1; step > 0.3;) {
      const moves = [1, -1].flatMap((sign) => [
        [at[0] + sign * step, at[1]],
        [at[0], at[1] + 2 * sign * step],
        // A longer range with less noise is about as likely, so the valley runs this way.
        [at[0] + sign * step, at[1] - sign * step],
      ]);
      const better = moves.find((move) => costAt(move) < costAt(at) - 0.05);
      if (better) at = better;
      else step /= 2;
    }
    return { cost: costAt(at), covariance: covarianceAt(at, isSmooth) };
  });
  return (smooth.cost < rough.cost ? smooth : rough).covariance;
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
