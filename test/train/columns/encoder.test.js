import assert from 'node:assert/strict';
import { categoryKey } from '../../../dist/train/columns/encoder.js';
import { encode, featureOf, repeated, times } from './tables.js';

describe('a column encoder', () => {
  it('gives a score and a rank, and a flag only if training had gaps', () => {
    assert.deepEqual(featureOf(['1,5', '2,5', '3,5']).inputs(), [
      [-1, -1.5],
      [0, 0],
      [1, 1.5],
    ]);
    const { inputs, encoder } = featureOf(['1,5', '2,5', '3,5', null, '-9999']);
    assert.deepEqual(inputs([3.5, null, -9999]), [
      [1, 1.5, 0],
      [0, 0, 1],
      [0, 0, 1],
    ]);
    assert.equal(encoder.description, 'number, decimal comma, 2 missing');
  });

  it('looks only at the given rows', () => {
    const { encoder } = featureOf([1, 2, 'oak', 3, null, 1e6], { rows: [0, 1, 3] });
    assert.deepEqual(encoder.plan, featureOf([1, 2, 3]).encoder.plan);
  });

  it('keeps ordinary values apart beside a long tail', () => {
    const [[low], [high], [huge]] = featureOf([...times(200, (i) => i + 0.5), 1e9]).inputs([
      10, 190, 1e15,
    ]);
    assert(high - low > 1 && huge === 8);
  });

  it('says what is unlike training', () => {
    const { kinds, oddities, inputs } = featureOf([30, 60, 150]).later([
      160,
      968,
      null,
      'NA',
      -9999,
    ]);
    assert.deepEqual(kinds, [null, 'outside', 'empty', 'empty', 'outside']);
    assert.match(oddities[1].message, /^"c" is 968, far outside its range in training, 30 to 150/);
    assert.deepEqual(inputs[4], [0, 0]);
    assert.throws(
      () => featureOf([1, 2]).inputs(['few']),
      /Row 0: "c" was a number in training, got "few"/,
    );
    const [unknown] = featureOf(['home', 'shop']).later(['barn']).oddities;
    assert.match(unknown.message, /^"c" is "barn", a category that the model did not learn/);
  });

  it('finds categories and booleans by another spelling', () => {
    assert.deepEqual(featureOf([1, 2], { isCategorical: true }).inputs(['2.0']), [[0, 1]]);
    assert.deepEqual(featureOf(['01', '02', '10']).inputs(['02', '2']), [
      [0, 1, 0],
      [0, 0, 0],
    ]);
    const { encoder, inputs } = featureOf([true, false]);
    assert.deepEqual(
      [encoder.type, inputs(['True', '0'])],
      [
        'boolean',
        [
          [0, 1],
          [1, 0],
        ],
      ],
    );
    const binary = featureOf([0, 1]);
    assert.deepEqual(binary.inputs(['FALSE', true]), binary.inputs());
  });

  it('gives no input to the rare ones of many categories', () => {
    const { encoder } = featureOf([...repeated(30, ['a', 'b']), ...times(25, (i) => `r${i}`)]);
    assert.deepEqual(
      [encoder.width, encoder.description],
      [2, 'category, 27 values, 25 too rare to use'],
    );
  });

  it('gives the inputs that older plans always gave', () => {
    const number = { name: 'c', hasGaps: false, mean: 2, deviation: 2, quantiles: [0, 2, 4] };
    assert.deepEqual(encode(number, ['3.000', 'NA', -9999]).inputs, [
      [0.5, 0.75, 0],
      [0, 0, 0],
      [-8, -1.5, 0],
    ]);
    assert.deepEqual(encode({ ...number, hasGaps: true }, [null]).inputs, [[0, 0, 1]]);
    const category = { name: 'c', hasGaps: false, categories: ['NA', 'Oak', 'oak'] };
    assert.deepEqual(encode(category, ['NA', 'Oak', 'oak']).inputs, [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ]);
  });

  const unusable = {
    'a running count': ['n', times(50, (i) => i + 1), /looks like an id/],
    'a named id': ['parcelId', times(50, (i) => 7919 * i), /looks like an id/],
    'free text': ['note', times(50, (i) => `seen by ${i}`), /free text/],
    'a constant': ['k', repeated(50, ['x']), /same value/],
    'a nearly empty column': ['k', times(50, (i) => (i < 2 ? i : null)), /missing in nearly every/],
  };
  for (const [kind, [name, cells, message]] of Object.entries(unusable)) {
    it(`leaves out ${kind}, or keeps it with a warning if it was named`, () => {
      const [optional, named] = [true, false].map((isOptional) =>
        featureOf(cells, { name, isOptional }),
      );
      assert.deepEqual([optional.encoder, optional.warnings.length], [null, 1]);
      assert.match(optional.said, message);
      assert(named.encoder && message.test(named.said));
    });
  }

  it('leaves out an unreadable column, but no unique measurement', () => {
    const { encoder, said } = featureOf(['1,234', '5'], { isOptional: true });
    assert(encoder === null && /^Leaving out "c".*--decimal/.test(said));
    for (const [name, step] of [
      ['price', 7919],
      ['grid', 7919],
      ['heat_index', 0.37],
    ])
      assert.equal(
        featureOf(
          times(50, (i) => step * i),
          { name, isOptional: true },
        ).said,
        '',
      );
  });

  it('gives one key to cells that mean the same', () => {
    const distinct = (keyOf, cells) => new Set(cells.map(keyOf)).size;
    const { encoder } = featureOf(['1,5', '2.000,5']);
    assert.equal(
      distinct((cell) => encoder.keyOf(cell), ['2.000', 2000, '2000.0']),
      1,
    );
    assert.equal(distinct(categoryKey, [1, '1.0', ' 1', 'Oak ', 'oak', '1.50', 1.5]), 3);
    assert.equal(
      distinct(categoryKey, ['01', '1', '1,000', '12345678901234567891', '12345678901234567892']),
      5,
    );
  });
});
