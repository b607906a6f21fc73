import assert from 'node:assert/strict';
import fc from 'fast-check';
import { numeralsOf, toNumeral } from '../../../dist/train/columns/numerals.js';
import { columnOf, times } from './tables.js';

describe('a column', () => {
  it('gives back each cell as it was written', () => {
    const digits = fc.stringMatching(/^-?\d{1,22}([.,]\d{0,22})?$/);
    const cell = fc.oneof(digits, fc.string(), fc.double(), fc.boolean(), fc.constant(null));
    const check = (cells) => {
      const column = columnOf(cells);
      assert.deepEqual(
        times(column.length, (row) => column.cellAt(row)),
        cells,
      );
    };
    fc.assert(fc.property(fc.array(cell), check), { seed: 1, numRuns: 300 });
    check(['-0', '-0.0', '007', '1.50', ...times(5000, (i) => `${i},25`)]);
  });

  it('gives the numerals of its stored numbers that their texts would give', () => {
    const digits = fc.stringMatching(/^-?\d{1,5}([.,]\d{0,4})?$/);
    const check = (cells) =>
      assert.deepEqual(times(cells.length, numeralsOf(columnOf(cells))), cells.map(toNumeral));
    fc.assert(fc.property(fc.array(digits), check), { seed: 1, numRuns: 300 });
    check(['1.001', '-999,999', '0.123', '1000.123', '$5', 'oak', '$5', 'oak', 2.5, true]);
  });

  it('keeps no text for plain numbers', () => {
    const cells = times(100, (i) => [`${i}`, `-${i}.10`, `${i},5`, String(Math.PI * i)]).flat();
    assert.deepEqual(columnOf(cells).texts, []);
  });
});
