import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Groups, findRepeats, groupByBlock } from '../../../dist/train/split/groups.js';
import { check } from '../../arbitraries.js';
import { many, point } from '../data.js';
import { shapesOf, upTo } from '../pieces.js';

function blocksOf(places, options, groups = new Groups(places.length)) {
  const rows = upTo(places.length);
  const shapes = shapesOf(places.map(([x, y]) => point(x, y)));
  groupByBlock(groups, shapes, rows, { blockSize: null, lonLat: false, ...options });
  return groups.list(rows);
}

describe('groups of rows', () => {
  it('are what any chain of joins connects, named by their lowest row', () => {
    const row = fc.nat(19);
    return check(100, fc.array(fc.tuple(row, row), { maxLength: 25 }), async (pairs) => {
      const groups = new Groups(20);
      let names = upTo(20);
      for (const [a, b] of pairs) {
        groups.join(a, b);
        const both = [names[a], names[b]];
        names = names.map((name) => (both.includes(name) ? Math.min(...both) : name));
      }
      assert.deepEqual(
        upTo(20).map((each) => groups.of(each)),
        names,
      );
    });
  });

  it('are joined by any key but null', () => {
    const [groups, keys] = [new Groups(6), ['a', null, 0, 'a', null, 0]];
    groups.joinBy(upTo(6), (row) => keys[row]);
    assert.deepEqual(groups.list(upTo(6)), [[0, 3], [1], [2, 5], [4]]);
  });

  it('repeat one another if shape and key are the same, however the shape is written', () => {
    const rows = [
      ['POLYGON((0 0, 4 0, 4 3, 0 0))', 'a'],
      ['POINT(1 2)', 'a'],
      ['POLYGON((4 3, 4 0, 0 0, 4 3))', 'a'],
      ['POLYGON((0 0, 0 3, 4 3, 0 0))', 'a'],
      ['POINT(2 1)', 'a'],
      ['POINT(1 2)', 'b'],
      ['POINT(1 2)', 'a'],
      ['POINT(1 2)', 'b'],
    ];
    const firsts = findRepeats(shapesOf(rows.map(([wkt]) => wkt)), (row) => rows[row][1]);
    assert.deepEqual([...firsts], [0, 1, 0, 3, 4, 5, 1, 5]);
  });
});

describe('blocks', () => {
  it('of a given size are the cells of a grid', () => {
    const places = many(5, (_, i) => [[1, 99, 101, -1, 50][i], [1, 99, 50, 50, 101][i]]);
    assert.deepEqual(blocksOf(places, { blockSize: 100 }), [[0, 1], [2], [3], [4]]);
  });

  it('of degrees are as wide in metres at any latitude', () => {
    // A degree of longitude is 111 km at the equator, and half of that at 60°.
    const along = (lat) => many(400, (_, i) => [i / 40, lat]);
    const counts = [0.01, 60].map((lat) => blocksOf(along(lat), { blockSize: 1e5, lonLat: true }));
    assert.deepEqual([counts[0].length, counts[1].length], [12, 6]);
  });

  it('by default hold about as many rows each, and do not overlap', () => {
    const places = many(1000, (random) => [random() ** 4, random() ** 2]);
    const blocks = blocksOf(places);
    const sizes = blocks.map(({ length }) => length);
    assert(blocks.length >= 10 && Math.max(...sizes) < 1.5 * Math.min(...sizes));
    for (const block of blocks) {
      const [xs, ys] = [0, 1].map((axis) => block.map((row) => places[row][axis]));
      const within = (value, all) => value >= Math.min(...all) && value <= Math.max(...all);
      assert.equal(places.filter(([x, y]) => within(x, xs) && within(y, ys)).length, block.length);
    }
  });

  it('take a group whole, and a wide group does not chain them together', () => {
    const groups = new Groups(5);
    groups.join(0, 3);
    const places = [10, 20, 510, 520, 530].map((x) => [x, 0]);
    assert.deepEqual(blocksOf(places, { blockSize: 100 }, groups), [
      [0, 1, 3],
      [2, 4],
    ]);
  });
});
