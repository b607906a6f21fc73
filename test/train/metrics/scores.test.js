import assert from 'node:assert/strict';
import { scoreOf } from '../../../dist/train/metrics/scores.js';
import { close } from '../../conformance/assertions.js';
import { vectors } from '../pieces.js';

describe('scores', () => {
  for (const kind of ['classes', 'numbers']) {
    it(`of ${kind} are scikit-learn's`, () => {
      for (const { guesses, truths, score } of vectors[kind]) {
        const found = scoreOf(kind === 'classes', guesses, truths);
        for (const name of Object.keys(score)) close(found[name], score[name], 1e-9, name);
      }
    });
  }

  it('have no R² where all the labels are the same', () => {
    assert.equal(scoreOf(false, [1, 2, 3], [0.1, 0.1, 0.1]).r2, NaN);
  });
});
