import assert from 'node:assert/strict';
import { sum } from 'd3-array';
import { Kriging, fitCovariance, fitTrend } from '../../../dist/train/features/kriging.js';
import { close } from '../../conformance/assertions.js';
import { draws, upTo, vectors } from '../pieces.js';

describe('kriging', () => {
  for (const { covariance, centres, values, asked, ...expected } of vectors.kriging) {
    const kriging = new Kriging(Float64Array.from(centres.flat()), covariance);
    const kind = covariance.isSmooth ? 'Matérn 3/2' : 'Matérn 1/2';

    it(`gives the mean and variance of scikit-learn's Gaussian process, for ${kind}`, () => {
      const others = upTo(values.length).reverse();
      asked.forEach((target, i) => {
        const variance = kriging.weigh(target, others, others.length);
        const mean = sum(others, (row, j) => kriging.weights[j] * values[row]);
        close([mean, variance], [expected.means[i], expected.variances[i]], 1e-9);
      });
    });

    it(`gives its likelihood, for ${kind}`, () => {
      const cost = sum(values.keys(), (row) => {
        const { variance, whiten } = kriging.whitener({ row, others: upTo(row) });
        return Math.log(2 * Math.PI * variance) + whiten((each) => values[each]) ** 2;
      });
      close(-cost / 2, expected.logLikelihood, 1e-9);
    });
  }

  it('gives the weights and variance that NumPy solves for, with a drift', () => {
    // The covariance is 0.9 (0.6 e^(-d / 2) + 0.4 / (1 + d / 20)), and 0.1 more on the diagonal.
    const centres = Float64Array.of(3, 1, 0, 5, 4, 1, 2, 6, 0, 9, 2, 2, 7, 7, 1);
    const drift = { share: 0.4, range: 20 };
    const kriging = new Kriging(centres, { range: 2, nugget: 0.1, isSmooth: false, drift });
    close(kriging.weigh([1, 2, 0], upTo(5), 5), 0.6861455, 1e-6);
    close(
      kriging.weights.subarray(0, 5),
      [0.3746826, 0.0944153, 0.1752777, 0.0578685, 0.0519307],
      1e-6,
    );
  });

  describe('along a line', () => {
    // At even steps, a first-order autoregression has the correlation e^(-distance / range).
    const [COUNT, RANGE] = [600, 10];
    const { normal } = draws(3);
    const kept = Math.exp(-1 / RANGE);
    let last = normal();
    const field = Float32Array.from(
      upTo(COUNT),
      () => (last = kept * last + Math.sqrt(1 - kept ** 2) * normal()),
    );
    const centres = Float64Array.from([...upTo(COUNT)].flatMap((x) => [x, 0, 0]));
    const sample = Array.from(upTo(COUNT), (row) => ({
      row,
      others: upTo(row).slice(-8),
    }));

    it('finds the range and the share of noise', () => {
      for (const share of [0, 0.4]) {
        const values = field.map((value) => (1 - share) ** 0.5 * value + share ** 0.5 * normal());
        const { range, nugget, isSmooth } = fitCovariance(centres, sample, values, 1);
        // The smooth correlation falls to 1 / e at 2.15 ranges.
        close(Math.log((isSmooth ? 2.15 : 1) * range), Math.log(RANGE), Math.log(2), 'range');
        close(nugget, share, 0.15, 'nugget');
        assert(share > 0 || !isSmooth);
      }
    });

    it('gives a column no credit for what is due to place', () => {
      // A plain regression would give this column a weight of about 2 + 3 / 2.
      const column = field.map((value) => value + normal());
      const targets = field.map((value, i) => 3 * value + 2 * column[i]);
      const kriging = new Kriging(centres, { range: RANGE, nugget: 0.01, isSmooth: false });
      const [weight] = fitTrend(kriging, sample, (row) => [column[row]], targets);
      close(weight, 2, 0.45);
    });
  });
});
