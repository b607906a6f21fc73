// From a network's outputs, `[rows, outputs]` in one array, to how good they are.

export interface ClassScore {
  accuracy: number;
  /** The mean of the classes' recalls, in which a rare class counts as much as a common one. */
  balancedAccuracy: number;
}

export interface NumberScore {
  /** 1 less the squared error's share of the variance. */
  r2: number;
  meanAbsoluteError: number;
}

export type Score = ClassScore | NumberScore;

export function headlineOf(score: Score): number {
  return 'accuracy' in score ? score.accuracy : score.r2;
}

export function scoreClasses(guesses: ArrayLike<number>, truths: readonly number[]): ClassScore {
  const tallies = new Map<number, [right: number, all: number]>();
  let right = 0;
  truths.forEach((truth, i) => {
    const [hits, all] = tallies.get(truth) ?? [0, 0];
    tallies.set(truth, [hits + Number(guesses[i] === truth), all + 1]);
    right += Number(guesses[i] === truth);
  });
  const recalls = [...tallies.values()].reduce((sum, [hits, all]) => sum + hits / all, 0);
  return { accuracy: right / truths.length, balancedAccuracy: recalls / tallies.size };
}

export function scoreNumbers(guesses: ArrayLike<number>, truths: readonly number[]): NumberScore {
  const mean = truths.reduce((sum, truth) => sum + truth, 0) / truths.length;
  let [squared, absolute, variance] = [0, 0, 0];
  truths.forEach((truth, i) => {
    squared += (guesses[i] - truth) ** 2;
    absolute += Math.abs(guesses[i] - truth);
    variance += (truth - mean) ** 2;
  });
  return {
    r2: variance > 0 ? 1 - squared / variance : NaN,
    meanAbsoluteError: absolute / truths.length,
  };
}

export function indexOfGreatest(values: Float32Array): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The softmax of one row's scores times `sharpness`. */
export function probabilitiesOf(scores: Float32Array, sharpness: number): Float32Array {
  const top = scores[indexOfGreatest(scores)];
  const weights = new Float32Array(scores.length);
  let sum = 0;
  for (let i = 0; i < scores.length; i++)
    sum += weights[i] = Math.exp(sharpness * (scores[i] - top));
  for (let i = 0; i < scores.length; i++) weights[i] /= sum;
  return weights;
}

/**
 * The mean squared error of the probabilities (Brier's score). It moves before accuracy does, and one
 * wrong label cannot swamp it, as it can the cross-entropy.
 */
export function brierOf(
  rows: readonly Float32Array[],
  truths: readonly number[],
  sharpness: number,
): number {
  let sum = 0;
  rows.forEach((scores, i) => {
    const probabilities = probabilitiesOf(scores, sharpness);
    for (const probability of probabilities) sum += probability * probability;
    sum += 1 - 2 * probabilities[truths[i]];
  });
  return sum / rows.length;
}

/** The factor on the scores that makes the probabilities most honest, from 1/4 to 2. */
export function calibrate(
  rows: readonly Float32Array[],
  truths: readonly number[],
): { sharpness: number; error: number } {
  let best = { sharpness: 1, error: brierOf(rows, truths, 1) };
  for (const step of [2 ** -0.25, 2 ** 0.25]) {
    for (
      let sharpness = best.sharpness * step;
      sharpness > 0.24 && sharpness < 2.1;
      sharpness *= step
    ) {
      const error = brierOf(rows, truths, sharpness);
      if (error >= best.error) break;
      best = { sharpness, error };
    }
  }
  return best;
}
