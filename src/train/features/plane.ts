import { factorise, solve } from '../algebra/cholesky.js';

/** Holds the slope back where the neighbours lie in a line or to one side, as a share of their spread. */
const STIFFNESS = 0.03;

const [matrix, sums, row] = [16, 4, 4].map((length) => new Float64Array(length));

/**
 * Fits a plane to the values of the first `count` of `others`, the nearest weighing most. Gives its
 * value at `target`, and its rise over their usual distance. A mean misses a slope that runs one way.
 */
export function planeAt(
  target: ArrayLike<number>,
  centres: Float64Array,
  others: Int32Array,
  count: number,
  values: Float32Array,
): [value: number, rise: number] {
  const offset = (i: number, axis: number): number => centres[3 * others[i] + axis] - target[axis];
  let squares = 0;
  for (let i = 0; i < count; i++)
    squares += offset(i, 0) ** 2 + offset(i, 1) ** 2 + offset(i, 2) ** 2;
  const usual = Math.sqrt(squares / count) || 1;
  matrix.fill(0);
  sums.fill(0);
  row[0] = 1;
  for (let i = 0; i < count; i++) {
    for (let axis = 0; axis < 3; axis++) row[1 + axis] = offset(i, axis) / usual;
    const weight = 1 / (0.25 + row[1] ** 2 + row[2] ** 2 + row[3] ** 2);
    for (let j = 0; j < 4; j++) {
      sums[j] += weight * row[j] * values[others[i]];
      for (let k = 0; k <= j; k++) matrix[4 * j + k] += weight * row[j] * row[k];
    }
  }
  for (let j = 1; j < 4; j++) matrix[5 * j] += STIFFNESS * matrix[0];
  factorise(matrix, 4);
  solve(matrix, 4, sums);
  return [sums[0], Math.sqrt(sums[1] ** 2 + sums[2] ** 2 + sums[3] ** 2)];
}
