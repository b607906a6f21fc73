import assert from 'node:assert/strict';
import { intervalOf, leadOf } from '../../../dist/train/metrics/bootstrap.js';
import { close } from '../../conformance/assertions.js';
import { draws, upTo } from '../pieces.js';

const [RUNS, GROUPS] = [200, 100];

/** Each draw gives a truth, a guess and a rival's guess, and stands for a group of `size` equal rows. */
function assertCovers(truth, find, isClasses, size, draw) {
  const random = draws(size);
  const groups = upTo(GROUPS * size).map((i) => i % GROUPS);
  let covered = 0;
  for (let run = 0; run < RUNS; run++) {
    const drawn = Array.from({ length: GROUPS }, () => draw(random));
    const [truths, ...guesses] = [0, 1, 2].map((j) => Array.from(groups, (i) => drawn[i][j]));
    const [low, high] = find({ isClasses, truths, groups }, ...guesses);
    if (low <= truth && truth <= high) covered++;
  }
  assert(covered >= 0.9 * RUNS && covered <= 0.99 * RUNS, `${covered} of ${RUNS}`);
}

describe('the interval of a score', () => {
  const classes = ({ uniform }) => [1, Number(uniform() < 0.8), Number(uniform() < 0.6)];
  // The label's variance is 4 + 1, of which the guess leaves 1.
  const numbers = ({ normal }) => {
    const signal = 50 + 2 * normal();
    return [signal + normal(), signal, 0];
  };

  it('holds the true accuracy about 95% of the time', () =>
    assertCovers(0.8, intervalOf, true, 1, classes));
  it('does so where the rows of a group err together', () =>
    assertCovers(0.8, intervalOf, true, 5, classes));
  it('holds the true R² as often', () => assertCovers(0.8, intervalOf, false, 2, numbers));
  it('holds the true lead over a rival as often', () =>
    assertCovers(0.2, leadOf, true, 3, classes));

  it('holds it as often with only five blocks, each of its own difficulty', () => {
    const { uniform } = draws(5);
    const [groups, truths] = [upTo(200).map((i) => i % 5), upTo(200).fill(1)];
    let covered = 0;
    for (let run = 0; run < RUNS; run++) {
      const chances = Array.from({ length: 5 }, () => 0.4 + 0.6 * uniform());
      const guesses = groups.map((group) => Number(uniform() < chances[group]));
      const [low, high] = intervalOf({ isClasses: true, truths, groups }, guesses);
      if (low <= 0.7 && 0.7 <= high) covered++;
    }
    assert(covered >= 0.9 * RUNS && covered <= 0.99 * RUNS, `${covered} of ${RUNS}`);
  });

  it("is Wilson's when there is no mistake", () => {
    const sample = { isClasses: true, truths: upTo(20), groups: upTo(20) };
    // scipy.stats.binomtest(20, 20).proportion_ci(method='wilson')
    close(intervalOf(sample, upTo(20)), [0.83887, 1], 1e-4);
  });

  it("is the normal distribution's on very many rows", () => {
    const groups = upTo(10_000);
    const sample = { isClasses: true, truths: groups.map(() => 1), groups };
    const { uniform } = draws(1);
    const rival = groups.map(() => Number(uniform() < 0.5));
    const [low, high] = leadOf(sample, sample.truths, rival);
    close(high - low, 2 * 1.96 * Math.sqrt(0.25 / 10_000), 0.002);
  });
});
