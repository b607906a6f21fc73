// From class scores, `[rows, classes]` in one array, to probabilities that mean what they say.

export function indexOfGreatest(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** Of one row's scores divided by the temperature. */
export function softmax(
  scores: Float32Array,
  temperature: number = 1,
  out: Float32Array = new Float32Array(scores.length),
): Float32Array {
  const top = scores[indexOfGreatest(scores)];
  let sum = 0;
  for (let i = 0; i < scores.length; i++) sum += out[i] = Math.exp((scores[i] - top) / temperature);
  for (let i = 0; i < scores.length; i++) out[i] /= sum;
  return out;
}

/**
 * Each row's squared error of the probabilities (Brier's score). It moves before accuracy does, and
 * one wrong label cannot swamp it, as it can the cross-entropy.
 */
export function brierScores(
  scores: Float32Array,
  truths: ArrayLike<number>,
  temperature: number,
): Float64Array {
  const width = scores.length / truths.length;
  const probabilities = new Float32Array(width);
  return Float64Array.from(truths, (truth, i) => {
    softmax(scores.subarray(i * width, (i + 1) * width), temperature, probabilities);
    let sum = 1 - 2 * (probabilities[truth] ?? 0);
    for (let j = 0; j < width; j++) sum += probabilities[j] * probabilities[j];
    return sum;
  });
}

/** The temperature from 1/2 to 4 with the least Brier score, and that score. */
export function bestTemperature(
  scores: Float32Array,
  truths: ArrayLike<number>,
): { temperature: number; error: number } {
  const errorAt = (temperature: number): number =>
    brierScores(scores, truths, temperature).reduce((a, b) => a + b) / truths.length;
  let best = { temperature: 1, error: errorAt(1) };
  // Rows that are all right would drive every probability to 1, so a step must gain something.
  for (const step of [2 ** -0.25, 2 ** 0.25]) {
    for (let next = best.temperature * step; next > 0.49 && next < 4.1; next *= step) {
      const error = errorAt(next);
      if (!(error < best.error - 0.1 / truths.length)) break;
      best = { temperature: next, error };
    }
  }
  return best;
}
