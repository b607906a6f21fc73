import assert from 'node:assert/strict';
import { least } from 'd3-array';
import { ridge } from '../../../dist/train/algebra/ridge.js';
import { close } from '../../conformance/assertions.js';
import { vectors } from '../pieces.js';

function assertFits({ inputs, targets }, penalties, expected) {
  const { weights, intercept } = ridge(inputs.length, (i) => inputs[i], targets, penalties);
  close([weights, intercept], [expected.weights, expected.intercept], 1e-9);
}

describe('ridge regression', () => {
  it("is scikit-learn's, also with more inputs than rows", () => {
    for (const task of vectors.ridge) {
      for (const fit of task.fits) assertFits(task, [fit.penalty], fit);
    }
  });

  it('chooses the penalty by generalised cross-validation', () => {
    const chosen = vectors.ridge.map((task) => {
      const best = least(task.fits, ({ gcv }) => gcv);
      const penalties = task.fits.map(({ penalty }) => penalty);
      assertFits(task, penalties, best);
      return best.penalty;
    });
    assert(new Set(chosen).size > 1);
  });

  it('gives the mean where there are no inputs', () => {
    assert.equal(ridge(3, () => [], [1, 2, 6]).intercept, 3);
  });
});
