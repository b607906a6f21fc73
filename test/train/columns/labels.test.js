import assert from 'node:assert/strict';
import { labelReader } from '../../../dist/train/columns/labels.js';
import { READING, labelsOf, repeated, times } from './tables.js';

describe('labels', () => {
  it('are one class with or without the NULs that pad a field', () => {
    const { plan, read } = labelsOf(['oak', 'oak', 'oak\0\0', 'elm']);
    assert.deepEqual(
      [plan.classes, read()],
      [
        ['elm', 'oak'],
        [1, 1, 1, 0],
      ],
    );
  });

  it('are classes or numbers by their values, unless the task is set', () => {
    assert.deepEqual(labelsOf([1, 0, 1]).plan.classes, [0, 1]);
    assert.equal(labelsOf([1, 0, 1], { task: 'numbers' }).plan.classes, null);
    assert.equal(labelsOf(times(13, String)).plan.classes, null);
    assert.match(labelsOf(times(12, String)).said, /12 whole values, which are taken as classes/);
    assert.deepEqual(labelsOf([0.5, 1.5], { task: 'classes' }).plan.classes, [0.5, 1.5]);
    assert.deepEqual(labelsOf(['007', '7', '07']).plan.classes, ['007', '07', '7']);
  });

  it('merge 1 with 1.0, and true with True', () => {
    const { plan, read } = labelsOf(['1', '1', '1.0', '2', '2,0', '2']);
    assert.deepEqual(
      [plan.classes, read()],
      [
        ['1', '2'],
        [0, 0, 0, 1, 1, 1],
      ],
    );
    const booleans = labelsOf([true, true, 'TRUE', false, false, 'False']);
    assert.deepEqual(booleans.plan.classes, [false, true]);
    assert.deepEqual(booleans.read(['True', 'no', '1', 'NA', 'perhaps']), [1, 0, 1, NaN, -1]);
  });

  it('merge case and spaces under the commonest spelling, and say so', () => {
    const cells = ['oak ', 'Oak', 'Oak', 'OAK', 'red  pine', 'red pine', 'red pine'];
    const { plan, read, said } = labelsOf(cells);
    assert.deepEqual(
      [plan.classes, read()],
      [
        ['Oak', 'red pine'],
        [0, 0, 0, 0, 1, 1, 1],
      ],
    );
    assert.match(said, /"oak " and "Oak".*--case keep/);
    assert.equal(labelsOf(cells, { case: 'keep' }).plan.classes.length, 4);
  });

  it('keep short codes apart by case, and say so', () => {
    const { plan, read, said } = labelsOf(['a', 'A', 'a ', 'b']);
    assert.deepEqual(
      [plan.classes, read(['A', ' a', 'B'])],
      [
        ['A', 'a', 'b'],
        [0, 1, -1],
      ],
    );
    assert.match(said, /kept apart: "a" and "A".*--case merge/);
    assert.equal(labelsOf(['BSh', 'Bsh', 'Cfb']).plan.classes.length, 3);
    assert.equal(labelsOf(['a', 'A', 'b'], { case: 'merge' }).plan.classes.length, 2);
    assert.equal(labelsOf(['y', 'Y', 'n', 'N']).plan.classes.length, 2);
  });

  it('take NA for missing among numbers, and for a name among names', () => {
    assert.deepEqual(labelsOf(['0', 'NA', '1']).read(), [0, NaN, 1]);
    assert.deepEqual(labelsOf(['NO', 'NA', 'ZA']).read(), [1, 0, 2]);
    assert.deepEqual(labelsOf(['NO', 'NA', 'ZA'], { missing: ['NA'] }).read(), [0, NaN, 1]);
    assert.deepEqual(labelsOf(['none', 'some'], { missing: ['none'] }).read(), [0, 1]);
  });

  it('take -9999 for missing among codes, but not 99', () => {
    for (const task of [null, 'classes'])
      assert.deepEqual(labelsOf([1, 2, 99, -9999], { task }).read(), [0, 1, 2, NaN]);
  });

  it('come only from the given rows', () => {
    assert.deepEqual(labelsOf(['a', 'b', 'c'], { rows: [0, 2] }).read(), [0, -1, 1]);
  });

  it('are read for older models, whose classes may be spellings of each other', () => {
    const read = (classes, cells) =>
      cells.map((cell) => labelReader({ classes }, READING)(cell, () => 'Row 0'));
    assert.deepEqual(read(['0', '1', '1.0', 'NA'], [1, '1.0', 'NA', '0.0', null]), [
      1,
      2,
      3,
      0,
      NaN,
    ]);
    assert.deepEqual(read(null, ['1.234', 'NA']), [1.234, NaN]);
    assert.throws(() => read(null, ['tall']), { code: 'INVALID_VALUE' });
  });

  it('are refused if nothing can be learned', () => {
    assert.throws(() => labelsOf(repeated(3, ['oak', 'Oak'])), /Every row's "c" is "oak"/);
    assert.throws(() => labelsOf(['2', '2.0', 'NA']), /Every row's "c" is 2/);
    assert.throws(() => labelsOf(times(10_001, (i) => `c${i}`)), { code: 'TOO_MUCH_DATA' });
    assert.throws(
      () => labelsOf(times(60, (i) => (i === 7 ? 'tall' : i / 3))),
      /Row 7: "c" is "tall", among numbers/,
    );
  });
});
