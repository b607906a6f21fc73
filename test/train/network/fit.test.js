import assert from 'node:assert/strict';
import { least, mean } from 'd3-array';
import { fit, outputsOf } from '../../../dist/train/network/fit.js';
import { Network } from '../../../dist/train/network/network.js';
import { close } from '../../conformance/assertions.js';
import { draws, upTo } from '../pieces.js';

const architecture = {
  ...{ grid: null, isSparse: false, convolutions: [], isPooled: false, widths: [32] },
  ...{ activation: 'swish', extras: 1, outputs: 1 },
};
const schedule = { steps: 200, batch: 16, rate: 0.002, dropout: 0, decay: 0, checks: 20 };

function line(count, slope) {
  const extras = Float32Array.from(upTo(count), draws(count).normal);
  return { rows: upTo(count), extras, targets: extras.map((x) => slope * x) };
}

function fitted(validation, start = null) {
  const training = line(64, 1);
  const steps = fit({
    architecture,
    schedule,
    augment: null,
    training,
    validation,
    start,
    seed: 1,
  });
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}

function errorOf(weights, examples) {
  const network = new Network(architecture, 10);
  network.setWeights(weights);
  const outputs = outputsOf(network, null, examples);
  network.dispose();
  return { outputs, error: mean(outputs, (output, i) => (output - examples.targets[i]) ** 2) };
}

describe('fitting a network', () => {
  it('learns', () => {
    const validation = line(33, 1);
    assert(errorOf(fitted(validation).weights, validation).error < 0.05);
  });

  for (const count of [33, 12_000]) {
    it(`keeps the weights that did best on ${count} validation rows, and their outputs`, () => {
      // On its way from a slope of 0 to one of 1, the network passes what suits these rows.
      const validation = line(count, 0.4);
      const { weights, outputs, history, best } = fitted(validation);
      const found = errorOf(weights, validation);
      assert.equal(
        best,
        least(history, ({ error }) => error),
      );
      assert(history.at(-1).error > 3 * best.error);
      close(found.error / best.error, 1, 0.25);
      close(outputs, found.outputs, 1e-5);
    });
  }

  it('keeps its linear start if no training improves on it', () => {
    const validation = line(33, -2);
    const { outputs } = fitted(validation, { weights: Float32Array.of(-2), intercept: 0 });
    close(outputs, validation.targets, 1e-6);
  });
});
