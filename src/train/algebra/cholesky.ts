// Symmetric positive definite systems, in flat arrays that the caller reuses: kriging solves one for
// every row. Only the lower triangle of a matrix is read or written.

/** Replaces an `n` by `n` matrix with its Cholesky factor. */
export function factorise(matrix: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i * n + j];
      for (let k = 0; k < j; k++) sum -= matrix[i * n + k] * matrix[j * n + k];
      matrix[i * n + j] = i === j ? Math.sqrt(Math.max(sum, 1e-12)) : sum / matrix[j * n + j];
    }
  }
}

/** Replaces `b` with the x for which `matrix × x = b`, given the matrix's factor. */
export function solve(factor: Float64Array, n: number, b: Float64Array): Float64Array {
  for (let i = 0; i < n; i++) {
    let sum = b[i];
    for (let k = 0; k < i; k++) sum -= factor[i * n + k] * b[k];
    b[i] = sum / factor[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    const x = (b[i] /= factor[i * n + i]);
    for (let k = 0; k < i; k++) b[k] -= factor[i * n + k] * x;
  }
  return b;
}
