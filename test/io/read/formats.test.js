import assert from 'node:assert/strict';
import fs from 'node:fs';
import zlib from 'node:zlib';
import * as tf from '@tensorflow/tfjs';
import { geometryDataset, mppLayer } from 'tfjs-geo-encodings';
import { readFeatures } from 'tfjs-geo-encodings/node';
import {
  EXPECTED,
  GRID,
  TOPOLOGY,
  assertMatrix,
  encodeTo,
  featuresOf,
  sample,
  scratchFolder,
  zipOf,
} from '../../files.js';

const FILES = fs
  .readdirSync(sample(''))
  .filter((name) => /^mixed|^polygons.*(shp|zip|parquet|arrow)$/.test(name));

describe('input formats', () => {
  const at = scratchFolder();
  const copyShapefile = (rename = (part) => `p.${part}`) =>
    ['shp', 'dbf', 'cpg', 'prj'].map((part) =>
      at(rename(part), fs.readFileSync(sample(`polygons.${part}`))),
    );
  const edit = (file, change) => {
    const bytes = fs.readFileSync(file);
    change(bytes);
    fs.writeFileSync(file, bytes);
  };

  for (const name of FILES) {
    const count = name.startsWith('mixed') ? 9 : 4;
    it(`${name} gives Shapely's values, also gzipped and under a name that says nothing`, async () => {
      const bytes = fs.readFileSync(sample(name));
      const nameless = at('data', name.endsWith('.gz') ? bytes : zlib.gzipSync(bytes));
      for (const input of [sample(name), nameless]) {
        const { matrix, empty } = await encodeTo(at('out.npy'), input);
        assertMatrix(matrix, EXPECTED.values.slice(0, count));
        assert.equal(empty, 1);
      }
    });

    if (name.endsWith('.wkt')) continue;
    it(`${name} gives its attributes exactly`, async () => {
      const properties = (await featuresOf(sample(name))).map((feature) => feature.properties);
      assert.deepEqual(
        properties.map(({ code }) => String(code)),
        EXPECTED.codes.slice(0, count),
      );
      assert.deepEqual(
        properties.map((each) => each.name || null),
        EXPECTED.names.slice(0, count),
      );
      assert.deepEqual(
        properties.map(({ share }) => Number(share)),
        EXPECTED.shares.slice(0, count),
      );
    });
  }

  it('steps over the index of a FlatGeobuf file', async () => {
    assertMatrix((await encodeTo(at('out.npy'), sample('indexed.fgb'))).matrix, [
      EXPECTED.values[4],
    ]);
  });

  it("reads Parquet's coordinates, dates, decimals and lists", async () => {
    const [first, second] = await featuresOf(sample('typed.parquet'));
    assert.deepEqual(first, {
      geometry: { type: 'Point', coordinates: [23, 37] },
      properties: {
        x: 23,
        y: 37,
        day: '2020-02-29',
        time: '1969-12-31T23:59:59.999999',
        price: '-12345678901234567.89',
        tags: ['a', 'b'],
        flag: true,
      },
    });
    assert.deepEqual(second, {
      geometry: null,
      properties: {
        x: null,
        y: null,
        day: null,
        time: '2020-09-13T12:26:40.123456',
        price: '0.05',
        tags: [],
        flag: null,
      },
    });
  });

  it('reads Parquet with an empty row group, an empty column, times, and a "shape" that is none', async () => {
    const [first, second] = await featuresOf(sample('rare.parquet'));
    assert.deepEqual(second.geometry.coordinates, [3, 4]);
    const { nothing, clock, utc, prices } = first.properties;
    assert.deepEqual(
      [nothing, clock, utc, prices],
      [null, '12:34:56.000001', '1970-01-01T00:00:00Z', ['0.10']],
    );
    assert.deepEqual([second.properties.utc, second.properties.prices], ['infinity', null]);
  });

  it("reads DuckDB's unsigned deltas and intervals", async () => {
    assert.deepEqual(
      (await featuresOf(sample('duckdb.parquet'), { keep: ['big', 'span'] })).map(
        (row) => row.properties,
      ),
      [4000000000, 4000000001].map((big) => ({ big, span: 'P1M2DT3.5S' })),
    );
  });

  it('reads TopoJSON, and asks which object if there are several', async () => {
    const features = await featuresOf(at('t.json', JSON.stringify(TOPOLOGY)));
    assert.deepEqual(
      features.map(({ geometry }) => geometry?.coordinates),
      [
        [
          [
            [20, 20],
            [20, 40],
            [10, 40],
            [20, 20],
          ],
        ],
        undefined,
        [
          [20, 40],
          [20, 20],
        ],
        [12, 22],
      ],
    );
    assert.deepEqual([features[0].id, features[0].properties], ['west', { crop: 'rye' }]);
    const objects = { ...TOPOLOGY.objects, road: { type: 'LineString', arcs: [7] } };
    const two = at('two.json', JSON.stringify({ arcs: TOPOLOGY.arcs, objects, type: 'Topology' }));
    await assert.rejects(
      featuresOf(two),
      /several layers. Choose with --layer from "fields", "road"/,
    );
    await assert.rejects(
      featuresOf(two, { layer: 'road' }),
      /two.json, feature 1: there is no arc 7/,
    );
  });

  it('finds the parts of a Shapefile in capitals, and leaves out deleted records', async () => {
    const [shp, dbf] = copyShapefile((part) => `P.${part.toUpperCase()}`);
    edit(dbf, (bytes) => bytes.write('*', bytes.readUInt16LE(8)));
    const { matrix } = await encodeTo(at('out.npy'), shp);
    assertMatrix(matrix, EXPECTED.values.slice(1, 4));
  });

  it('asks for the code page of a table that does not give it, only if text is kept', async () => {
    const [shp, , cpg] = copyShapefile();
    fs.rmSync(cpg);
    assert.equal((await featuresOf(shp, { keep: ['code'] })).length, 4);
    await assert.rejects(featuresOf(shp), /p.shp, feature 1: .* is not UTF-8.*--encoding/);
    assert.equal((await featuresOf(shp, { encoding: 'latin1' }))[0].properties.name, 'Töölö');
  });

  it('refuses a Shapefile whose table has another number of records', async () => {
    const [shp, dbf] = copyShapefile();
    edit(dbf, (bytes) => bytes.writeUInt32LE(5, 4));
    await assert.rejects(featuresOf(shp), /it has 4 shapes, but its .dbf has 5 records/);
    edit(dbf, (bytes) => bytes.writeUInt32LE(3, 4));
    await assert.rejects(featuresOf(shp), /feature 4: its .dbf ends before/);
  });

  it('asks which member of a zip file to read', async () => {
    const members = {
      'a/one.wkt': 'POINT(1 1)',
      'two.wkt': 'POINT(2 2)',
      '__MACOSX/._two.wkt': '',
    };
    const file = at('both.zip', await zipOf(members));
    await assert.rejects(featuresOf(file), /--layer from "a\/one.wkt", "two.wkt"$/);
    assert.equal((await featuresOf(file, { layer: 'one' }))[0].geometry, 'POINT(1 1)');
  });

  it('gives the ogr2ogr pipe for other formats, with the name quoted for a shell', async () => {
    for (const contents of ['binary\0', '<?xml version="1.0"?><gml:FeatureCollection/>']) {
      await assert.rejects(featuresOf(at("it's.x", contents)), {
        code: 'UNSUPPORTED_FORMAT',
        message:
          /ogr2ogr -f GeoJSON \/vsistdout\/ '.*it'\\''s.x'( LAYER)? \| geo-encodings encode -/,
      });
    }
  });

  it('names a missing file, a folder and a missing column', async () => {
    await assert.rejects(featuresOf(at('none.csv')), /none.csv: no such file or directory/);
    await assert.rejects(featuresOf(at()), /it is a folder/);
    for (const name of [
      'mixed.csv',
      'mixed.parquet',
      'mixed.fgb',
      'polygons.zip',
      'mixed.geojson',
    ]) {
      await assert.rejects(
        encodeTo(at('out.npy'), sample(name), { keep: ['label'] }),
        /no column "label". Its columns are .*"code", "name"/,
      );
    }
  });

  it('feeds fitDataset for more than one epoch', async () => {
    const layer = mppLayer(GRID);
    const model = tf.sequential({
      layers: [layer, tf.layers.dense({ units: 1, kernelInitializer: 'zeros' })],
    });
    model.compile({ optimizer: tf.train.sgd(0.02), loss: 'meanSquaredError' });
    const dataset = geometryDataset(layer, readFeatures(sample('mixed.parquet')), {
      label: (feature) => feature.properties.share,
    });
    const { history } = await model.fitDataset(dataset, { epochs: 3, verbose: 0 });
    const meanSquare = EXPECTED.shares.reduce((sum, share) => sum + share ** 2, 0) / 9;
    assert(Math.abs(history.loss[0] - meanSquare) < 1e-5 && history.loss[2] < history.loss[1]);
  });
});
