import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import * as turf from '@turf/turf';
import { geometryDataset, mppLayer } from 'tfjs-geo-encodings';

const layer = mppLayer({ region: [0, 0, 100, 100], resolution: 20 });
/** Example i has i + 1 points at x = i, and the label i. */
const examples = Array.from({ length: 7 }, (_, i) => ({
  geometry: `MULTIPOINT(${new Array(i + 1).fill(`${i} 1`)})`,
  label: i,
}));

async function batches(dataset) {
  return (await dataset.toArray()).map(({ xs, ys }) => ({
    xs: xs.arraySync(),
    ys: ys.arraySync(),
  }));
}

describe('geometryDataset', () => {
  it('pads each batch only to its own longest shape', async () => {
    const found = await batches(geometryDataset(layer, examples, { batchSize: 3 }));
    assert.deepEqual(
      found.map(({ xs }) => [xs.length, xs[0].length]),
      [
        [3, 3],
        [3, 6],
        [1, 7],
      ],
    );
    assert.deepEqual(found[1].ys, [[3], [4], [5]]);
  });

  it('reads an endless stream only as far as needed', async () => {
    let count = 0;
    async function* endless() {
      for (;;) yield examples[count++ % 7];
    }
    assert.equal(
      (await batches(geometryDataset(layer, endless, { batchSize: 4 }).take(2))).length,
      2,
    );
    assert.equal(count, 8);
  });

  it('labels the features of a FeatureCollection', async () => {
    const collection = turf.featureCollection([turf.point([1, 2], { height: 9 })]);
    const dataset = geometryDataset(layer, collection, {
      label: (f, row) => [f.properties.height, row],
    });
    assert.deepEqual(await batches(dataset), [{ xs: [[[1, 2, 1]]], ys: [[9, 0]] }]);
  });

  it('shuffles anew each epoch, repeatably, and keeps labels with their shapes', async () => {
    const orders = [];
    for (const seed of [0, 0]) {
      const dataset = geometryDataset(layer, examples, { shuffle: 100, seed });
      for (let epoch = 0; epoch < 2; epoch++) {
        const [{ xs, ys }] = await batches(dataset);
        assert.deepEqual(
          xs.map((samples) => samples[0][0]),
          ys.flat(),
        );
        assert.deepEqual(ys.flat().sort(), [0, 1, 2, 3, 4, 5, 6]);
        orders.push(ys.join());
      }
    }
    assert.deepEqual(orders.slice(0, 2), orders.slice(2));
    assert.notEqual(orders[0], orders[1]);
  });

  it("names the source's row in errors", async () => {
    const withLast = (last) =>
      geometryDataset(layer, [...examples, last], { batchSize: 2, shuffle: 9 }).toArray();
    await assert.rejects(withLast({ geometry: 'POINT(', label: 1 }), {
      code: 'INVALID_WKT',
      row: 7,
    });
    await assert.rejects(
      withLast({ geometry: null, label: '1' }),
      /Row 7: the label must be a finite/,
    );
    await assert.rejects(
      withLast({ geometry: null, label: [1, 2] }),
      /Row 7: the label must have 1 /,
    );
    await assert.rejects(withLast('POINT(1 2)'), /Row 7: expected a Feature/);
  });

  it('reads a tf.data.Dataset, and disposes of its tensors', async () => {
    const expected = await batches(geometryDataset(layer, examples));
    const source = tf.data.array(examples).map((e) => ({ ...e, label: tf.tensor1d([e.label]) }));
    for (const dataset of [
      geometryDataset(layer, source),
      geometryDataset(layer, () => source, { label: ({ label }) => tf.abs(label) }),
    ]) {
      const { numTensors } = tf.memory();
      for (let epoch = 0; epoch < 2; epoch++) assert.deepEqual(await batches(dataset), expected);
      assert.equal(tf.memory().numTensors, numTensors + 4);
    }
  });

  it('reports an error that waits in the shuffle window of a slow source', async () => {
    async function* slow() {
      yield* [...examples, { geometry: null, label: 'none' }];
    }
    const dataset = geometryDataset(layer, slow, { batchSize: 1, shuffle: 8, seed: 2 });
    const pause = () => new Promise((resolve) => setTimeout(resolve, 1));
    await assert.rejects(dataset.mapAsync(pause).toArray(), /Row 7: the label/);
  });

  it('refuses to train a second epoch on a stream that is used up', async () => {
    const dataset = geometryDataset(layer, examples.values());
    await dataset.toArray();
    await assert.rejects(dataset.toArray(), /used up/);
  });
});
