import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { readFeatures } from 'tfjs-geo-encodings/node';
import { scratchFolder } from '../files.js';
import { collect, halves, roadside } from '../train/data.js';
import { BIN, shell } from './command.js';

const QUICK = '--effort 0.1 --frame region --resolution 250 --network dense --no-measures';
const NAMES = ['=1+1', '007'];
const NEW = 'id,wkt\na,POINT Z (300 500 7)\nb,\nc,POINT(1\nd,MULTIPOINT((1000 500))\n';
const collection = (features, more) =>
  JSON.stringify({ type: 'FeatureCollection', ...more, features });
const inSystem = (code) => ({ crs: { type: 'name', properties: { name: `EPSG:${code}` } } });

describe('geo-encodings train and predict', () => {
  const at = scratchFolder(before, after);
  const run = (line) => shell(`geo-encodings ${line}`, at());
  const snapshot = () =>
    fs.readdirSync(at('model')).map((name) => [name, fs.readFileSync(at(`model/${name}`))]);
  let trained;
  before(() => {
    at('rows.geojson', collection(halves(80, NAMES), inSystem(32635)));
    at('new.csv', NEW);
    trained = run(`train rows.geojson -o model ${QUICK}`);
  });

  it('says what it chose and scored, and saves a model and a report', () => {
    assert.equal(trained.status, 0, trained.stderr);
    assert.match(
      trained.stderr,
      /Chose region frame.*\n[^]*this model +accuracy 1.000.*\n +plain measures.*\n +the commonest class +accuracy 0.500/,
    );
    assert.match(fs.readdirSync(at('model')).join(), /^model.json,report.html,weights\.\w+\.bin$/);
  });

  it('predicts in order, keeps class names as text, and lists bad rows', () => {
    const { status, stderr } = run('predict model new.csv -o out.csv --keep id --on-invalid warn');
    assert.equal(status, 0, stderr);
    assert.match(
      stderr,
      /^warning: new.csv, line 4: .*\nWrote 4 rows to out.csv .*2 rows without a valid geometry/,
    );
    assert.match(
      fs.readFileSync(at('out.csv'), 'utf8'),
      /^id,prediction,probability\na,'=1\+1,0.9\d+\nb,,\nc,,\nd,007,0.9\d+\n$/,
    );
    assert.match(fs.readFileSync(at('out.csv.invalid.csv'), 'utf8'), /\n2,new.csv,line 4,/);
  });

  it('writes GeoJSON and GeoParquet with the geometry as it came', async () => {
    assert.equal(
      run('predict model new.csv -o out.geojson --keep id --on-invalid ignore').status,
      0,
    );
    const { features } = JSON.parse(fs.readFileSync(at('out.geojson')));
    assert.deepEqual(
      features.map(({ geometry, properties }) => [properties.id, properties.prediction, geometry]),
      [
        ['a', '=1+1', { type: 'Point', coordinates: [300, 500, 7] }],
        ['b', null, null],
        ['c', null, null],
        ['d', '007', { type: 'MultiPoint', coordinates: [[1000, 500]] }],
      ],
    );
    assert.equal(run('predict model rows.geojson -o out.parquet --keep label').status, 0);
    const rows = await collect(readFeatures(at('out.parquet')));
    assert(
      rows.length === 80 &&
        rows.every(({ properties }) => properties.prediction === properties.label),
    );
    assert.equal(
      Buffer.from(rows[0].geometry).readDoubleLE(5),
      halves(1)[0].geometry.coordinates[0],
    );
  });

  it('refuses data in another coordinate system than the training data', () => {
    at('other.geojson', collection(halves(2), inSystem(32634)));
    const { status, stderr } = run('predict model other.geojson -o -');
    assert(
      status === 1 && /EPSG:32634, but the model's training data is in EPSG:32635/.test(stderr),
      stderr,
    );
  });

  it('names the file of a missing label column, and leaves no folder', () => {
    const { status, stderr } = run('train new.csv --label kind -o none');
    assert(status === 1 && /new.csv.*"kind"/.test(stderr), stderr);
    assert(!fs.existsSync(at('none')));
  });

  it('refuses a column that no feature has, and lists those there are', () => {
    for (const line of [
      'train rows.geojson --label kind -o none',
      'predict model rows.geojson --keep kind -o none.csv',
    ]) {
      assert.match(
        run(line).stderr,
        /rows.geojson: there is no column "kind". Its columns are "label"/,
      );
    }
    assert(!fs.existsSync(at('none.csv')));
  });

  it('leaves an earlier model whole on a full disk, and at Ctrl-C', async () => {
    const earlier = snapshot();
    const full = shell(
      `ulimit -f 60; geo-encodings train rows.geojson -o model ${QUICK} --seed 2`,
      at(),
    );
    assert(full.status === 1 && /too large/.test(full.stderr), full.stderr);
    assert.deepEqual(snapshot(), earlier);

    const child = spawn(process.execPath, [BIN, 'train', 'rows.geojson', '-o', 'model'], {
      cwd: at(),
    });
    await once(child.stderr, 'data');
    child.kill('SIGINT');
    assert.deepEqual(await once(child, 'exit'), [null, 'SIGINT']);
    assert.deepEqual(snapshot(), earlier);
  });

  it('trains with surroundings, and asks for the map again', () => {
    const { roads, points } = roadside(200);
    at('roads.geojson', collection(roads));
    at('points.geojson', collection(points));
    const choices = '--effort 0.1 --extent 80 --no-align --augment none --network dense';
    const { status, stderr } = run(
      `train points.geojson --around roads.geojson --by kind -o near ${choices}`,
    );
    assert.equal(status, 0, stderr);
    assert.match(run('predict near points.geojson -o -').stderr, /grouped by "kind".*--around/);
    const { stdout } = run('predict near points.geojson --around roads.geojson -o - --keep label');
    const rows = stdout.trim().split('\n').map(JSON.parse);
    assert(rows.length === 200 && rows.every((row) => row.prediction === row.label));
  });
});
