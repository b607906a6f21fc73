import assert from 'node:assert/strict';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import * as geo from 'tfjs-geo-encodings';
import { loadModel, saveModel } from 'tfjs-geo-encodings/node';
import { close, read } from '../../../conformance/assertions.js';

const OPTIONS = { region: [0, 0, 100, 60], resolution: 20 };
/** It encodes as zeros. */
const FAR = 'LINESTRING(90000 90000, 90001 90000)';
const SETS = [['POINT(1 2)', FAR], ['POLYGON((10 10, 70 10, 10 50))'], [], [FAR, FAR]];
const LARGE = [
  'POINT(5 5)',
  'POINT(95 5)',
  'LINESTRING(5 5, 95 55)',
  'POINT(50 30)',
  'POINT(9 55)',
];

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const columns = (rows) => rows[0].map((_, i) => rows.map((row) => row[i]));

/** Each kind of pooling in plain float64, for the rows of one set that is not empty. */
const EXPECTED = {
  max: (rows) => columns(rows).map((column) => Math.max(...column)),
  mean: (rows) => columns(rows).map((column) => column.reduce((a, b) => a + b) / rows.length),
  attention(rows, [kernel, bias, score]) {
    const hidden = (row) => columns(kernel).map((unit, i) => Math.tanh(dot(row, unit) + bias[i]));
    const weights = rows.map((row) => Math.exp(dot(hidden(row), score.flat())));
    const total = weights.reduce((a, b) => a + b);
    return columns(rows).map((column) => dot(column, weights) / total);
  },
};

/** A dense layer, with biases of both signs, lies between the encoding and the pooling. */
function build(kind, layer = geo.mppLayer({ ...OPTIONS, learnScale: true })) {
  const samples = tf.input({ shape: [null, null, 3] });
  const dense = tf.layers.dense({ units: 3 });
  const pooling = geo[`${kind}SetPooling`](kind === 'attention' ? { units: 4 } : {});
  const outputs = pooling.apply([dense.apply(layer.apply(samples)), samples]);
  const model = tf.model({ inputs: samples, outputs });
  model.setWeights(
    model.weights.map(({ shape }, i) => tf.randomNormal(shape, 0, 0.5, 'float32', i + 1)),
  );
  return { model, layer, dense, pooling };
}

const predict = (model, sets) => read(() => model.predict(model.layers[1].densifySets(sets)));

