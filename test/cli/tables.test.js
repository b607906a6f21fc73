import assert from 'node:assert/strict';
import fs from 'node:fs';
import { scratchFolder } from '../files.js';
import { many } from '../train/data.js';
import { storedFolder } from '../train/quick.js';
import { command } from './command.js';

const words = (line) => line.split(' ');
const QUICK = words('--effort 0.02 --threads 1 --network dense --no-measures --no-neighbours');
const PLACE = [...QUICK, ...words('--frame region --resolution 1000 --no-log-label')];

const homes = (count, seed) =>
  many(
    count,
    (random, i) => {
      const [area, kind] = [Math.round(40 + 150 * random()), i % 2 ? 'flat' : 'house'];
      const [x, y] = [385000, 6671000].map((least) => Math.round(least + 1000 * random()));
      const [note, street] = [`seen by ${random()}`, `s${seed}-${i >> 2}`];
      return { id: i + 1, x, y, note, street, area, kind, Price: 3 * area + 200 * (i % 2) };
    },
    seed,
  );

function csvOf(rows, names = Object.keys(rows[0]), delimiter = ',') {
  const lines = [names, ...rows.map((row) => names.map((name) => row[name]))];
  return lines.map((cells) => `${cells.join(delimiter)}\n`).join('');
}

/** Standard output must be one object. */
function jsonOf(args) {
  const { status, stdout, stderr } = command([...args, '--json']);
  assert.equal(status, 0, stderr);
  return JSON.parse(stdout);
}

function refusalOf(args) {
  const { status, stdout, stderr } = command(args);
  assert(status > 0 && stdout.length === 0, stderr);
  return stderr.trim().split('\n').at(-1);
}

