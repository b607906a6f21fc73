import assert from 'node:assert/strict';
import fs from 'node:fs';
import { parse } from 'csv-parse/sync';
import { shell } from '../../cli/command.js';
import { featuresOf, scratchFolder } from '../../files.js';
import { FAR, QUARTERS, saveDegrees, saveQuarters, saveSlope } from './models.js';

/** The middle of each quarter, and a row without a geometry. */
const ROWS = `id,wkt
a,POINT(500500 6600750)
b,POINT(501500 6600750)
c,POINT(500500 6600250)
d,POINT(501500 6600250)
e,
`;
const NAMES = QUARTERS.map((name) => `probability_${name}`);

describe('the columns of predict', () => {
  const at = scratchFolder(before, after);
  const run = (line) => shell(`geo-encodings predict ${line}`, at());
  const written = (line, file) => {
    const { status, stderr } = run(`${line} -o ${file}`);
    assert.equal(status, 0, stderr);
    return at(file);
  };
  before(async () => {
    await saveQuarters(at('quarters'));
    await saveSlope(at('slope'));
    await saveDegrees(at('degrees'));
    at('rows.csv', ROWS);
  });

  for (const format of ['csv', 'geojson', 'parquet']) {
    it(`names a probability after each class, in ${format}`, async () => {
      const file = written('quarters rows.csv --probabilities --keep id', `out.${format}`);
      const rows =
        format === 'csv'
          ? parse(fs.readFileSync(file), { columns: true })
          : (await featuresOf(file)).map(({ properties }) => properties);
      assert.deepEqual(
        Object.keys(rows[0]).sort(),
        ['id', 'prediction', 'probability', ...NAMES].sort(),
      );
      NAMES.forEach((name, i) => {
        assert(rows[i][name] > 0.5 && rows[i][name] === rows[i].probability, name);
        assert(Math.abs(NAMES.reduce((sum, each) => sum + Number(rows[i][each]), -1)) < 1e-5);
        assert.equal(rows[4][name], format === 'csv' ? '' : null);
      });
    });
  }

  it('gives a long list of fields room in the header of an npy file', () => {
    const bytes = fs.readFileSync(written('quarters rows.csv --probabilities', 'out.npy'));
    const start = 10 + bytes.readUInt16LE(8);
    const header = bytes.toString('latin1', 10, start);
    assert.match(header, /^[ -~]*'shape': \(5,\), \} *\n$/);
    assert(header.includes("('probability_it\\U00000027s <&amp;>', '<f8')"), header);
    // Text of 12 characters, and five doubles.
    assert.deepEqual([start % 64, bytes.length - start], [0, 5 * (4 * 12 + 5 * 8)]);
  });

  it('puts an interval around a number', () => {
    const file = written(
      'slope rows.csv --interval 0.9 --dates dmy --missing -9999,n/a',
      'out.csv',
    );
    const [header, first, ...rest] = parse(fs.readFileSync(file));
    assert.deepEqual(header, ['prediction', 'lower', 'upper']);
    const [prediction, lower, upper] = first.map(Number);
    assert(lower < prediction && prediction < upper && Math.abs(prediction - FAR - 1750) < 300);
    assert.deepEqual(rest.at(-1), ['', '', '']);
  });

  it('refuses a kept column of the same name, and flags that do not suit, and writes nothing', () => {
    at('clash.csv', 'lower,probability_1.5,wkt\n1,2,POINT(500500 6600750)\n');
    for (const [line, message] of [
      ['slope clash.csv --interval 0.9 --keep lower', /Column "lower" cannot be kept/],
      ['quarters clash.csv --probabilities --keep probability_1.5', /"probability_1.5" cannot be/],
      ['slope rows.csv --probabilities', /probabilities/],
      ['slope rows.csv --dates ymd', /--dates must be "dmy" or "mdy", got "ymd"/],
    ]) {
      const { status, stderr } = run(`${line} -o none.csv`);
      assert(status === 2 && message.test(stderr), stderr);
    }
    assert(!fs.existsSync(at('none.csv')));
  });

  it('says that the model was trained on degrees, with advice that works', () => {
    at('utm.wkt', 'SRID=32635;POINT(361000 6682000)\n');
    const { status, stderr } = run('degrees utm.wkt -o -');
    assert(status === 1 && !/lon-?lat|region/i.test(stderr), stderr);
    const [, advice] = /the model was trained on degrees.*(--crs \S+)/.exec(stderr);
    // That is 24.49 east, 60.25 north.
    assert.equal(JSON.parse(run(`degrees utm.wkt -o - ${advice}`).stdout).prediction, QUARTERS[0]);
  });
});
