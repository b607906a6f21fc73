import assert from 'node:assert/strict';
import fc from 'fast-check';
import { featureOf, labelsOf, times } from './tables.js';

const numbers = (cells, options) => labelsOf(cells, { task: 'numbers', ...options });
const SIZES = times(40, (i) => 30.5 + 3 * i);

describe('numbers in a column', () => {
  const forms = {
    'decimal commas': [
      ['1,5', '1,234', '-7'],
      [1.5, 1.234, -7],
    ],
    'grouped commas': [
      ['1,234', '2,000,000'],
      [1234, 2e6],
    ],
    'grouped points': [
      ['1.234', '2.000,5'],
      [1234, 2000.5],
    ],
    'spaces and apostrophes': [
      ['1 234,5', '2\u00a0000', '3\u202f000', "4'000"],
      [1234.5, 2e3, 3e3, 4e3],
    ],
    lakhs: [
      ['₹1,23,456', 'INR 12,34,56,789.5'],
      [123456, 123456789.5],
    ],
    currencies: [
      ['$1,200.50', '-$3', '$-4', '5 USD', '6'],
      [1200.5, -3, -4, 5, 6],
    ],
    'whole amounts': [
      ['12,- €', '3,50€'],
      [12, 3.5],
    ],
    percent: [
      ['12%', '3.5 %', '0'],
      [12, 3.5, 0],
    ],
    units: [
      ['12 m²', '3.5m2'],
      [12, 3.5],
    ],
    negatives: [
      ['(1.5)', '($2)', '$(3)', '4-', '\u22125'],
      [-1.5, -2, -3, -4, -5],
    ],
    exponents: [
      ['1.234E+02', '5.678E-01'],
      [123.4, 0.5678],
    ],
    'wide digits': [
      ['１２.５', ' 3 '],
      [12.5, 3],
    ],
  };
  for (const [name, [cells, values]] of Object.entries(forms)) {
    it(`reads ${name}`, () => {
      const { read, said } = numbers(cells);
      assert.deepEqual([read(), said], [values, '']);
    });
  }

  it('takes no code, range or power for a number', () => {
    for (const cell of ['007', '12B', '1-2', '10²', '1,2,3', '--4', '(-4)', '1e999', 'inf', true])
      assert.throws(() => numbers(['1.5', '2', cell]), /Row 2: "c" is .*, which is no number/);
  });

  it('names the flag for an ambiguous mark, and obeys it', () => {
    const message = /Row 1: "c" is "1[.,]234", .*--decimal point or --decimal comma/;
    assert.throws(() => numbers(['987', '1,234']), message);
    assert.throws(() => numbers(['987', '1.234']), message);
    assert.deepEqual(numbers(['987', '1,234'], { decimal: '.' }).read(), [987, 1234]);
    assert.deepEqual(numbers(['987', '1,234'], { decimal: ',' }).read(), [987, 1.234]);
    const { read, said } = numbers(['2.500', '1.234']);
    assert.deepEqual(read(), [2.5, 1.234]);
    assert.match(said, /"2.500", is taken as a decimal mark.*--decimal comma/);
  });

  it('refuses an ambiguous cell where the marks are mixed, or belie the flag', () => {
    assert.deepEqual(numbers(['1.5', '2,5']).read(), [1.5, 2.5]);
    assert.throws(() => numbers(['1.5', '2,5', '1,234']), /Row 2: .*another decimal mark/);
    assert.throws(() => numbers(['1.5', '1.234'], { decimal: ',' }), /"1.5" \(Row 0\)/);
  });

  it('reads a later file with the other mark rightly, or refuses it', () => {
    const { read } = numbers(['0,5', '4.000,25']);
    assert.deepEqual(read(['2.5', '1,234', 7.125]), [2.5, 1234, 7.125]);
    assert.throws(() => read(['1,234']), /--decimal/);
    assert.deepEqual(read(['1,234'], { decimal: '.' }), [1234]);
    assert.throws(() => numbers(['0.5', '4000.25']).read(['1.234', '2,5']), /Row 0: .*"2,5"/);
    assert.throws(() => numbers(['3', '4000']).read(['1.234']), /--decimal/);
    assert.deepEqual(numbers(['3', '4000']).read(['1,234']), [1234]);
  });

  it('never misreads a column as any of several countries write it', () => {
    const cents = fc.uniqueArray(fc.integer({ min: -1e8, max: 1e8 }), { minLength: 2 });
    const formats = ['en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'sv-SE'].map(
      (locale) => new Intl.NumberFormat(locale, { minimumFractionDigits: 1 }),
    );
    const format = fc.constantFrom(...formats);
    const check = (whole, first, second) => {
      const values = whole.map((value) => value / 1000);
      const [cells, later] = [first, second].map((each) => [0.5, ...values].map(each.format));
      const { read } = numbers(cells, { missing: ['none'] });
      for (const file of [cells, later]) assert.deepEqual(read(file), [0.5, ...values]);
    };
    fc.assert(fc.property(cents, format, format, check), { seed: 2, numRuns: 200 });
  });

  it('refuses another unit', () => {
    assert.throws(
      () => featureOf([...SIZES.map((size) => `${size} kg`), '3 lb']),
      /Row 40: "c" is "3 lb", among numbers in another unit/,
    );
    assert.throws(() => numbers(['$1', '$2']).read(['€3']), /was in USD/);
    assert.throws(() => numbers(['1%', '20%']).read(['0.12']), /was in %/);
    assert.deepEqual(numbers(['1 kg', '2 kg']).read(['3']), [3]);
  });

  it('takes words for missing, quotes them, and refuses other words', () => {
    const words = ['unknown', 'n/a', '?', '-', '#N/A', '#DIV/0!', '<NA>'];
    const { read, said } = labelsOf([...SIZES, ...words]);
    assert.deepEqual(
      read(words),
      words.map(() => NaN),
    );
    assert.match(said, /"c" has "unknown", "n\/a".* in 7 rows, taken as missing.*Row 40/);
    const cells = [...SIZES, ...times(60, () => 'ask')];
    assert.throws(() => featureOf(cells), /Row 40: "c" is "ask", among numbers.*--missing/);
    assert.deepEqual(labelsOf(cells, { missing: ['Ask'] }).read(['ask', 2]), [NaN, 2]);
  });

  it('takes a no-data number for missing only if it stands apart', () => {
    const { read, said, plan } = labelsOf([...SIZES, '-9,999', '-9999.0', 9999]);
    assert.deepEqual(read(['-9,999', 9999, -32768, 99]), [NaN, NaN, NaN, 99]);
    assert.deepEqual(plan.number.range, [30.5, 147.5]);
    assert.match(said, /"c" is -9999 in 2 rows.*--missing none/);
    assert.deepEqual(labelsOf([...SIZES, -9999], { missing: ['none'] }).read([-9999]), [-9999]);
    assert.deepEqual(labelsOf([...SIZES, 400, 999]).read([999]), [999]);
    assert.deepEqual(labelsOf([...SIZES, -9000, -9999]).read([-9999]), [-9999]);
    assert.deepEqual(labelsOf([...SIZES, 2e6, -9999]).read([-9999]), [NaN]);
    assert.deepEqual(labelsOf([...SIZES, -1], { missing: ['-1'] }).read(['-1.0']), [NaN]);
  });
});
