import assert from 'node:assert/strict';
import { cardOf, evaluate, train } from 'tfjs-geo-encodings/train';
import { loadModel, saveModel } from 'tfjs-geo-encodings/node';
import { openForests, storeForest } from '../../../dist/train/models/stored-trees.js';
import { close } from '../../conformance/assertions.js';
import { scratchFolder } from '../../files.js';
import { feature, letter, many, point } from '../data.js';
import { QUICK } from '../pieces.js';

describe('stored trees', () => {
  const at = scratchFolder();

  it('add the mean of their forests, and send a value at a threshold to the first child', () => {
    // A split of the second input at 0.5, and a tree that is one leaf.
    const forestOf = (...base) => ({
      base: Float32Array.from(base),
      roots: Int32Array.of(0, 3),
      nodes: Int32Array.of(1, 1, -1, 0, -1, 2, -1, 4),
      thresholds: Float32Array.of(0.5, 0, 0, 0),
      leaves: Float32Array.of(1, 2, 3, 4, 10, 20),
    });
    const stored = [forestOf(100, 200), forestOf(300, 400)].map(storeForest);
    const add = openForests(JSON.parse(JSON.stringify(stored)));
    const [low, high] = [0.5, 0.51].map((value) => {
      const out = Float32Array.of(1000, 2000);
      add(Float32Array.of(9, value), out);
      return [...out];
    });
    assert.deepEqual([...low, ...high], [1211, 2322, 1213, 2324]);
  });

  const OPTIONS = { ...QUICK, effort: 0.03, features: ['size'], points: 'even', resolution: 500 };
  const stepped = (size, x) => 1 + 3 * (size > 0.6) + x;
  const TASKS = {
    'numbers, with neighbours': [stepped, { logLabel: false, neighbours: true }],
    "a label's logarithm": [stepped, { logLabel: true, neighbours: false }],
    classes: [(size, x) => 'abc'[Math.floor(3 * size + x) % 3], { neighbours: false }],
    'numbers, by convolutions': [
      stepped,
      {
        ...{ frame: 'shape', points: undefined, align: false, resolution: 1, extent: 6 },
        ...{ network: 'conv', augment: {}, measures: true, neighbours: false, logLabel: false },
        epochs: 2,
      },
    ],
  };
  const rowsOf = (labelOf, { frame }, count, seed) =>
    many(
      count,
      (random) => {
        const [x, y, size] = [random(), random(), random()];
        const properties = { size, label: labelOf(size, x) };
        return frame === 'shape'
          ? feature(letter('L', 1000 * x, 1000 * y, 5 + x, y), properties)
          : point(1000 * x, 1000 * y, properties);
      },
      seed,
    );

  for (const [name, [labelOf, options]] of Object.entries(TASKS)) {
    it(`give a loaded model of ${name} the test score of its training`, async () => {
      // An accuracy needs many rows to show a small change.
      const [rows, test] = [80, name === 'classes' ? 300 : 40].map((count, i) =>
        rowsOf(labelOf, options, count, 1 + i),
      );
      const all = { ...OPTIONS, ...options, test, trees: true };
      const { model, scores, choice } = await train(rows, all);
      await saveModel(model, at('model'));
      const loaded = await loadModel(at('model'));
      assert(choice.trees > 0 && cardOf(loaded).trees.length === 2);
      assert(cardOf(loaded).trees.every(({ roots }) => roots !== ''));
      const { score } = await evaluate(loaded, test, { onWarning() {} });
      for (const [key, value] of Object.entries(score)) close(value, scores.model[key], 1e-4, key);
      for (const each of [model, loaded]) each.dispose();
    });
  }

  it('are left out if they are not wanted, though they would help', async () => {
    const rows = rowsOf((size) => 0.5 + (Math.floor(6 * size) % 2), {}, 120);
    const options = { ...OPTIONS, effort: 0.1, epochs: 1, test: 0, task: 'numbers' };
    const found = [];
    for (const trees of [undefined, false]) {
      const all = { ...options, neighbours: false, logLabel: false, trees };
      const { model, choice } = await train(rows, all);
      found.push([choice.trees > 0, cardOf(model).trees !== null]);
      model.dispose();
    }
    assert.deepEqual(found.flat(), [true, true, false, false]);
  });
});
