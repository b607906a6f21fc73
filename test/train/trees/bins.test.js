import assert from 'node:assert/strict';
import { binValues } from '../../../dist/train/trees/bins.js';
import { draws, upTo } from '../pieces.js';

describe('bins', () => {
  it('have edges halfway between values, and none within a tie or in a constant', () => {
    const rows = Array.from(upTo(12), (i) => [11 - i, Number(i >= 7), 3]);
    const { edges, bins } = binValues(Float32Array.from(rows.flat()), 12);
    assert.deepEqual(
      edges.map((each) => [...each]),
      [[3.5, 7.5], [0.5], []],
    );
    assert.equal(bins.join(''), '222211110000' + '000000011111' + '000000000000');
  });

  for (const count of [1024, 1025, 25_000]) {
    it(`of ${count} rows fit a byte, and count the edges below a value`, () => {
      const values = Float32Array.from(upTo(count), draws(count).normal);
      const { edges, bins } = binValues(values, count);
      const [own] = edges;
      assert(own.length > 200 && own.length < 256);
      const isBetween = (value, bin) => !(value <= own[bin - 1] || value > own[bin]);
      assert(values.every((value, i) => isBetween(value, bins[i])));
    });
  }
});
