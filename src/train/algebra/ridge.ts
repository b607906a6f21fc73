import { factorise, solve } from './cholesky.js';

export interface LinearModel {
  weights: Float64Array;
  intercept: number;
}

/** For inputs of about unit variance. */
const PENALTIES = [0.01, 0.3, 1, 3, 10, 30, 100, 1000];

/** Ridge regression with an intercept. The penalty is chosen by generalised cross-validation. */
export function ridge(
  count: number,
  inputsAt: (i: number) => ArrayLike<number>,
  targets: ArrayLike<number>,
  penalties: readonly number[] = PENALTIES,
): LinearModel {
  const width = inputsAt(0).length;
  const [sums, moments] = [new Float64Array(width), new Float64Array(width)];
  const gram = new Float64Array(width * width);
  let [total, squares] = [0, 0];
  for (let i = 0; i < count; i++) {
    const x = inputsAt(i);
    total += targets[i];
    squares += targets[i] ** 2;
    for (let j = 0; j < width; j++) {
      if (x[j] === 0) continue;
      sums[j] += x[j];
      moments[j] += x[j] * targets[i];
      for (let k = 0; k <= j; k++) gram[j * width + k] += x[j] * x[k];
    }
  }
  squares -= total ** 2 / count;
  for (let j = 0; j < width; j++) {
    moments[j] -= (sums[j] * total) / count;
    for (let k = 0; k <= j; k++) gram[j * width + k] -= (sums[j] * sums[k]) / count;
  }

  let best = { weights: new Float64Array(width) as Float64Array, error: Infinity };
  for (const penalty of penalties) {
    const factor = gram.map((value, i) => (i % (width + 1) === 0 ? value + penalty : value));
    factorise(factor, width);
    const weights = solve(factor, width, moments.slice());
    let [residual, freedom] = [squares, count - 1 - width];
    weights.forEach((weight, j) => {
      residual -= weight * moments[j] + penalty * weight ** 2;
      freedom += penalty * solve(factor, width, new Float64Array(width).fill(1, j, j + 1))[j];
    });
    const error = Math.max(residual, 0) / freedom ** 2;
    if (error < best.error) best = { weights, error };
  }
  const { weights } = best;
  return { weights, intercept: weights.reduce((sum, w, j) => sum - w * sums[j], total) / count };
}
