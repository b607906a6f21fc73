import assert from 'node:assert/strict';
import { loadModel, saveModel } from 'tfjs-geo-encodings/node';
import { evaluate, train } from 'tfjs-geo-encodings/train';
import { close } from '../../conformance/assertions.js';
import { scratchFolder } from '../../files.js';
import { feature, letters, many, point } from '../data.js';
import { QUICK } from '../pieces.js';

// Labels are numbers where they can be, since any difference in a prediction then shows in the score.
const field = (place, labelOf) =>
  many(110, (random) => {
    const [u, v, size] = [random(), random(), random()];
    const label = labelOf(Math.sin(5 * u) + v + size + random() / 3);
    return point(...place(u, v), { label, size, use: 'abc'[Math.floor(3 * v)] });
  });
const inMetres = (u, v) => [385e3 + 1000 * u, 6671e3 + 1000 * v];
const shapes = letters(110).map(({ geometry, properties: { label, size } }) =>
  feature(geometry, { label: size + (label === 'L' ? 10 : 0) }),
);
const SHAPE = {
  frame: 'shape',
  align: true,
  resolution: 1,
  extent: 7,
  augment: {},
  measures: true,
};
const ADAPTED = { points: 'adapted', neighbours: true, features: ['size', 'use'] };
const classes = field(inMetres, (value) => 'abc'[Math.floor(value + 3) % 3]);

const CASES = {
  'a dense network': [field(inMetres, Number), { resolution: 200, neighbours: false }],
  convolutions: [shapes, { ...SHAPE, network: 'conv', neighbours: true }],
  'a pooled network': [shapes, { ...SHAPE, network: 'pooled', neighbours: false }],
  'adapted points': [field(inMetres, Number), ADAPTED],
  classes: [classes, ADAPTED],
  'a logarithm': [field(inMetres, Math.exp), { ...ADAPTED, logLabel: true }],
  'labels far from zero': [field(inMetres, (value) => 1e9 + value), ADAPTED],
  degrees: [field((u, v) => [24 + u, 60 + v], Number), { ...ADAPTED, lonLat: true }],
  'the sphere': [
    field((u, v) => [360 * u - 180, 170 * v - 85], Number),
    { ...ADAPTED, lonLat: true, sphere: true },
  ],
  'a map of the labels': [
    classes,
    { frame: 'local', extent: 400, resolution: 100, align: false, augment: {}, by: 'label' },
    { around: classes },
  ],
};

describe('a trained model', () => {
  const at = scratchFolder();

  for (const [name, [rows, options, both]] of Object.entries(CASES)) {
    it(`scores as train said once it is saved and loaded: ${name}`, async () => {
      const test = rows.slice(70);
      const { model, scores } = await train(rows.slice(0, 70), {
        ...QUICK,
        ...options,
        ...both,
        test,
      });
      await saveModel(model, at('model'));
      const loaded = await loadModel(at('model'));
      const { score, rows: count } = await evaluate(loaded, test, { ...both, onWarning() {} });
      for (const each of [model, loaded]) each.dispose();
      assert.equal(count, scores.rows);
      for (const key of Object.keys(score)) close(score[key], scores.model[key], 1e-4, key);
    });
  }

  it('encodes once, and has a different network for each fold', async () => {
    const options = { ...QUICK, resolution: 200, neighbours: false, test: 0.2, folds: 4 };
    const { model, folds } = await train(classes, options);
    const encoding = model.layers.filter((layer) => layer.encoder);
    assert.deepEqual([encoding.length, encoding[0].inboundNodes.length], [1, 1]);
    const networks = model.getLayer('scores').input.map(({ sourceLayer }) => sourceLayer);
    const kernels = networks.map((layer) => layer.getWeights()[0].dataSync().join());
    assert.deepEqual([folds, new Set(kernels).size], [4, 4]);
    model.dispose();
  });
});
