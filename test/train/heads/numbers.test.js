import assert from 'node:assert/strict';
import { deviation, mean } from 'd3-array';
import { NumberHead, isSkewed } from '../../../dist/train/heads/numbers.js';
import { close } from '../../conformance/assertions.js';
import { draws, upTo } from '../pieces.js';
import { throughSteps } from './steps.js';

const { normal, uniform } = draws(2);
const some = (make, count = 500) => Float64Array.from(upTo(count), make);
const LABELS = {
  temperatures: some(() => 3 + 10 * normal()),
  shares: some(uniform),
  years: some(() => 1e9 + normal()),
  prices: some(() => 2e5 * Math.exp(normal())),
  traces: some(() => 1e-6 * Math.exp(2 * normal())),
  'counts with zeros': some(() => Math.floor(Math.exp(1.5 * normal()))),
};
const SKEWED = ['prices', 'traces', 'counts with zeros'];
const OUTPUTS = Float32Array.of(-400, -30, -5, -2, -1, -0.3, 0, 0.4, 1, 2, 5, 30, 400);

describe('the head for numbers', () => {
  it('offers a logarithm only for skewed labels that are never negative', () => {
    assert.deepEqual(
      Object.keys(LABELS).filter((name) => isSkewed(LABELS[name])),
      SKEWED,
    );
    assert(!isSkewed(Float64Array.of(-1, ...LABELS.prices)));
  });

  for (const [name, labels] of Object.entries(LABELS)) {
    for (const takesLog of SKEWED.includes(name) ? [false, true] : [false]) {
      const title = takesLog ? `the logarithm of ${name}` : name;
      const head = NumberHead.fit(labels, takesLog);
      const spread = deviation(labels);

      it(`standardises ${title}, and takes that back`, () => {
        const targets = Float32Array.from(labels, (label) => head.targetOf(label));
        close([mean(targets), deviation(targets)], [0, 1], 1e-4);
        close(head.answer(targets).guesses, labels, 1e-4 * spread);
      });

      it(`answers for ${title} as its steps do in tfjs, within the labels' sign`, async () => {
        const shy = Float32Array.from(labels, (label) => head.targetOf(label) / 2);
        const calibrated = head.calibrate(shy, labels);
        const { guesses } = calibrated.answer(OUTPUTS);
        const found = (await throughSteps(calibrated, OUTPUTS)).map(([x]) => x + head.offset);
        guesses.forEach((guess, i) => {
          const size = Math.abs(guess - head.offset) + (takesLog ? 0.01 : 1) * spread;
          close(found[i], guess, 2e-5 * size, `at ${OUTPUTS[i]}`);
        });
        assert.equal(Math.min(...found, ...guesses) < 0, name === 'temperatures');
      });
    }
  }

  it('makes up for what the mean of logarithms falls short', () => {
    // A log-normal label has the mean e^(σ² / 2) times its median.
    const labels = some(() => 100 * Math.exp(0.8 * normal()), 20_000);
    const head = NumberHead.fit(labels, true);
    const middle = Float32Array.from(labels, () => head.targetOf(100));
    close(head.answer(middle).guesses[0], 100, 0.01);
    close(head.calibrate(middle, labels).answer(middle).guesses[0], 100 * Math.exp(0.32), 3);
  });

  it('does not take on the level of the rows that it is calibrated on', () => {
    const labels = some(() => 100 * Math.exp(0.8 * normal()), 20_000);
    const head = NumberHead.fit(labels, true);
    const middle = Float32Array.from(labels, () => head.targetOf(100));
    const richer = labels.map((label) => 3 * label);
    close(head.calibrate(middle, richer).answer(middle).guesses[0], 100 * Math.exp(0.32), 3);
  });

  it("judges in the labels' own variances, with a logarithm or without", () => {
    const labels = LABELS.prices;
    for (const takesLog of [false, true]) {
      const head = NumberHead.fit(labels, takesLog);
      const constant = Float32Array.from(labels, () => head.targetOf(mean(labels)));
      close(mean(head.errorsOf(constant, labels)), 1, 0.01);
    }
  });
});
