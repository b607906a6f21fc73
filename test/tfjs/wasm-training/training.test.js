import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { enableWasmTraining } from 'tfjs-geo-encodings';
import { assertSameAsCpu, quarters } from './compare.js';
import { assertTrainsAsOnCpu, NETWORKS, train } from './networks.js';

describe('training on wasm', () => {
  before(enableWasmTraining);

  for (const name of Object.keys(NETWORKS)) {
    it(`gives the weights that cpu gives: ${name}`, () => assertTrainsAsOnCpu(name));
  }

  it('takes sparse labels', () =>
    assertTrainsAsOnCpu('dense, with dropout', 'sparseCategoricalCrossentropy'));

  for (const kind of ['sgd', 'rmsprop', 'adagrad', 'adamax']) {
    it(`works with ${kind}`, () =>
      assertSameAsCpu(() => train('dense, with dropout', tf.train[kind](0.01)), 1e-4));
  }

  it('repeats itself exactly, and leaves nothing in the heap', async () => {
    const run = async () => {
      tf.engine().startScope();
      const results = [];
      for (const name of Object.keys(NETWORKS))
        results.push(...(await train(name, tf.train.adam())));
      const values = results.map((tensor) => tensor.dataSync());
      tf.engine().endScope();
      return values;
    };
    const first = await run();
    const { wasm } = tf.backend();
    const { _malloc, _free } = wasm;
    const held = new Set();
    wasm._malloc = (bytes) => {
      const at = _malloc(bytes);
      held.add(at);
      return at;
    };
    wasm._free = (at) => (held.delete(at), _free(at));
    try {
      assert.deepEqual(await run(), first);
    } finally {
      Object.assign(wasm, { _malloc, _free });
    }
    assert.equal(held.size, 0);
  });

  it('is enabled once, however often it is asked for', async () => {
    const parts = () => [
      tf.getKernel(tf.Conv2D, 'wasm'),
      tf.AdamOptimizer.prototype.applyGradients,
    ];
    const before = parts();
    await tf.setBackend('cpu');
    await enableWasmTraining();
    assert.equal(tf.getBackend(), 'wasm');
    parts().forEach((part, i) => assert.equal(part, before[i]));
  });

  it('refuses a result that the heap cannot hold, and goes on working', () =>
    tf.tidy(() => {
      for (const side of [32767, 40000]) {
        const column = tf.ones([side, 1]);
        assert.throws(() => tf.matMul(column, column, false, true), { code: 'BATCH_TOO_LARGE' });
        assert.deepEqual(tf.matMul(column, column, true).arraySync(), [[side]]);
      }
    }));
});

describe('Adam on wasm', () => {
  before(enableWasmTraining);

  const gradientAt = (step) => quarters([3, 5], step + 1).mul(10 ** -step);

  it('has the values and saved state that it has on cpu, across a change of rate and a restart', () =>
    assertSameAsCpu(async () => {
      const [moving, resting] = [1, 2].map((seed) => tf.variable(quarters([3, 5], seed)));
      let adam = tf.train.adam(0.1, 0.8, 0.9);
      for (let step = 0; step < 8; step++) {
        if (step === 3) adam.learningRate = 0.3;
        if (step === 5) {
          const saved = await adam.getWeights();
          const names = [moving, resting].map(({ name }) => name);
          assert.deepEqual(
            saved.map(({ name }) => name),
            ['iter', ...names.map((name) => `${name}/m`), ...names.map((name) => `${name}/v`)],
          );
          const restarted = tf.train.adam(0.2, 0.8, 0.9);
          await restarted.setWeights(saved);
          adam.dispose();
          adam = restarted;
        }
        adam.applyGradients({ [moving.name]: gradientAt(step), [resting.name]: null });
      }
      const state = (await adam.getWeights()).map(({ tensor }) => tensor);
      const results = [moving, resting, ...state].map((tensor) => tensor.clone());
      tf.dispose([moving, resting]);
      adam.dispose();
      return results;
    }));

  it('takes one kernel for a weight, on wasm alone, and leaves earlier copies as they were', async () => {
    for (const backend of ['wasm', 'cpu']) {
      await tf.setBackend(backend);
      const [weight, adam] = [tf.tidy(() => tf.variable(tf.ones([3, 5]))), tf.train.adam()];
      const step = () => tf.tidy(() => adam.applyGradients({ [weight.name]: gradientAt(0) }));
      step();
      const [copy, values] = [weight.clone(), weight.arraySync()];
      const { kernelNames } = await tf.profile(step);
      assert.equal(kernelNames.includes(tf.Sqrt), backend === 'cpu');
      assert.deepEqual(copy.arraySync(), values);
      assert.notDeepEqual(weight.arraySync(), values);
      tf.dispose([weight, copy]);
      adam.dispose();
    }
  });

  it('lets an idle moment fall to zero without becoming subnormal', async () => {
    const [weight, adam] = [tf.tidy(() => tf.variable(tf.ones([1]))), tf.train.adam(0.1, 0.5, 0.5)];
    for (let step = 0; step < 135; step++) {
      tf.tidy(() => adam.applyGradients({ [weight.name]: tf.tensor([step === 0 ? 1 : 0]) }));
    }
    const [iterations, ...moments] = (await adam.getWeights()).map(({ tensor }) => tensor);
    assert.deepEqual(
      moments.map((moment) => moment.arraySync()),
      [[0], [0]],
    );
    tf.dispose([weight, iterations]);
    adam.dispose();
  });
});
