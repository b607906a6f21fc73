import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as toolkit from 'tfjs-geo-encodings/geometry';
import { matches } from './compare.js';
import { DIFFERENCES, compareAll } from './differences.js';
import { CALLS } from './examples.js';
import { unpack } from './vectors.js';

const read = (file) => fs.readFileSync(new URL(file, import.meta.url), 'utf8');
const results = unpack(JSON.parse(read('../vectors/toolkit.json')));

/** Shapely has no counterpart that the vectors can hold. The other test files cover these. */
const TESTED_APART = [
  ...['ready', 'prepare', 'destroyPrepared', 'shape', 'mapping'],
  ...['fromWkx', 'toWkx', 'fromTurf', 'toTurf'],
];

describe('the toolkit against Shapely', () => {
  const seen = new Set();
  before(toolkit.ready);

  const titlesByName = new Map();
  for (const title of Object.keys(CALLS)) {
    const name = title.replace(/^\.|^prepared | \[.*/g, '');
    titlesByName.set(name, [...(titlesByName.get(name) ?? []), title]);
  }
  for (const [name, titles] of titlesByName) {
    it(name, () => {
      for (const title of titles) {
        const { wrong, explained } = compareAll(CALLS[title], results[title]);
        assert.deepEqual(wrong, []);
        explained.forEach((difference) => seen.add(difference));
      }
    });
  }

  it('excuses no difference that does not occur', () => {
    assert.deepEqual([...seen].sort(), Object.keys(DIFFERENCES).sort());
  });

  it('leaves out no function, and neither does the map of names', () => {
    const called = new Set(Object.values(CALLS).flatMap((calls) => calls.map(({ name }) => name)));
    const functions = Object.keys(toolkit).filter((name) => /^[a-z]/.test(name));
    assert.deepEqual(functions.filter((name) => !called.has(name)).sort(), TESTED_APART.toSorted());
    const page = read('../../docs/toolkit.md');
    const isMapped = (name) => new RegExp(`\`(new )?${name}[\`(]`).test(page);
    assert.deepEqual(
      Object.keys(toolkit).filter((name) => !isMapped(name)),
      [],
    );
  });

  it('notices a moved vertex, a lost Z, another message or a missing error', () => {
    const expected = { wkt: 'POINT Z (1 2 3)' };
    assert(matches({ wkt: 'POINT Z (1 2 3.000000001)' }, expected));
    for (const wkt of ['POINT Z (1 2.0000001 3)', 'POINT (1 2)', 'MULTIPOINT Z (1 2 3)']) {
      assert(!matches({ wkt }, expected));
    }
    assert(!matches({ error: 'one' }, { error: 'other' }));
    assert(!matches(expected, { error: null }));
    assert(!matches([true], [true, false]));
  });
});