for (const kind of Object.keys(EXPECTED)) {
  describe(`${kind}SetPooling`, () => {
    for (const backend of ['wasm', 'cpu']) {
      it(`pools a set's own shapes, alone or beside a larger set, on ${backend}`, async () => {
        await tf.setBackend(backend);
        for (const make of [geo.mppLayer, geo.divLayer]) {
          for (const output of ['flat', 'grid']) {
            const { model, layer, dense, pooling } = build(kind, make({ ...OPTIONS, output }));
            assert.deepEqual(model.outputShape.slice(1), dense.outputShape.slice(2));
            assert((await read(() => layer.apply(layer.densify([FAR])))).every((v) => v === 0));
            const size = tf.util.sizeFromShape(model.outputShape.slice(1));
            const weights = pooling.getWeights().map((weight) => weight.arraySync());
            for (const set of SETS) {
              const rowOf = (shape) => dense.apply(layer.apply(layer.densify([shape]))).dataSync();
              const rows = set.map((shape) => Array.from(tf.tidy(() => rowOf(shape))));
              const expected = set.length ? EXPECTED[kind](rows, weights) : new Array(size).fill(0);
              close(await predict(model, [set]), expected, 1e-5);
              close((await predict(model, [LARGE, set])).slice(size), expected, 1e-5);
            }
          }
        }
      });

      it(`has the gradients of finite differences, whatever the padding, on ${backend}`, async () => {
        await tf.setBackend(backend);
        const { model, layer } = build(kind);
        const variables = model.trainableWeights.map((weight) => weight.read());
        const lossOf = (xs) => tf.sum(tf.sin(tf.slice(model.apply(xs), 0, SETS.length)));
        const [tight, padded] = [SETS, [...SETS, LARGE]].map((sets) => layer.densifySets(sets));
        const [few, many] = [tight, padded].map(
          (xs) => tf.variableGrads(() => lossOf(xs), variables).grads,
        );
        for (const variable of variables) {
          const gradient = few[variable.name].dataSync();
          close(many[variable.name].dataSync(), gradient, 1e-5);
          const start = tf.clone(variable);
          const direction = tf.randomNormal(variable.shape, 0, 1, 'float32', 9);
          const [before, after] = [-1e-3, 1e-3, 0].map((step) => {
            variable.assign(tf.add(start, tf.mul(direction, step)));
            return lossOf(tight).arraySync();
          });
          close([dot(gradient, direction.dataSync())], [(after - before) / 2e-3], 3e-3);
        }
      });

      it(`trains on ${backend}, and is the same after saving and loading`, async () => {
        await tf.setBackend(backend);
        const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'geo-sets-'));
        for (const output of ['flat', 'grid']) {
          const { model, layer } = build(kind, geo.mppLayer({ ...OPTIONS, output }));
          const sets = [...SETS, LARGE];
          const [xs, ys] = [layer.densifySets(sets), tf.zeros([5, ...model.outputShape.slice(1)])];
          model.compile({ optimizer: tf.train.adam(0.05), loss: 'meanSquaredError' });
          const { loss } = (await model.fit(xs, ys, { epochs: 25, verbose: 0 })).history;
          assert(loss.at(-1) < loss[0] / 4, `${loss}`);
          await saveModel(model, folder);
          close(await predict(await loadModel(folder), sets), await predict(model, sets), 0);
        }
        await fs.rm(folder, { recursive: true });
      });
    }

    it('lets no NaN through from padding, and leaves no tensor behind', async () => {
      const samples = geo.mppLayer(OPTIONS).densifySets([[FAR], []], { maxShapes: 2 });
      const values = tf.tensor([-3, NaN, Infinity, NaN], [2, 2, 1]);
      const pooling = geo[`${kind}SetPooling`]();
      close(await read(() => pooling.apply([values, samples])), [-3, 0], 1e-6);
      const { numTensors } = tf.memory();
      const gradient = await read(() => tf.grad((x) => pooling.apply([x, samples]))(values));
      close(gradient, [1, 0, 0, 0], 1e-6);
      assert.equal(tf.memory().numTensors, numTensors);
    });

    it('refuses other inputs, unknown options and configs of a newer format', () => {
      const make = geo[`${kind}SetPooling`];
      const [values, samples] = [tf.zeros([2, 4, 5]), tf.zeros([2, 4, 6, 3])];
      for (const inputs of [values, [samples, values], [values, tf.zeros([2, 1, 6, 3])]]) {
        assert.throws(() => make().apply(inputs), /takes two tensors, values .* got \[2,4,/);
      }
      assert.throws(() => make({ axis: 1 }), { code: 'UNKNOWN_OPTION' });
      const { constructor } = make();
      const newer = { ...make().getConfig(), formatVersion: 99 };
      assert.throws(() => constructor.fromConfig(constructor, newer), {
        code: 'UNSUPPORTED_VERSION',
      });
    });
  });
}

describe('mean set pooling', () => {
  it('has a second derivative by the samples', async () => {
    const layer = geo.mppLayer({ region: [0, 0, 4, 4], referencePoints: [[0, 0]], scale: 2 });
    const pooling = geo.meanSetPooling();
    const slope = tf.grad((x) => pooling.apply([layer.apply(x), x]));
    const alongX = (x) => slope(x).mul([1, 0, 0]);
    const sets = [['POINT(2 0)', null, 'POINT(4 0)']];
    // Along the x axis each point gives exp(-x / 2), and the mean halves that.
    const expected = [Math.exp(-1) / 8, 0, 0, 0, 0, 0, Math.exp(-2) / 8, 0, 0];
    close(await read(() => tf.grad(alongX)(layer.densifySets(sets))), expected, 1e-6);
  });
});
