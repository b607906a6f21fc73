import assert from 'node:assert/strict';
import fc from 'fast-check';
import { cardOf, train } from 'tfjs-geo-encodings/train';
import { check } from '../arbitraries.js';
import { feature, letter, many, point } from './data.js';
import { QUICK, weightsOf } from './pieces.js';

/** Trains, and keeps the model as plain data. */
async function run(rows, options) {
  const { model, ...result } = await train(rows, { ...QUICK, ...options });
  const grid = model.getLayer('encoding').getConfig();
  const kept = { weights: weightsOf(model), card: cardOf(model), grid };
  model.dispose();
  return { ...result, kept };
}

describe('the test rows', () => {
  const TASKS = {
    classes: { labelOf: (value) => 'abc'[Math.floor(value) % 3], shapeOf: point },
    numbers: { labelOf: (value) => Math.exp(value), shapeOf: point },
    'classes of polygons': {
      labelOf: (value) => 'abc'[Math.floor(value) % 3],
      shapeOf: (x, y, properties) => feature(letter('L', x, y, 5 + x / 50, y), properties),
    },
  };
  const factor = fc.constantFrom(2, 9);
  const changes = fc.record({
    seed: fc.nat(1000),
    ...{ label: factor, features: factor, geometry: factor },
  });

  for (const [name, { labelOf, shapeOf }] of Object.entries(TASKS)) {
    const rowsOf = (count, seed, { label = 1, features = 1, geometry = 1 } = {}) =>
      many(
        count,
        (random) => {
          const [x, y, size] = [random(), random(), random()];
          return shapeOf(1000 * geometry * x, 1000 * geometry * y, {
            label: labelOf(label * (2 * x + size)),
            size: features * size,
            use: `use ${Math.floor(3 * features * random())}`,
          });
        },
        seed,
      );

    it(`never change a model of ${name}`, async () => {
      const options = { effort: 0.005, features: 'all', neighbours: true };
      const withTest = (test) => run(rowsOf(50, 1), { ...options, test });
      const { kept, scores } = await withTest(rowsOf(15, 2));
      assert(kept.card.neighbours && kept.card.extras.columns.length === 2);
      await check(2, changes, async ({ seed, ...factors }) => {
        const other = await withTest(rowsOf(10 + (seed % 9), seed, factors));
        assert.deepEqual(other.kept, kept);
        assert.notDeepEqual(other.scores.model, scores.model);
      });
    });
  }

  it('never change the model when they are a share of the rows, either', async () => {
    // A split of numbers goes by the rows' order alone. The stored neighbours show which were learned.
    const rows = many(50, (random) =>
      point(1000 * random(), 1000 * random(), { label: random(), size: random() }),
    );
    const options = { effort: 0.005, features: ['size'], neighbours: true, test: 0.3 };
    const { kept } = await run(rows, options);
    const stored = new Float64Array(
      Uint8Array.from(Buffer.from(kept.card.neighbours.xy, 'base64')).buffer,
    );
    const isLearned = ({ geometry }) => stored.includes(geometry.coordinates[0]);
    assert.equal(rows.filter(isLearned).length, 35);
    const changed = rows.map((row, i) =>
      isLearned(row) ? row : point(5000 + i, -900, { label: -7.5 * i, size: 40.5 + i }),
    );
    // How labels are written is found before the split, and only serves to read them again.
    const learned = ({ card, ...rest }) => [rest, { ...card, labels: null, checksum: null }];
    assert.deepEqual(learned((await run(changed, options)).kept), learned(kept));
  });
});

describe('coin flips score as chance', () => {
  const flips = (count, seed) =>
    many(
      count,
      (random) => ({ x: 1e4 * random(), y: 1e4 * random(), label: 'ab'[Number(random() < 0.5)] }),
      seed,
    );
  /** Each leak gives an accuracy of about 1. */
  const assertChance = ({ scores }) => {
    for (const name of ['model', 'neighbours', 'measures', 'linear'])
      assert(scores[name].accuracy < 0.72, `${name}: ${scores[name].accuracy}`);
  };
  const OF_PLACE = { effort: 0.03, neighbours: true, resolution: 2500 };
  const AROUND = {
    ...{ frame: 'local', extent: 40, resolution: 20, align: false, augment: {} },
    ...{ effort: 0.02, test: 0.4, measures: true },
  };
  /** Five rows within a metre or so of each flip. */
  const clusters = flips(80, 3).flatMap(({ x, y, label }, farm) =>
    many(5, (_, i) => point(x + i / 4, y + (i % 2) / 4, { label, farm })),
  );

  it('when each row is there five times', async () => {
    const once = flips(80).map(({ x, y, label }) => point(x, y, { label }));
    const rows = many(5, () => once).flat();
    assertChance(await run(rows, { ...OF_PLACE, test: 0.4 }));
    assertChance(await run(rows, { ...OF_PLACE, effort: 0.005 }));
  });

  it('when the label is that of a group, once the group is named', async () => {
    const options = { ...OF_PLACE, test: 0.4 };
    assert((await run(clusters, options)).scores.model.accuracy > 0.9);
    assertChance(await run(clusters, { ...options, group: 'farm' }));
  });

  for (const by of ['label', 'kind']) {
    it(`when the map is a rounded copy of the rows, grouped by the label as "${by}"`, async () => {
      const [all, warnings] = [flips(200, 2), []];
      const rows = all.map(({ x, y, label }) => point(x, y, { label }));
      const around = all.map(({ x, y, label }) =>
        point(Math.round(x), Math.round(y), { [by]: label }),
      );
      const onWarning = (message) => warnings.push(message);
      assertChance(await run(rows, { ...AROUND, around, by, onWarning }));
      assert.match(warnings.join(), /grouped by the label/);
    });
  }

  it('when scored rows could only tell each other their labels through the map', async () => {
    const options = { ...AROUND, around: clusters, by: 'label' };
    assert((await run(clusters, options)).scores.model.accuracy > 0.9);
    assertChance(await run(clusters, { ...options, group: 'farm' }));
    const [rows, test] = [clusters.slice(0, 200), clusters.slice(200)];
    assertChance(await run(rows, { ...options, test }));
  });
});

describe('without neighbours', () => {
  it('a model stores no row, though neighbours would help', async () => {
    const rowsOf = (count) =>
      many(count, (random, i) =>
        point(1000 * (i % 20) + random(), random(), { label: 'ab'[i % 2] }),
      );
    const options = { test: 0.2, points: 'even', resolution: 5000, trees: false };
    assert((await run(rowsOf(100), options)).kept.card.neighbours);
    const [few, more] = await Promise.all(
      [100, 200].map((count) => run(rowsOf(count), { ...options, neighbours: false })),
    );
    assert.deepEqual([few.kept.card.neighbours, few.choice.neighbours], [null, false]);
    const [short, long] = [few, more].map(({ kept }) => JSON.stringify(kept.card).length);
    assert(long < short + 100);
  });
});
