// `npm run suite -- outputs`: what `predict` and `tiles` write, in GDAL, SQLite, DuckDB, GeoPandas and Shapely.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { predictFiles, writeTiles } from 'tfjs-geo-encodings/node';
import { BIN } from '../cli/command.js';
import { featuresOf, scratchFolder } from '../files.js';
import { QUARTERS, saveDegrees, saveQuarters } from '../jobs/models/models.js';
import { python } from '../oracle/python.js';

const QUIET = { onWarning() {} };
/** Each call is the name of a function and its arguments. Python is slow to start, so some go together. */
const oracles = (calls) => JSON.parse(python(['test/oracle/outputs.py'], calls, 'outputs'));
const oracle = (...call) => oracles([call])[0];

/** A warning counts as a failure. */
function run(program, ...args) {
  const { error, status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  assert.ifError(error);
  assert.deepEqual([status, stderr], [0, ''], stdout + stderr);
  return stdout;
}

/** Debian's `gdal-bin` brings the validator, for the system's Python. */
function validate(file) {
  const flags = ['--extra', '--warning-as-error'];
  assert.equal(
    run('/usr/bin/python3', '-m', 'osgeo_utils.samples.validate_gpkg', ...flags, file),
    '',
  );
}

describe('outputs in other programs', () => {
  const at = scratchFolder(before, after);
  let quarters;
  before(async () => (quarters = await saveQuarters(at('quarters'))));

  it('keeps types, values, heights and the system in a GeoPackage', async () => {
    oracle('make_typed', at());
    for (const input of ['typed.gpkg', 'typed.parquet']) {
      await predictFiles(quarters, at(input), at('out.gpkg'), {
        keep: ['*'],
        probabilities: true,
        ...QUIET,
      });
      validate(at('out.gpkg'));
      assert.equal(oracle('same_table', at('typed.gpkg'), at('out.gpkg')).length, 8 + 2 + 4);
    }
  });

  it('passes the validator with awkward names, empty shapes, and no rows', async () => {
    const header = 'wkt,fid,geom,FID,"a""b",rowid,select\n';
    const rows = [
      'POINT EMPTY',
      'POINT M (500500 6600250 1)',
      'SRID=32635;POINT Z (500500 6600250 1)',
    ];
    for (const text of [rows.map((wkt) => `${wkt},1,2,3,4,5,6\n`).join(''), '']) {
      const output = at(`gpkg_it's "odd".gpkg`);
      await predictFiles(quarters, at('in.csv', header + text), output, {
        keep: ['*'],
        geometryColumn: 'wkt',
        ...QUIET,
      });
      validate(output);
      assert.match(run('ogrinfo', '-al', output), text ? /a"b \(String\) = 4/ : /Feature Count: 0/);
    }
  });

  it('has a spatial index that SQLite finds sound, and that stays so when GDAL edits', async () => {
    const count = await writeTiles([], at('t.gpkg'), { region: [0.1, 0.1, 370, 370], size: 1 });
    assert.deepEqual(oracle('index_of', at('t.gpkg'), 't'), ['ok', count, 0]);
    await writeTiles([], at('t.gpkg'), { region: [0, 0, 20, 20], size: 1 });
    for (const sql of [
      'DELETE FROM t WHERE fid < 101',
      'INSERT INTO t (geom) SELECT geom FROM t WHERE fid = 200',
      'UPDATE t SET geom = (SELECT geom FROM t WHERE fid = 400) WHERE fid = 101',
      'UPDATE t SET fid = 900 WHERE fid = 102',
    ])
      run('ogrinfo', '-q', at('t.gpkg'), '-sql', sql);
    assert.deepEqual(oracle('index_of', at('t.gpkg'), 't'), ['ok', 301, 0]);
  });

  it('states a system that came as a code or as WKT, with or without a form in WKT 1', async () => {
    const own = '+proj=laea +lat_0=50 +lon_0=11 +datum=WGS84 +units=m';
    at('point.csv', 'WKT,a\nPOINT(0 0),1\n');
    run('ogr2ogr', '-a_srs', own, at('own.shp'), at('point.csv'));
    const codes = ['EPSG:4326', 'EPSG:4269', 'EPSG:3067', 'EPSG:2263', 'EPSG:8857', 'ESRI:54009'];
    const calls = [];
    for (const [i, system] of [...codes, own].entries()) {
      const crs = system === own ? at('own.shp') : system;
      for (const ending of ['gpkg', 'parquet', 'geojson']) {
        const file = at(`${i}.${ending}`);
        await writeTiles([], file, { region: [0, 0, 2, 2], size: 1, crs, ...QUIET });
        assert.equal((await featuresOf(file, { crs, onWarning: assert.fail })).length, 4);
      }
      validate(at(`${i}.gpkg`));
      calls.push(['systems_of', at(`${i}`), system]);
    }
    const all = { duckdb: true, geopandas: true, gpkg: true, geojson: true };
    assert.deepEqual(oracles(calls), Array(calls.length).fill(all));
  });

  for (const [format, header, row] of [
    ['NDJSON', '', '{"type":"Point","coordinates":[501500,6600250]}\n'],
    ['WKT', '', 'POINT(501500 6600250)\n'],
    ['CSV', 'x,y\n', '501500,6600250\n'],
  ]) {
    it(`answers each row of a slow pipe of ${format} before the next comes`, async () => {
      const args = [BIN, 'predict', at('quarters'), '-', '-o', '-', '--quiet'];
      const child = spawn(process.execPath, args, { timeout: 60_000 });
      const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
      for (const text of [header + row, row, row]) {
        child.stdin.write(text);
        assert.equal(JSON.parse((await answers.next()).value).prediction, QUARTERS[3]);
      }
      child.stdin.end();
      assert.deepEqual(await once(child, 'close'), [0, null]);
    });
  }

  it('does not let GDAL take an unknown plane for degrees', async () => {
    await writeTiles([], at('plane.geojson'), { region: [0, 0, 1000, 1000], size: 500 });
    assert.equal(oracle('kind_of_system', at('plane.geojson')), 'Engineering CRS');
  });

  it('cuts polygons at the antimeridian and round the poles, as Shapely does', async () => {
    oracle('make_crossing', at('crossing.wkt'));
    const model = await saveDegrees(at('degrees'));
    await predictFiles(model, at('crossing.wkt'), at('crossing.geojson'), QUIET);
    const [count, faults] = oracle('check_crossing', at('crossing.geojson'));
    assert(count > 250);
    assert.deepEqual(faults.slice(0, 2), [], `${faults.length} faults`);
  });

  it('covers a plane, both sides of the antimeridian and the globe with hexagons', async () => {
    const plane = [385000.1, 6671300.7, 387000, 6673300];
    const sides = [
      [178.3, -18, 180, -16],
      [-180, -18, -179, -16],
    ];
    const globe = [-180, -90, 180, 90];
    const calls = [];
    for (const [options, boxes] of [
      [{ region: plane, size: 70.3, crs: 32635 }, [plane]],
      [{ region: [178.3, -18, -179, -16], size: 7000, lonLat: true }, sides],
      [{ region: globe, size: 400_000, lonLat: true }, [globe]],
    ]) {
      const file = at(`hex${calls.length}.geojson`);
      await writeTiles([], file, { shape: 'hex', ...options });
      calls.push(['check_cover', file, boxes]);
    }
    assert.deepEqual(oracles(calls), Array(3).fill([true, true, true, true]));
  });
});
