import assert from 'node:assert/strict';
import fc from 'fast-check';
import { resolveTraining } from '../../../dist/train/options.js';
import { readProblem } from '../../../dist/train/problem.js';
import { Groups } from '../../../dist/train/split/groups.js';
import { FEW_ROWS, schemeOf } from '../../../dist/train/split/scheme.js';
import { Splitter } from '../../../dist/train/split/splitter.js';
import { check } from '../../arbitraries.js';
import { many, point } from '../data.js';
import { sorted, upTo } from '../pieces.js';

const USUAL = { folds: null, validation: null, test: null, isQuick: true };
const plain = (count) => new Splitter(new Groups(count), null, 1);

/** Every pair of parts of which the second must tell nothing to the first. */
function wallsOf({ final, test, outer }) {
  return [{ ...final, scored: test }, ...outer].flatMap(({ rows, splits, scored }) => [
    [rows, scored],
    ...splits.map(({ training, held }) => [training, held]),
  ]);
}

function assertApart(scheme, keyOf) {
  for (const [one, other] of wallsOf(scheme)) {
    const keys = new Set(Array.from(one, keyOf));
    assert(other.every((row) => !keys.has(keyOf(row))));
  }
}

describe('the scheme of a training', () => {
  const cases = fc.record({
    count: fc.constantFrom(60, 200, FEW_ROWS + 100),
    groupCount: fc.constantFrom(3, 4, 7, 50, Infinity),
    folds: fc.constantFrom(null, 2, 5),
    validation: fc.constantFrom(null, null, 0.2),
    test: fc.constantFrom(null, 0, 0.25),
    isQuick: fc.boolean(),
    seed: fc.nat(100),
  });

  it('loses no row, and never has a group on both sides of a split', () =>
    check(80, cases, async ({ count, groupCount, seed, ...options }) => {
      const [groups, rows] = [new Groups(count), upTo(count)];
      groups.joinBy(rows, (row) => row % groupCount);
      const scheme = schemeOf(new Splitter(groups, null, seed), rows, options);
      assertApart(scheme, (row) => row % groupCount);
      for (const run of [{ ...scheme.final, scored: scheme.test }, ...scheme.outer]) {
        assert.deepEqual(sorted(run.rows, run.scored), [...rows]);
        for (const { training, held } of run.splits)
          assert.deepEqual(sorted(training, held), sorted(run.rows));
      }
    }));

  it('scores few rows each once, by runs without them, and many by a test set', () => {
    const few = schemeOf(plain(100), upTo(100), USUAL);
    assert.deepEqual([few.on, few.final.rows.length], ['folds', 100]);
    assert.deepEqual(sorted(...few.outer.map(({ scored }) => scored)), [...upTo(100)]);
    const { on, test, outer } = schemeOf(plain(2000), upTo(2000), USUAL);
    assert.deepEqual([on, test.length, outer], ['test', 200, []]);
  });

  it('takes both shares from all the rows', () => {
    const options = { ...USUAL, validation: 0.2, test: 0.3 };
    const { final, test, folds } = schemeOf(plain(200), upTo(200), options);
    const [{ training, held }] = final.splits;
    assert.deepEqual([training.length, held.length, test.length, folds], [100, 40, 60, 0]);
  });

  it("keeps the user's own validation and test rows in their parts", () => {
    const [given, validation, test] = [0, 20, 40].map((at) => upTo(60).slice(at, at + 20));
    const scheme = schemeOf(plain(60), given, { ...USUAL, validation, test });
    const [{ training, held }] = scheme.final.splits;
    assert.deepEqual(
      [training, held, scheme.test].map((rows) => sorted(rows)),
      [given, validation, test].map((rows) => [...rows]),
    );
  });

  it('gives one split more networks if they are unsteady', () => {
    const countFor = (isUnsteady) =>
      schemeOf(plain(60), upTo(60), { ...USUAL, validation: 0.2, isUnsteady }).final.splits.length;
    assert.deepEqual([false, true].map(countFor), [2, 6]);
  });

  it("shuffles the user's own test rows, since importance is taken from the first of them", () => {
    const { test } = schemeOf(plain(200), upTo(100), { ...USUAL, test: upTo(200).slice(100) });
    assert(test.slice(0, 20).some((row) => row >= 150));
  });

  it('owns up when the score is of the rows that the choices were made on', () => {
    const options = { ...USUAL, validation: 0.2, test: 0 };
    assert.equal(schemeOf(plain(100), upTo(100), options).on, 'validation');
  });
});

describe("the splits of a user's rows", () => {
  async function schemeFor(rows, options) {
    const settings = resolveTraining({ lonLat: false, onWarning() {}, ...options });
    const { splitter, sources } = await readProblem(rows, settings);
    return schemeOf(splitter, sources.training, USUAL);
  }

  it('never part repeats, even where an id tells them apart', async () => {
    for (const labelOf of [(i) => 'ab'[i % 2], (i) => i / 3]) {
      const rows = many(120, (_, id) => point(id % 40, 0, { id, label: labelOf(id % 40) }));
      for (const options of [{}, { features: 'all' }])
        assertApart(await schemeFor(rows, options), (row) => row % 40);
    }
  });

  it('part neither a group nor a block when both are asked for', async () => {
    const rows = many(200, (random, i) => {
      const [farm, block] = [i % 40, i % 10];
      return point(1000 * block + 999 * random(), 999 * random(), { farm, label: random() });
    });
    assertApart(await schemeFor(rows, { group: 'farm' }), (row) => row % 40);
    assertApart(await schemeFor(rows, { group: 'farm', blockSize: 1000 }), (row) => row % 10);
    assertApart(await schemeFor(rows, { group: 'farm', split: 'blocks' }), (row) => row % 40);
  });
});