describe('geo-encodings on tables', () => {
  const at = scratchFolder(before, after);
  const later = homes(20, 2);
  const trainAll = (test, model) => [
    ...['train', at('homes.csv'), '--test', test, '-o', at(model), ...PLACE],
    ...words('--label price --features all --group street --folds 2'),
  ];
  let result;
  before(() => {
    at('homes.csv', csvOf(homes(80, 1)));
    const text = csvOf(later, words('x y area kind Price')).replace('area,kind', 'AREA,Kind');
    result = jsonOf(trainAll(at('later.csv', text), 'model'));
  });

  it('takes every usable column, and finds each in a test file that spells it otherwise', () => {
    assert.deepEqual(
      result.columns.map(({ name, type }) => `${name} ${type}`),
      ['area number', 'kind category'],
    );
    assert.deepEqual([result.rows, result.folds, result.group], [20, 2, 'street']);
    assert(result.r2 > 0.99, `${result.r2}`);
    assert.match(result.warnings.join(), /Leaving out "id".*Leaving out "note"/);
  });

  it('refuses a test file without a column that is used', () => {
    const file = at('lacking.csv', csvOf(later, words('x y kind Price')));
    assert.match(refusalOf(trainAll(file, 'none')), /No test row has the column "area"/);
  });

  it('evaluates the test file to the score that training gave', () => {
    const { rows, rmse, coverage } = jsonOf([
      'evaluate',
      at('model'),
      at('later.csv'),
      '--interval=0.9',
    ]);
    assert.equal(rows, 20);
    assert(Math.abs(rmse - result.rmse) < 1e-2, `${rmse}, not ${result.rmse}`);
    assert(coverage > 0.5);
  });

  it('predicts from the used columns alone, and names --crs for degrees', () => {
    const rows = [...later.slice(0, 3), { ...later[0], x: 24.9, y: 60.2 }];
    const file = at('new.csv', csvOf(rows, words('x y area kind')));
    const { stdout, stderr } = command(['predict', at('model'), file, '-o', '-']);
    const lines = String(stdout).split('\n', 3);
    for (const [i, line] of lines.entries())
      assert(Math.abs(JSON.parse(line).prediction - later[i].Price) < 20, line);
    assert.match(stderr, /line 5: .* look like degrees.*--crs/);
  });

  it('reads cells as --decimal, --dates, --missing and --case say, and warns of a named id', () => {
    const rows = homes(40, 3).map((row, i) => ({
      ...row,
      area: i === 0 ? 'ask' : `1.${row.area + 100}`,
      sold: `0${1 + (i % 3)}/05/2024`,
      label: i % 2 ? 'Oak' : 'oak',
    }));
    const { classes, columns, warnings } = jsonOf([
      ...['train', at('flags.csv', csvOf(rows, undefined, ';')), '-o', at('flags'), ...PLACE],
      ...words('--features id,area,sold --validation 0.2 --test 0.2'),
      ...words('--decimal comma --dates mdy --missing ask --case keep'),
    ]);
    assert.deepEqual(classes, ['Oak', 'oak']);
    assert.match(columns[1].description, /^number, decimal comma/);
    assert.equal(columns[2].description, 'date, month first, 2024-01-05 to 2024-03-05');
    assert.match(warnings.join(), /"id" looks like an id/);
  });

  it('takes 1.234 beside 9 for a decimal only where commas part the cells', () => {
    const rows = homes(40, 4).map((row, i) => ({
      ...row,
      label: i % 4 ? `1.${row.area + 100}` : 2,
    }));
    const train = (name, delimiter) => [
      ...['train', at(name, csvOf(rows, undefined, delimiter)), '-o', at('marks'), ...PLACE],
      ...words('--validation 0.2 --test 0.2'),
    ];
    assert(jsonOf(train('commas.csv', ',')).mae < 1);
    assert.match(refusalOf(train('semicolons.csv', ';')), /Give --decimal/);
  });

  it('refuses the label as a feature, in whatever case', () => {
    const flags = words('--label price --features area,PRICE');
    const refusal = refusalOf(['train', at('homes.csv'), '-o', at('none'), ...flags, ...PLACE]);
    assert.match(refusal, /"PRICE" is the label/);
  });

  it('names flags in errors about options, and only those that would help', () => {
    const rows = many(40, (random, i) => ({
      lon: 9 * i - 180,
      lat: 70 + 19 * random(),
      label: i % 2,
    }));
    const train = ['train', at('polar.csv', csvOf(rows)), '-o', at('none'), ...QUICK];
    for (const [flags, expected] of [
      ['--method div --resolution 300000', /too much of the Earth.* --planar$/],
      ['--augment turn=x', / --augment turn must be/],
      ['--test 0.9', / --test must be .* or a file,/],
    ]) {
      const refusal = refusalOf([...train, ...words(flags)]);
      assert.match(refusal, expected);
      assert.doesNotMatch(refusal, /region|lon-?lat/i);
    }
  });

  describe('refuses a model', () => {
    const edited = (model, edit) => {
      const folder = fs.mkdtempSync(at('edited-'));
      fs.cpSync(model, folder, { recursive: true });
      const json = JSON.parse(fs.readFileSync(`${folder}/model.json`));
      edit(json.userDefinedMetadata.geoEncodings, `${folder}/${json.weightsManifest[0].paths[0]}`);
      fs.writeFileSync(`${folder}/model.json`, JSON.stringify(json, null, 1));
      return ['predict', folder, at('later.csv'), '-o', '-'];
    };

    it('whose weights are damaged', () => {
      const flip = (_, file) =>
        fs.writeFileSync(
          file,
          fs.readFileSync(file).map((byte, i) => (i === 40 ? byte ^ 1 : byte)),
        );
      assert.match(refusalOf(edited(storedFolder(2, 'trained-div'), flip)), /is damaged/);
    });

    it('whose classes were edited, but not one that was only laid out anew', () => {
      const rows = homes(40, 5);
      const flags = [...words('--label kind --validation 0.2 --test 0.2'), ...PLACE];
      jsonOf(['train', at('kinds.csv', csvOf(rows)), '-o', at('kinds'), ...flags]);
      const swapped = edited(at('kinds'), (card) => card.classes.reverse());
      assert.match(refusalOf(swapped), /edited or damaged/);
      assert.equal(command(edited(at('kinds'), () => {})).status, 0);
    });
  });
});
