import assert from 'node:assert/strict';
import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { Readable } from 'node:stream';
import { mock } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import v8 from 'node:v8';
import vm from 'node:vm';
import * as tf from '@tensorflow/tfjs';
import { geometryDataset, mppLayer } from 'tfjs-geo-encodings';
import { readFeatures } from 'tfjs-geo-encodings/node';

v8.setFlagsFromString('--expose-gc');
const collectGarbage = vm.runInNewContext('gc');

const ROWS = 3000;
const layer = mppLayer({ region: [0, 0, ROWS, ROWS], resolution: ROWS });
const options = { batchSize: 2, label: (_, row) => row };
const labelsOf = async (dataset) =>
  (await dataset.toArray()).flatMap(({ ys }) => [...ys.dataSync()]);

describe('a pass over a geometryDataset that is left unfinished', () => {
  let file, opened;
  const datasetOf = (more) =>
    geometryDataset(layer, () => readFeatures(file), { ...options, ...more });
  /** How many files have been opened, and how many still are. */
  const files = () => [opened.length, opened.filter((handle) => handle.fd !== -1).length];

  before(async () => {
    file = path.join(await fs.mkdtemp(path.join(os.tmpdir(), 'geo-passes-')), 'points.wkt');
    await fs.writeFile(file, Array.from({ length: ROWS }, (_, i) => `POINT (${i} 1)\n`).join(''));
  });
  after(() => fs.rm(path.dirname(file), { recursive: true }));
  beforeEach(() => {
    const { open } = fs;
    opened = [];
    mock.method(fs, 'open', async (...args) => opened[opened.push(await open(...args)) - 1]);
  });
  afterEach(() => mock.reset());

  it('is closed by take, wherever that stands', async () => {
    const same = (batch) => batch;
    const datasets = [
      datasetOf().take(2),
      geometryDataset(layer, readFeatures(file), options).take(2),
      datasetOf().repeat().map(same).take(2),
      datasetOf().prefetch(3).take(2),
      datasetOf().filter(Boolean).take(2).prefetch(5),
      datasetOf().take(1).concatenate(datasetOf().skip(1).take(1)),
    ];
    for (const dataset of datasets) {
      assert.deepEqual(await labelsOf(dataset), [0, 1, 2, 3]);
      assert.equal(files()[1], 0);
    }
    assert.equal((await labelsOf(datasetOf({ shuffle: 100 }).take(2))).length, 4);
    assert.deepEqual(files(), [8, 0]);
  });

  it('is closed by an error', async () => {
    const label = (_, row) => (row < 5 ? row : NaN);
    for (const shuffle of [undefined, 100]) {
      await assert.rejects(datasetOf({ label, shuffle }).toArray(), /Row 5: the label/);
      const long = { layer, geometry: () => 'MULTIPOINT (1 1, 2 2)', maxSamples: 1 };
      const dataset = geometryDataset(long, readFeatures(file), { ...options, shuffle });
      await assert.rejects(dataset.toArray(), { code: 'TOO_MANY_SAMPLES' });
    }
    const stream = readFeatures(file)[Symbol.asyncIterator]();
    await assert.rejects(geometryDataset(layer, stream, { label }).toArray(), /Row 5/);
    assert.deepEqual(files(), [5, 0]);
  });

  async function stopEarly(dataset) {
    const model = tf.sequential({
      layers: [mppLayer(layer.toEncoder().toJSON()), tf.layers.dense({ units: 1 })],
    });
    model.compile({ optimizer: 'sgd', loss: 'meanSquaredError' });
    const partly = { batchesPerEpoch: 2, validationData: dataset, validationBatches: 1 };
    await model.fitDataset(dataset, { epochs: 2, verbose: 0, ...partly });
    const onBatchEnd = () => void (model.stopTraining = true);
    await model.fitDataset(dataset, { epochs: 2, verbose: 0, callbacks: { onBatchEnd } });
  }

  it('is closed by close(), after which the dataset can be read anew', async () => {
    const dataset = datasetOf();
    await stopEarly(dataset);
    await dataset.close();
    assert.deepEqual(files(), [4, 0]);
    assert.deepEqual(await labelsOf(dataset.take(1)), [0, 1]);
  });

  it('is closed once it is dropped, and one that is still held reads on', async () => {
    const dataset = datasetOf({ shuffle: 10 });
    const held = await dataset.iterator();
    await held.next();
    await stopEarly(dataset);
    await assert.rejects(dataset.forEachAsync(() => assert.fail('stop')));
    for (let i = 0; i < 100 && files()[1] > 1; i++) await sleep(10, collectGarbage());
    assert.deepEqual(files(), [6, 1]);
    let count = 1;
    await held.forEachAsync((batch) => (count++, tf.dispose(batch)));
    assert.deepEqual([count, files()[1]], [ROWS / 2, 0]);
  });

  it('leaves another pass over the same dataset alone', async () => {
    const dataset = datasetOf({ batchSize: 1000 });
    const live = [await dataset.iterator(), await dataset.iterator()];
    for (const first of [0, 1000, 2000]) {
      for (const iterator of live) {
        assert.equal((await iterator.next()).value.ys.dataSync()[0], first);
        await dataset.take(1).toArray();
      }
    }
    for (const iterator of live) assert((await iterator.next()).done);
    assert.deepEqual(files(), [8, 0]);
  });

  it('leaves open a stream that the caller opened, for the next pass to go on with', async () => {
    const examples = [0, 1, 2, 3, 4].map((label) => ({ geometry: null, label }));
    function* generate() {
      yield* examples;
    }
    for (const stream of [generate(), Readable.from(examples)]) {
      const dataset = geometryDataset(layer, stream, { batchSize: 2 }).take(1);
      assert.deepEqual([...(await labelsOf(dataset)), ...(await labelsOf(dataset))], [0, 1, 2, 3]);
    }
  });
});
