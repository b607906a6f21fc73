import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { divLayer, geometryDataset, mppLayer } from 'tfjs-geo-encodings';

const mpp = mppLayer({ region: [0, 0, 100, 100], resolution: 20 });
const div = divLayer({ region: [-10, -20, 90, 80], resolution: 50 });
const LINE = 'LINESTRING(3 7, 48 91)';
const sets = [['POINT(1 2)', LINE], [], [{ geometry: 'POINT(5 6)' }], ['POINT(7 8)', null, LINE]];
const labelled = (geometries) => geometries.map((geometry, label) => ({ geometry, label }));
const trips = Array.from({ length: 6 }, (_, i) => ({
  from: `POINT(${i} 1)`,
  stops: new Array(i).fill(`POINT(${i} 2)`),
  label: i,
}));
const from = { layer: mpp, geometry: (trip) => trip.from };
const stops = { layer: div, geometry: (trip) => trip.stops };

describe('geometryDataset with a function that finds the geometry', () => {
  it("gives it a typed array's own numbers, not points", async () => {
    const input = { layer: mpp, geometry: (x) => `POINT(${x} 1)` };
    const expected = mpp.densify(['POINT(3 1)', 'POINT(5 1)']).arraySync();
    for (const inputs of [input, [input]]) {
      const dataset = geometryDataset(inputs, Float64Array.of(3, 5), { label: (x) => x });
      const [{ xs }] = await dataset.toArray();
      assert.deepEqual([xs].flat()[0].arraySync(), expected);
    }
  });
});

describe('geometryDataset with sets of shapes', () => {
  it('gives what densifySets gives for each batch', async () => {
    for (const options of [{}, { maxShapes: 4, maxSamples: 9, spacing: 50 }]) {
      const dataset = geometryDataset(mpp, labelled(sets), { ...options, batchSize: 2 });
      assert.deepEqual(
        (await dataset.toArray()).map(({ xs }) => xs.arraySync()),
        [sets.slice(0, 2), sets.slice(2)].map((two) => mpp.densifySets(two, options).arraySync()),
      );
    }
  });

  it('takes a FeatureCollection or null as a set only when told to', async () => {
    const features = sets[0].map((geometry) => ({ geometry }));
    const examples = labelled([null, { type: 'FeatureCollection', features }]);
    const shapeOf = async (options) =>
      (await geometryDataset(mpp, examples, options).toArray())[0].xs.shape.slice(0, -2);
    assert.deepEqual([await shapeOf({}), await shapeOf({ sets: true })], [[2], [2, 2]]);
  });

  it("names the source's row and the shape in errors", async () => {
    const all = (geometries, options) =>
      geometryDataset(mpp, labelled(geometries), {
        batchSize: 2,
        shuffle: 9,
        ...options,
      }).toArray();
    await assert.rejects(all([...sets, [LINE, 'POINT(']]), { row: 4, member: 1 });
    await assert.rejects(all([...sets, LINE]), /Row 4: Expected a list/);
    await assert.rejects(all(sets, { maxShapes: 2 }), /Row 3 has 3 shapes, but maxShapes is 2/);
    await assert.rejects(all(sets, { maxShapes: 1e9 }), { code: 'BATCH_TOO_LARGE' });
    await assert.rejects(all([null, sets[0]], { onInvalid: 'ignore' }), /Row 1: .*sets: true/);
  });
});

describe('geometryDataset with several inputs', () => {
  it("keeps an example's inputs and label together, each sampled for its own layer", async () => {
    const inputs = [from, { ...stops, maxShapes: 7 }, (trip, row) => [trip.label, -row - 1]];
    const options = { shuffle: 6, seed: 1, maxShapes: 5 };
    const [{ xs, ys }] = await geometryDataset(inputs, trips, options).toArray();
    const order = ys.arraySync().map(([label]) => trips[label]);
    assert.notDeepEqual(order, trips);
    assert.deepEqual(
      xs.map((tensor) => tensor.arraySync()),
      [
        mpp.densify(order.map(from.geometry)).arraySync(),
        div.densifySets(order.map(stops.geometry), { maxShapes: 7 }).arraySync(),
        order.map(({ label }) => [label, -label - 1]),
      ],
    );
  });

  it('trains a model by the names of its inputs, and leaves no tensor behind', async () => {
    const inputs = [
      tf.input({ shape: [null, 3], name: 'at' }),
      tf.input({ shape: [1], name: 'n' }),
    ];
    const joined = tf.layers.concatenate().apply([mpp.apply(inputs[0]), inputs[1]]);
    const dense = tf.layers.dense({ units: 1, kernelInitializer: 'zeros' });
    const model = tf.model({ inputs, outputs: dense.apply(joined) });
    model.compile({ optimizer: tf.train.sgd(0.03), loss: 'meanSquaredError' });
    const dataset = geometryDataset({ n: (trip) => trip.stops.length, at: from }, trips);
    const { numTensors } = tf.memory();
    const { history } = await model.fitDataset(dataset, { epochs: 40, verbose: 0 });
    assert(history.loss.at(-1) < 0.01, `${history.loss}`);
    assert.equal(tf.memory().numTensors, numTensors);
  });

  it('names the input in errors, and leaves no tensor behind', async () => {
    const all = async (inputs) => geometryDataset(inputs, trips).toArray();
    const { numTensors } = tf.memory();
    await assert.rejects(all({ from, to: { layer: mpp, geometry: (trip) => trip.to } }), {
      code: 'NOT_A_GEOMETRY',
      message: /^Input "to": Row 0: /,
    });
    assert.equal(tf.memory().numTensors, numTensors);
    await assert.rejects(all([from, () => NaN]), /Input 1: Row 0: the value must be a finite/);
    await assert.rejects(all([from, 'to']), /Input 1: Expected an MPP or DIV layer/);
    await assert.rejects(all({ ...from, geom: 1 }), { code: 'UNKNOWN_OPTION' });
    for (const inputs of [[], null, tf.layers.flatten(), mpp.toEncoder()]) {
      await assert.rejects(all(inputs), /Expected an MPP or DIV layer/);
    }
  });
});
