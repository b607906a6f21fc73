import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { GeoMap, tiles } from 'tfjs-geo-encodings';
import { loadModel, saveModel } from 'tfjs-geo-encodings/node';
import { cardOf, inputsFor, predict, train } from 'tfjs-geo-encodings/train';
import { scratchFolder } from '../files.js';
import { collect, feature, halves, letter, letters, many, point, roadside } from './data.js';

/** One thread, two folds and one set of test rows, where those are not the subject. */
const LEAN = { threads: 1, folds: 2, test: 0.2 };
const SHORT = { ...LEAN, effort: 0.1 };
/** Leaves nothing to choose, so there are no trials. */
const PLACE = { ...SHORT, frame: 'region', resolution: 250, network: 'dense', measures: false };

async function accuracyOn(model, features, options) {
  const rows = await collect(predict(model, features, options));
  return rows.filter((row) => row.prediction === row.feature.properties.label).length / rows.length;
}

describe('train', () => {
  const at = scratchFolder();

  it('finds that only the shape matters, and keeps S apart from its mirror image', async () => {
    const { model, choice, scores, trials } = await train(letters(200, 'SZ'), SHORT);
    assert(choice.grid.frame !== 'region' && choice.grid.align && !choice.augment.mirror);
    assert(trials.length >= 4 && scores.model.accuracy > 0.95 && scores.constant.accuracy === 0.5);
    assert(scores.measures.accuracy < 0.8);
    assert((await accuracyOn(model, letters(100, 'SZ', 2))) > 0.95);
  });

  it('finds that place matters', async () => {
    const rows = many(200, (random, i) =>
      feature(letter('L', 600 * (i % 2) + 400 * random(), 1000 * random(), 9, 7 * random()), {
        label: i % 2,
      }),
    );
    const { choice, scores, classes } = await train(rows, {
      ...LEAN,
      effort: 0.05,
      network: 'dense',
    });
    assert.deepEqual([choice.grid.frame, scores.model.accuracy, classes], ['region', 1, [0, 1]]);
  });

  it('finds that direction matters', async () => {
    const rows = many(200, (random, i) =>
      feature(letter('T', 1000 * random(), 1000 * random(), 9, Math.PI * (i % 2)), {
        label: i % 2 === 0,
      }),
    );
    const { choice, scores } = await train(rows, { ...LEAN, effort: 0.05, network: 'dense' });
    assert(choice.grid.frame !== 'region' && !choice.grid.align && scores.model.accuracy === 1);
  });

  it('learns numbers that lie far from zero, and reports residuals', async () => {
    const rows = many(300, (random) => {
      const x = 1000 * random();
      return point(x, 1000 * random(), { height: 1e9 + x / 100 });
    });
    const { model, scores, classes, report } = await train(rows, { ...PLACE, label: 'height' });
    assert(classes === null && scores.model.r2 > 0.95 && scores.constant.r2 <= 0);
    const [{ prediction, probability }] = await collect(predict(model, ['POINT(250 500)']));
    assert(Math.abs(prediction - 1e9 - 2.5) < 0.5 && probability === undefined);
    assert.match(report, /Residuals/);
  });

  it('takes other columns, numeric and categorical', async () => {
    const rows = many(400, (random) => {
      const [floors, use] = [random() < 0.5 ? '2' : '9', random() < 0.5 ? 'home' : 'shop'];
      return point(1000 * random(), 1000 * random(), { floors, use, label: use + floors });
    });
    const { model } = await train(rows, { ...PLACE, features: ['floors', 'use'] });
    assert.equal(await accuracyOn(model, rows.slice(0, 50)), 1);
    const warnings = [];
    const odd = [point(5, 5, { floors: 2, use: 'barn' }), point(5, 5, { floors: 2, use: 'mill' })];
    await collect(predict(model, odd, { onWarning: (message) => warnings.push(message) }));
    assert.match(
      warnings.join('\n'),
      /^Row 0: "use" is "barn", a category that the model did not learn.*\nIn all, 2 rows/,
    );
    await assert.rejects(
      collect(predict(model, [point(5, 5, { use: 'home' })])),
      /Row 0: the model takes the column "floors"/,
    );
    await assert.rejects(
      collect(predict(model, [point(5, 5, { use: 'home', floors: 'few' })])),
      /Row 0: "floors" was a number in training, got "few"/,
    );
  });

  it('repeats a run from its seed, and leaks no tensor', async () => {
    const weights = async (seed) => {
      const options = {
        ...LEAN,
        effort: 0.005,
        frame: 'shape',
        align: true,
        resolution: 1,
        network: 'conv',
        measures: true,
      };
      const { model } = await train(letters(60), { ...options, augment: { turn: true }, seed });
      const values = model.getWeights().flatMap((weight) => [...weight.dataSync()]);
      model.dispose();
      return values;
    };
    const before = tf.memory().numTensors;
    assert.deepEqual(await weights(3), await weights(3));
    assert.notDeepEqual(await weights(3), await weights(4));
    assert.equal(tf.memory().numTensors, before);
  });

  it('gives an ordinary model, whose class names survive saving and stay text in the report', async () => {
    const names = ['007', '+lat_0=60 <script>x</script>'];
    const { model, report } = await train(halves(80, names), PLACE);
    assert(!report.includes('<script') && report.includes('+lat_0=60 &'));
    await saveModel(model, at('model'));
    const loaded = await loadModel(at('model'));
    assert.deepEqual(cardOf(loaded).classes, names.toSorted());
    const rows = halves(20, names, 2);
    assert.equal(await accuracyOn(loaded, rows), 1);
    const samples = loaded.getLayer('encoding').densify(rows);
    assert.deepEqual(
      loaded.predict(samples).arraySync(),
      model.predict(inputsFor(model, rows)).arraySync(),
    );
  });

  it('scores on rows that no choice saw', async () => {
    const swapped = halves(40, ['east', 'west'], 2);
    const { scores, rows } = await train(halves(80), { ...PLACE, test: swapped });
    assert.deepEqual([scores.on, scores.model.accuracy, rows.test], ['test', 0, 40]);
    const { summary } = await train(halves(80), { ...PLACE, test: 0 });
    assert.match(summary, /^On 80 validation rows, which flatter/);
  });

  it('holds out whole blocks, so that a label known only by place scores as chance', async () => {
    const rows = many(640, (random, i) => {
      const [x, y] = [i % 8, Math.floor(i / 8) % 8];
      return point(1000 * x + 490 + 20 * random(), 1000 * y + 490 + 20 * random(), {
        label: `${x} ${y}`,
      });
    });
    const options = { ...PLACE, resolution: 1000, scale: 400, onWarning() {} };
    assert((await train(rows, options)).scores.model.accuracy > 0.9);
    assert.equal((await train(rows, { ...options, blockSize: 1000 })).scores.model.accuracy, 0);
  });

  it('learns from surroundings, and needs them again to predict', async () => {
    const { roads, points } = roadside(200);
    const options = {
      ...SHORT,
      around: roads,
      by: 'kind',
      extent: 80,
      align: false,
      augment: {},
      network: 'dense',
      measures: false,
    };
    const { model, choice } = await train(points, options);
    assert.deepEqual([choice.grid.frame, choice.grid.groups], ['local', ['road']]);
    await saveModel(model, at('around'));
    const loaded = await loadModel(at('around'));
    const others = roadside(40, 2).points;
    assert.equal(await accuracyOn(loaded, others, { around: roads }), 1);
    await assert.rejects(accuracyOn(loaded, others), {
      code: 'MISSING_MAP',
      message: /grouped by "kind" into "road"/,
    });
    const around = new GeoMap([point(0, 0, { kind: 'well' })], { by: 'kind' });
    await assert.rejects(accuracyOn(loaded, others, { around }), /no channel for: "well"/);
  });

  it("says when the neighbours' labels are inputs", async () => {
    const [rows, warnings] = [halves(60), []];
    const options = {
      ...LEAN,
      effort: 0.001,
      around: rows,
      by: 'label',
      extent: 100,
      network: 'dense',
    };
    await train(rows, { ...options, onWarning: (message) => warnings.push(message) });
    assert.match(warnings.join(), /neighbours' labels are inputs/);
  });

  describe('on tiles', () => {
    // Each column of tiles has one road of its own length, so distances and counts tell nothing.
    const lengthAt = (column) => 10 + ((37 * column) % 80);
    const roads = Array.from({ length: 60 }, (_, i) => [100 * i + 5, lengthAt(i)]).map(
      ([x, length]) => `LINESTRING(${x} 50, ${x + length} 50)`,
    );
    const trainOn = async (stride, effort) => {
      const warnings = [];
      const result = await train(tiles({ region: [0, 0, 6000, 100], size: 100, stride }), {
        ...LEAN,
        label: ({ properties }) => lengthAt(properties.column),
        ...{ task: 'numbers', around: roads, lonLat: false, align: false, augment: {} },
        ...{ extent: 100, resolution: 50, network: 'pooled', effort, test: 0.3, blockSize: 100 },
        onWarning: (message) => warnings.push(message),
      });
      return { ...result, warnings };
    };

    it('measures what lies inside them', async () => {
      const { scores, warnings } = await trainOn(100, 0.2);
      assert(scores.measures.r2 > 0.95, JSON.stringify(scores));
      assert.deepEqual(warnings, []);
    });

    it('says when the test rows overlap the training rows', async () => {
      const { warnings } = await trainOn(25, 0.001);
      assert.match(warnings.join(), /About \d+% of the test rows overlap a training row/);
    });
  });

  it('stops at a signal', async () => {
    const stop = new AbortController();
    const before = tf.memory().numTensors;
    const onProgress = ({ phase }) => phase === 'training' && stop.abort();
    const options = { ...PLACE, threads: undefined, epochs: 1e5, signal: stop.signal, onProgress };
    await assert.rejects(train(halves(80), options), { name: 'AbortError' });
    assert.equal(tf.memory().numTensors, before);
  });
});

describe('train, on rows that cannot serve', () => {
  const QUICK = { ...PLACE, effort: 0.001, test: undefined };
  const relabel = (labelOf) =>
    halves(60).map(({ geometry }, i) => feature(geometry, { label: labelOf(i) }));
  const refusals = {
    'a column that is not there': [
      halves(20),
      { label: 'kind' },
      /No row has the column "kind". The first has "label"/,
    ],
    'one class': [relabel(() => 'a'), {}, /Every row's "label" is "a"/],
    'only rare classes': [relabel((i) => `c${i}`), {}, /60 classes of fewer than 3 rows/],
    'too few rows': [halves(4), {}, /at least 10 labelled rows/],
    'no rows': [[], {}, /no rows/],
    'a word among numbers': [
      relabel((i) => (i === 7 ? 'tall' : i / 3)),
      {},
      /Row 7: "label" is "tall", among numbers/,
    ],
    'a label that is an object': [
      relabel(() => ({})),
      {},
      /Row 0: "label" must be text or a finite number/,
    ],
    'the label as an input': [halves(20), { features: ['label'] }, /its own answer/],
    'a broken geometry': [[{ geometry: 'POINT(1', label: 'a' }], {}, /Row 0, at/],
    'an unknown option': [halves(20), { epoch: 3 }, /epoch/],
    'surroundings in another frame': [
      halves(20),
      { around: halves(2), frame: 'shape' },
      /"local" with surroundings/,
    ],
  };
  for (const [name, [rows, options, message]] of Object.entries(refusals)) {
    it(`refuses ${name}`, () => assert.rejects(train(rows, { ...QUICK, ...options }), message));
  }

  it('names rows without a label, and classes too rare to split', async () => {
    const warnings = [];
    const rows = relabel((i) => (i === 5 || i === 9 ? null : i === 11 ? 'rare' : 'ab'[i % 2]));
    const result = await train(rows, { ...QUICK, onWarning: (message) => warnings.push(message) });
    assert.match(warnings[0], /2 rows without a label. The first is: Row 5/);
    assert.match(warnings[1], /Too rare to split: 1 class of fewer than 3 rows \("rare"\)/);
    assert.equal(
      Object.values(result.rows).reduce((a, b) => a + b),
      58,
    );
  });
});
