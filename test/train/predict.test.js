import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { cardOf, inputsFor, predict, train } from 'tfjs-geo-encodings/train';
import { collect, feature, halves, letter, letters, many, point } from './data.js';
import { QUICK, storedModel } from './quick.js';

async function warningsOf(model, rows) {
  const warnings = [];
  await collect(predict(model, rows, { onWarning: (message) => warnings.push(message) }));
  return warnings.join('\n');
}

describe('predict', () => {
  let model;
  before(async () => {
    await tf.setBackend('wasm');
    ({ model } = await train(halves(80), QUICK));
  });

  it('gives a row for each row, in order, with null where there is no geometry', async () => {
    const rows = ['POINT(300 500)', null, 'POINT(1', { geometry: 'POINT(1000 500)' }];
    const found = await collect(predict(model, rows, { onInvalid: 'ignore' }));
    assert.deepEqual(
      found.map((row) => row.prediction),
      ['west', null, null, 'east'],
    );
    assert.deepEqual(
      found.map((row) => row.feature),
      rows,
    );
    assert(found[0].probability > 0.9 && found[1].probability === null);
    await assert.rejects(collect(predict(model, rows)), /Row 2, at/);
  });

  it('streams: it reads little ahead of what it gives', async () => {
    let read = 0;
    function* endless() {
      for (; ; read++) yield 'POINT(300 500)';
    }
    const stream = predict(model, endless);
    assert.equal((await stream.next()).value.prediction, 'west');
    await stream.return();
    assert(read < 1000);
  });

  it('warns of data far outside the training region', async () => {
    const warnings = [];
    await collect(
      predict(model, ['POINT(300 500)', 'POINT(385000 6671300)'], {
        onWarning: (message) => warnings.push(message),
      }),
    );
    assert.match(warnings.join(), /^Row 1: it lies far outside the training region/);
  });

  it('lets timers run while it works through an array', async () => {
    let [turns, answers] = [0, 0];
    const timer = setInterval(() => turns++, 1);
    // Each row takes a millisecond to read, and nothing else waits for the event loop.
    const slow = {
      get geometry() {
        for (const end = performance.now() + 1; performance.now() < end;);
        return 'POINT(300 500)';
      },
    };
    for await (const { prediction } of predict(model, Array(300).fill(slow)))
      if (prediction === 'west') answers++;
    clearInterval(timer);
    assert.equal(answers, 300);
    assert(turns >= 5, `${turns} turns`);
  });

  it('answers each row of a slow stream before the next one comes', async () => {
    const answers = [];
    let resume;
    async function* waiting() {
      for (const x of [300, 1000, 300]) {
        const answered = new Promise((resolve) => (resume = resolve));
        yield `POINT(${x} 500)`;
        await answered;
      }
    }
    for await (const { prediction } of predict(model, waiting)) {
      answers.push(prediction);
      resume();
    }
    assert.deepEqual(answers, ['west', 'east', 'west']);
  }).timeout(5000);

  it('has inputs for a null geometry, which leave the other rows their answers', () => {
    const rows = [feature(null, {}), null, 'POINT(1000 500)'];
    const found = tf.tidy(() => model.predict(inputsFor(model, rows)).arraySync());
    assert.equal(found.length, 3);
    assert(found.flat().every(Number.isFinite));
    assert(found[2][cardOf(model).classes.indexOf('east')] > 0.9);
  });

  it('passes onInvalid on to the map', async () => {
    const stored = await storedModel(2, 'trained');
    const around = [...stored.around, { geometry: 'POINT(1', use: 'shop' }];
    await assert.rejects(collect(predict(stored.model, stored.features, { around })), /Row \d+/);
    const options = { around, onInvalid: 'ignore' };
    assert.deepEqual(
      (await collect(predict(stored.model, stored.features, options))).map((row) => row.prediction),
      stored.answers.map(([answer]) => answer),
    );
  });

  describe('with a planar model of polygons', () => {
    let shapes;
    before(async () => {
      const options = { ...QUICK, effort: 0.001, frame: 'shape', align: false, resolution: 1 };
      shapes = (await train(letters(40), options)).model;
    });

    it('warns of shapes that look like degrees', async () => {
      const rows = [letter('L', 5e5, 6e6, 0.01, 0), letter('L', 25, 60, 1e-4, 0)];
      assert.match(await warningsOf(shapes, rows), /^Row 1: .*Is it in degrees.*--crs/);
    });

    it('warns of points, as an older model does', async () => {
      const rows = [letter('L', 500, 500, 10, 0), 'POINT(500 500)', 'POINT(400 400)'];
      assert.equal(
        await warningsOf(shapes, rows),
        'Row 1: it is a point, but the model was trained on polygons.\nIn all, 2 rows were points.',
      );
      const older = await storedModel(2, 'trained-div');
      assert.match(await warningsOf(older.model, ['POINT(500 500)']), /it is a point, but/);
    });
  });

  describe('with a model of the whole Earth', () => {
    const places = many(80, (random) => {
      const [lon, lat] = [360 * random() - 180, 140 * random() - 70];
      return point(lon, lat, { label: lon + lat });
    });
    const trained = async (options) =>
      (await train(places, { ...QUICK, resolution: undefined, lonLat: true, ...options })).model;
    const models = {
      'of format 2': async () => (await storedModel(2, 'trained-world')).model,
      'on the sphere': () => trained({ points: 'even', neighbours: true }),
      'in plain degrees': () => trained({ method: 'div' }),
    };
    for (const [name, open] of Object.entries(models)) {
      it(`gives one answer for both ways to write a longitude: ${name}`, async () => {
        const rows = [-98, -178, -10].flatMap((lon) => [point(lon, 39), point(lon + 360, 39)]);
        const found = await collect(predict(await open(), rows));
        const values = found.map(({ prediction, probability }) =>
          probability === undefined ? prediction : prediction ? probability : 1 - probability,
        );
        for (let i = 0; i < values.length; i += 2)
          assert(Math.abs(values[i] - values[i + 1]) <= 1e-4 * Math.abs(values[i]), `${values}`);
        assert.notEqual(values[0], values[4]);
      });
    }
  });

  it('refuses a model that train did not make', async () => {
    const other = tf.sequential({ layers: [tf.layers.dense({ units: 1, inputShape: [1] })] });
    await assert.rejects(collect(predict(other, [])), { code: 'NOT_TRAINED' });
  });
});
