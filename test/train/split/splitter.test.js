import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Groups } from '../../../dist/train/split/groups.js';
import { Splitter } from '../../../dist/train/split/splitter.js';
import { check } from '../../arbitraries.js';
import { sorted, upTo } from '../pieces.js';

const seeds = fc.nat(1000);
const counts = fc.integer({ min: 2, max: 8 });
const shares = fc.constantFrom(0.05, 0.2, 0.5, 0.8);
const keyLists = fc
  .array(fc.nat(12), { minLength: 2, maxLength: 80, size: 'max' })
  .filter((keys) => new Set(keys).size > 1);
const classLists = fc
  .array(fc.integer({ min: 3, max: 60 }), { minLength: 2, maxLength: 5 })
  .map((sizes) => sizes.flatMap((size, i) => new Array(size).fill(i)));

function splitterOf(keys, seed) {
  const groups = new Groups(keys.length);
  groups.joinBy(keys.keys(), (row) => keys[row]);
  return new Splitter(groups, null, seed, 'group');
}

describe('the splitter', () => {
  it('gives two parts that are whole, never empty, and share no group', () =>
    check(150, keyLists, counts, shares, seeds, async (keys, count, share, seed) => {
      const [splitter, rows] = [splitterOf(keys, seed), upTo(keys.length)];
      const splits = [...splitter.folds(rows, count), splitter.holdOut(rows, share)];
      for (const { training, held } of splits) {
        assert(training.length > 0 && held.length > 0);
        assert.deepEqual(sorted(training, held), [...rows]);
        const learned = new Set(Array.from(training, (row) => keys[row]));
        assert(held.every((row) => !learned.has(keys[row])));
      }
    }));

  it('holds each row in one fold, and has fewer folds only for want of groups', () =>
    check(150, keyLists, counts, seeds, async (keys, count, seed) => {
      const folds = splitterOf(keys, seed).folds(upTo(keys.length), count);
      assert.equal(folds.length, Math.min(count, new Set(keys).size));
      assert.deepEqual(sorted(...folds.map(({ held }) => held)), [...keys.keys()]);
    }));

  it('gives each part its share of every class', () =>
    check(150, classLists, counts, shares, seeds, async (classes, count, share, seed) => {
      const rows = upTo(classes.length);
      const splitter = new Splitter(new Groups(rows.length), classes, seed);
      const parts = splitter.folds(rows, count).map(({ held }) => [held, 1 / count]);
      for (const [held, part] of [...parts, [splitter.holdOut(rows, share).held, share]]) {
        for (const each of new Set(classes)) {
          const countIn = (some) => some.filter((row) => classes[row] === each).length;
          assert(Math.abs(countIn(held) - part * countIn(rows)) <= 1.001);
        }
      }
    }));

  it('keeps a class that is too rare to split in training', () => {
    const classes = upTo(30).map((row) => (row < 2 ? 2 : row % 2));
    const splitter = new Splitter(new Groups(30), classes, 1);
    const held = splitter.folds(upTo(30), 3).map((fold) => fold.held);
    assert.deepEqual(splitter.rareIn(upTo(30)), [2]);
    assert.deepEqual(sorted(...held), [...upTo(30)].slice(2));
  });

  it('goes by the seed, and not by the order in which rows are listed', () => {
    const heldBy = (seed, rows) => new Splitter(new Groups(50), null, seed).holdOut(rows, 0.3).held;
    assert.deepEqual(heldBy(1, upTo(50).reverse()), heldBy(1, upTo(50)));
    assert.notDeepEqual(sorted(heldBy(2, upTo(50))), sorted(heldBy(1, upTo(50))));
  });

  it('says so when there is only one group', () => {
    const refusal = { code: 'TOO_FEW_ROWS', message: /1 group to share out/ };
    assert.throws(() => splitterOf([7, 7, 7], 1).folds(upTo(3), 2), refusal);
    assert.throws(() => splitterOf([7, 7, 7], 1).holdOut(upTo(3), 0.5), refusal);
  });
});
