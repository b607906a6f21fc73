import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as tf from '@tensorflow/tfjs';
import { divLayer, mppLayer } from 'tfjs-geo-encodings';
import { saveModel } from 'tfjs-geo-encodings/node';
import { EXPECTED, GRID, assertMatrix, encodeTo, sample, scratchFolder } from '../files.js';

describe('encodeFiles', () => {
  const at = scratchFolder();
  const run = (input, options, encoder) => encodeTo(at('out.npy'), input, options, encoder);
  const wkt = (...lines) => at('in.wkt', lines.join('\n'));
  const snapshot = () => fs.readdirSync(at()).map((name) => [name, fs.readFileSync(at(name))]);
  const declaring = (name, crs) =>
    at(
      name,
      JSON.stringify({
        type: 'FeatureCollection',
        features: [{ type: 'Point', coordinates: [25, 60] }],
        crs: { type: 'name', properties: { name: crs } },
      }),
    );

  it('joins inputs of different formats in order', async () => {
    const { matrix } = await run([sample('polygons.zip'), sample('mixed.wkt')]);
    assertMatrix(matrix, [...EXPECTED.values.slice(0, 4), ...EXPECTED.values]);
  });

  for (const backend of ['cpu', 'wasm']) {
    it(`runs the layer on the ${backend} backend`, async () => {
      const { matrix } = await run(Array(5).fill(sample('mixed.wkt')), { backend });
      assertMatrix(matrix, Array(5).fill(EXPECTED.values).flat());
      assert.equal(tf.getBackend(), backend);
    });
  }

  describe('bad rows', () => {
    const lines = Array.from({ length: 7000 }, (_, i) =>
      i === 2500 || i === 6500 ? 'POINT(1)' : 'POINT(23 37)',
    );

    for (const workers of [1, 2]) {
      it(`stop the run at the first, and leave an earlier output whole (${workers} threads)`, async () => {
        await run(sample('mixed.csv'), { keep: ['name'] });
        const input = wkt(...lines);
        const before = snapshot();
        await assert.rejects(run(input, { workers }), {
          name: 'FileError',
          code: 'INVALID_ROW',
          file: input,
          place: 'line 2501',
        });
        assert.deepEqual(snapshot(), before);
      });
    }

    it('become zeros in their place, and are listed until a clean run', async () => {
      const { matrix, invalid, invalidRows, warnings } = await run(wkt('', ...lines), {
        onInvalid: 'warn',
        workers: 2,
      });
      assertMatrix(matrix.slice(2499, 2502), [
        EXPECTED.values[4],
        EXPECTED.values[1],
        EXPECTED.values[4],
      ]);
      assert.deepEqual(
        [invalid, ...invalidRows.map(({ row, place }) => [row, place])],
        [2, [2500, 'line 2502'], [6500, 'line 6502']],
      );
      assert.match(warnings.join(), /in.wkt, line 6502: at character 8, .*Row 6500 is zeros/);
      assert.match(
        fs.readFileSync(at('out.npy.invalid.csv'), 'utf8'),
        /^row,file,place,reason\n2500,.*line 2502,.*\n6500,.*\n$/,
      );
      assert.match(warnings.join(), /in.wkt, line 1: blank lines are not rows/);
      assert.deepEqual((await run(wkt(...lines), { onInvalid: 'ignore' })).warnings, []);
      await run(sample('mixed.wkt'));
      assert.deepEqual(fs.readdirSync(at()), ['in.wkt', 'out.npy', 'out.npy.encoder.json']);
    });
  });

  describe('the output', () => {
    it('is never an input, under any name', async () => {
      const input = at('in.csv', 'x,y\n1,2\n');
      fs.symlinkSync(input, at('soft.csv'));
      fs.linkSync(input, at('hard.csv'));
      fs.linkSync(input, at('out.npy.kept.csv'));
      const before = snapshot();
      for (const name of ['in.csv', 'soft.csv', 'hard.csv', 'out.npy'])
        await assert.rejects(encodeTo(at(name), input), /it is also an input/);
      await assert.rejects(
        encodeTo(at('b.csv'), input, { saveEncoder: input }),
        /it is also an input/,
      );
      assert.deepEqual(snapshot(), before);
    });

    it('keeps the link and the permissions of the file that it replaces', async () => {
      fs.chmodSync(at('real.npy', 'old'), 0o640);
      fs.symlinkSync(at('real.npy'), at('out.npy'));
      await run(sample('mixed.wkt'));
      assert(fs.lstatSync(at('out.npy')).isSymbolicLink());
      assert.deepEqual(
        [fs.statSync(at('real.npy')).mode & 0o777, fs.statSync(at('real.npy')).size],
        [0o640, 128 + 9 * 25 * 4],
      );
    });

    it('is named if it cannot be written', async () => {
      await assert.rejects(
        encodeTo(at('no/out.npy'), sample('mixed.wkt')),
        /no\/out.npy: could not be written: no such file or directory/,
      );
    });
  });

  describe('the grid', () => {
    it("covers the data's bounds by default, and says so", async () => {
      const { matrix, config, warnings } = await run(sample('mixed.wkt'), {}, { resolution: 25 });
      assertMatrix(matrix, EXPECTED.values);
      assert.deepEqual(config.region, [0, 0, 100, 100]);
      assert.match(warnings.join(), /^Using the data's bounds, --region=0,0,100,100\./);
      assert.deepEqual(
        (await run(wkt('POINT(5 5)'), {}, { resolution: 2 })).config.region,
        [3, 3, 7, 7],
      );
      await assert.rejects(
        run(wkt('POINT EMPTY'), {}, { resolution: 2 }),
        /no shape to take a region from/,
      );
    });

    it('crosses the antimeridian with the data, and ignores rows that are not degrees', async () => {
      const input = wkt('POINT(179 -17)', 'POINT(-179.5 -16)', 'POINT(5000 5000)');
      const { config } = await run(
        input,
        { onInvalid: 'ignore' },
        { resolution: 50000, lonLat: true },
      );
      assert.deepEqual(config.region, [179, -17, -179.5, -16]);
    });

    it('comes from a config, an output, or the footer of a Parquet file', async () => {
      await encodeTo(
        at('train.parquet'),
        sample('mixed.wkt'),
        { saveEncoder: at('grid.json') },
        { resolution: 25 },
      );
      fs.copyFileSync(at('train.parquet'), at('moved.parquet'));
      for (const name of [
        'grid.json',
        'train.parquet.encoder.json',
        'train.parquet',
        'moved.parquet',
      ]) {
        assertMatrix((await run(wkt('POINT(23 37)'), {}, at(name))).matrix, [EXPECTED.values[4]]);
      }
      for (const name of ['mixed.geojson', 'mixed.parquet', 'mixed.fgb']) {
        await assert.rejects(run(at('in.wkt'), {}, sample(name)), /expected an encoder's config/);
      }
    });

    it('comes from a saved model, with what it has learned', async () => {
      const input = tf.input({ shape: [null, 3] });
      const near = mppLayer({ ...GRID, learnScale: true, name: 'near' });
      const outputs = [near.apply(input), divLayer({ ...GRID, name: 'tiles' }).apply(input)];
      near.setWeights([tf.fill([25, 1], Math.log(0.5))]);
      await saveModel(tf.model({ inputs: input, outputs }), at('model'));
      await assert.rejects(
        run(sample('mixed.wkt'), {}, at('model')),
        /--encoder-layer from "near", "tiles"/,
      );
      const { matrix } = await run(sample('mixed.wkt'), { encoderLayer: 'near' }, at('model'));
      // Half the scale squares each value.
      assertMatrix(
        matrix,
        EXPECTED.values.map((row) => row.map((value) => value ** 2)),
      );
    });
  });

  describe('warnings', () => {
    const UTM = [385000, 6671000, 387000, 6673000];
    for (const [shape, grid, message] of [
      [
        'POINT(6672000 386000)',
        { region: UTM, resolution: 500 },
        /1 of 1 shapes lie outside.*x and y swapped/,
      ],
      [
        'POINT(60.2 24.9)',
        { region: [24, 60, 25, 61], resolution: 9000, lonLat: true },
        /x and y swapped/,
      ],
      [
        'POINT(24.9 60.2)',
        { region: UTM, resolution: 500 },
        /data looks like degrees, but the region like metres/,
      ],
      [
        'POINT(386000 6672000)',
        { region: [24, 60, 25, 61], resolution: 0.5 },
        /region looks like degrees, but the data like metres/,
      ],
      ['POINT(500000 6672000)', { region: UTM, resolution: 500 }, /another place/],
      [
        'LINESTRING(24.9 60.1, 25 60.2)',
        { resolution: 100 },
        /single point. The coordinates look like degrees.*--lon-lat/,
      ],
      [
        'LINESTRING(0 0, 1005 1000)',
        { method: 'div', resolution: 100 },
        /tiles end at 1000,1000, just short/,
      ],
    ]) {
      it(`name the cause for ${shape}`, async () =>
        assert.match((await run(wkt(shape), {}, grid)).warnings.at(-1), message));
    }

    it('explain a grid of no tiles, and stay away from good data', async () => {
      await assert.rejects(
        run(wkt('LINESTRING(24.9 60.1, 25 60.2)'), {}, { method: 'div', resolution: 100 }),
        /look like degrees/,
      );
      assert.deepEqual((await run(sample('mixed.parquet'))).warnings, []);
    });
  });

  describe('a declared CRS', () => {
    const LON_LAT = { region: [24, 59, 26, 61], resolution: 50000, lonLat: true };

    for (const name of [
      'mixed.geojson',
      'mixed.fgb',
      'mixed.parquet',
      'polygons.shp',
      'polygons.zip',
    ]) {
      it(`in ${name} stops metres being taken for degrees`, async () => {
        await assert.rejects(run(sample(name), {}, LON_LAT), {
          code: 'CRS_MISMATCH',
          message: /(EPSG:3067|TM35FIN.*), which is projected/,
        });
      });
    }

    it('is pointed out when lengths will be degrees', async () => {
      const input = declaring('a.json', 'urn:ogc:def:crs:OGC:1.3:CRS84');
      assert.match(
        (await run(input, {}, { ...LON_LAT, resolution: 1, lonLat: false })).warnings.join(),
        /a.json is in degrees \(EPSG:4326\).*--lon-lat/,
      );
      assert.deepEqual((await run(input, {}, LON_LAT)).warnings, []);
    });

    it('must agree between Shapefiles, which give no code', async () => {
      const prj = fs.readFileSync(sample('polygons.prj'), 'utf8');
      const inputs = [sample('polygons.shp'), at('b.shp', fs.readFileSync(sample('polygons.shp')))];
      at('b.prj', prj.replace(/PROJCS\["\w+/, 'PROJCS["Renamed'));
      assert.deepEqual((await run(inputs)).warnings, []);
      at('b.prj', prj.replace('"Central_Meridian",27', '"Central_Meridian",21'));
      await assert.rejects(run(inputs), { code: 'CRS_MISMATCH' });
    });

    it('must agree between files, and between rows', async () => {
      await assert.rejects(
        run([sample('mixed.fgb'), declaring('a.json', 'EPSG:32634')]),
        /a.json: it is in EPSG:32634, but .*mixed.fgb is in EPSG:3067.*--crs EPSG:3067/,
      );
      const { warnings } = await run([sample('mixed.fgb'), declaring('a.json', 'EPSG:32635')]);
      assert.match(warnings.join(), /Only their datums differ/);
      const input = wkt(
        'SRID=3067;POINT(1 2)',
        '0101000020E6100000000000000000F03F0000000000000040',
      );
      await assert.rejects(run(input), /line 2: it is in EPSG:4326, but .* starts in EPSG:3067/);
    });
  });
});
