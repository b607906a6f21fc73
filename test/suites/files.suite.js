// `npm run suite -- files`: the command against files that GDAL and GeoPandas write, and Python reads.
import assert from 'node:assert/strict';
import { constants } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { MPPEncoder } from 'tfjs-geo-encodings';
import { topology } from 'topojson-server';
import { WORKLOADS, cityFile, dataFolder, readCityWkt } from '../../bench/workloads.js';
import { command, shell } from '../cli/command.js';
import { assertMatrix, encodeTo, readNpy, zipOf } from '../files.js';
import { python } from '../oracle/python.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-files-'));
const at = (name) => path.join(folder, name);
const inPython = (...args) =>
  JSON.parse(python(['test/oracle/files.py', args[0], folder, args[1]], null, 'files'));
const CITY = WORKLOADS.city.options;
const CITY_FLAGS = [`--region=${CITY.region}`, '--resolution=100', '--center'];

function shapelyMatrix(options, geometries) {
  const bytes = python(['test/oracle/expected.py'], { kind: 'mpp', options, geometries });
  const values = new Float64Array(new Uint8Array(bytes).buffer);
  const size = values.length / geometries.length;
  return geometries.map((_, i) => values.subarray(i * size, (i + 1) * size));
}

after(() => fs.rmSync(folder, { recursive: true }));

describe('Helsinki in every input format', () => {
  let matrix;
  before(async () => {
    inPython('write', cityFile);
    // GDAL does not write TopoJSON.
    const city = JSON.parse(fs.readFileSync(at('city.geojson'), 'utf8'));
    fs.writeFileSync(at('city.topojson'), JSON.stringify(topology({ city })));
    const convert = (name, ...flags) =>
      execFileSync('ogr2ogr', [...flags, at(name), at('city.gpkg')]);
    convert('gdal.csv', '-lco', 'GEOMETRY=AS_WKT', '-lco', 'SEPARATOR=SEMICOLON');
    // This driver would turn the metres into degrees if it knew their system.
    convert('gdal.geojsons', '-f', 'GeoJSONSeq', '-a_srs', 'None', '-lco', 'RS=YES');
    ({ matrix } = await encodeTo(at('out.npy'), cityFile, {}, CITY));
  });

  it("as WKT lines, gives Shapely's values", () =>
    assertMatrix(matrix, shapelyMatrix(CITY, readCityWkt())));

  const inOrder = [
    ...[
      'city.geojson',
      'city.ndjson',
      'city.geojsons',
      'gdal.geojsons',
      'city.hex',
      'city.fgb',
      'city.gpkg',
      'city.feather',
      'zstd.feather',
      'parts',
      'city.topojson',
    ],
    ...['wkt.csv.gz', 'wkb.tsv', 'geojson.csv', 'gdal.csv'],
    ...['snappy', 'gzip', 'brotli', 'zstd', 'lz4', 'none', 'v2'].map((name) => `${name}.parquet`),
  ];
  for (const name of inOrder) {
    it(`${name} gives the same matrix`, () => {
      const { status, stderr } = command([
        'encode',
        at(name),
        '-o',
        at('out.npy'),
        '--workers=2',
        ...CITY_FLAGS,
      ]);
      assert.equal(status, 0, stderr);
      // These two writers reverse rings or start them elsewhere, which changes rounding.
      assertMatrix(readNpy(at('out.npy')), matrix, /^gdal.geojsons|topojson/.test(name) ? 1e-6 : 0);
    });
  }

  it('KML, KMZ and the Web Mercator give the same matrix, once reprojected', async () => {
    // As GDAL lays one out. Its own driver would drop the city's invalid polygons.
    const index = '<kml><NetworkLink><Link><href>layers/city.kml</href></Link></NetworkLink></kml>';
    const members = { 'doc.kml': index, 'layers/city.kml': fs.readFileSync(at('city.kml')) };
    fs.writeFileSync(at('city.kmz'), await zipOf(members));
    for (const name of ['city.kml', 'city.kmz', 'mercator.gpkg']) {
      const result = await encodeTo(at('out.npy'), at(name), { crs: at('city.gpkg') }, CITY);
      assertMatrix(result.matrix, matrix);
    }
  });

  it('GPX gives the same points and lines', async () => {
    for (const type of ['POINT', 'LINESTRING']) {
      const flags = ['-t_srs', 'EPSG:4326', '-nlt', type, '-dsco', 'GPX_USE_EXTENSIONS=YES'];
      const where = ['-where', `OGR_GEOMETRY='${type}'`];
      execFileSync('ogr2ogr', [...flags, ...where, at(`${type}.gpx`), at('city.geojson')]);
      const result = await encodeTo(at('out.npy'), at(`${type}.gpx`), { crs: 32635 }, CITY);
      const texts = readCityWkt();
      assertMatrix(
        result.matrix,
        matrix.filter((_, i) => texts[i].startsWith(type)),
      );
    }
  });

  const parts = (ending) => [0, 1, 2].map((dimension) => `part${dimension}.${ending}`);
  for (const names of [
    parts('shp'),
    parts('shp.zip'),
    parts('parquet'),
    ['indexed.fgb'],
    ['points.csv'],
    ['points.parquet'],
  ]) {
    it(`${names.join(', ')}: the same rows, found by a kept column`, async () => {
      const result = await encodeTo(at('out.npy'), names.map(at), { keep: ['n'] }, CITY);
      const rows = parse(fs.readFileSync(at('out.npy.kept.csv')), { from: 2 }).map(Number);
      const wanted = readCityWkt().filter(
        (text) => !names[0].startsWith('points') || text.startsWith('POINT'),
      );
      assert.equal(new Set(rows).size, wanted.length);
      assertMatrix(
        result.matrix,
        rows.map((row) => matrix[row]),
        1e-6,
      );
    });
  }
});

describe("GeoParquet's own test files", () => {
  const source = path.join(dataFolder, 'geoparquet');
  const names = fs.readdirSync(source).filter((name) => name.endsWith('.parquet'));
  it('are there', () => assert(names.length >= 7));
  for (const name of names) {
    it(`${name} matches its CSV, and Shapely`, async () => {
      const csv = path.join(
        source,
        name.replace('encoding_wkb', 'wkt').replace('.parquet', '.csv'),
      );
      const table = parse(fs.readFileSync(csv), { columns: true });
      const isWorld = name === 'example.parquet';
      const options = isWorld
        ? { region: [-180, -90, 180, 90], resolution: 10 }
        : { region: [0, 0, 50, 50], resolution: 5 };
      const keep = [isWorld ? 'name' : 'col'];
      const expected = shapelyMatrix(
        options,
        table.map((row) => row.geometry || 'POINT EMPTY'),
      );
      for (const file of [path.join(source, name), csv]) {
        assertMatrix((await encodeTo(at('out.npy'), file, { keep }, options)).matrix, expected);
        assert.deepEqual(
          parse(fs.readFileSync(at('out.npy.kept.csv')), { from: 2 }).flat(),
          table.map((row) => row[keep[0]]),
        );
      }
    });
  }
});

describe('outputs, read back in Python', () => {
  const input = path.join(dataFolder, 'helsinki.geojson');
  const region = [24.935, 60.164, 24.954, 60.18];
  // The second is compressed in Parquet, and large enough for several row groups.
  for (const options of [
    { region, resolution: 0.002 },
    { region, resolution: 0.0003, floor: 0.05 },
  ]) {
    it(`are equal to the encoder's values with ${JSON.stringify(options)}`, async () => {
      const { features } = JSON.parse(fs.readFileSync(input, 'utf8'));
      const encoder = new MPPEncoder(options);
      for (const format of ['npy', 'npz', 'parquet', 'csv', 'ndjson'])
        await encodeTo(at(`back.${format}`), input, { keep: ['id', 'kind'] }, encoder);
      await encodeTo(at('back-bare.parquet'), input, {}, encoder);
      const { shapes, kept, config, rowGroups } = inPython('read', 'back');
      const tensor = encoder.encodeBatch(features);
      const expected = Buffer.from(tensor.dataSync().buffer);
      tensor.dispose();
      for (const [name, shape] of Object.entries(shapes)) {
        assert.deepEqual(shape, ['float32', features.length, encoder.size]);
        assert(fs.readFileSync(at(`back.${name}.raw`)).equals(expected), name);
      }
      assert.deepEqual(
        kept,
        Array(5).fill(features.map(({ id, properties }) => [id, properties.kind])),
      );
      assert.deepEqual([config, rowGroups], [encoder.toJSON(), options.floor ? 2 : 1]);
    });
  }
});

describe("a FeatureCollection on one line, past Node's longest string", () => {
  it('is read with a small heap', () => {
    const feature = (i) =>
      `{"type":"Feature","properties":{"text":"${'x'.repeat(2 ** 17)}"},"geometry":{"type":"Point","coordinates":[${i % 3},0]}}`;
    const count = Math.ceil(constants.MAX_STRING_LENGTH / 2 ** 17) + 1;
    fs.writeFileSync(at('huge.json'), '{"type":"FeatureCollection","features":[');
    for (let i = 0; i < count; i++)
      fs.appendFileSync(at('huge.json'), feature(i) + (i < count - 1 ? ',' : ']}'));
    const line =
      'NODE_OPTIONS=--max-old-space-size=100 geo-encodings encode huge.json -o huge.npy --region=0,0,2,0.5 --resolution 1';
    const { status, stderr } = shell(line, folder);
    assert.equal(status, 0, stderr);
    assert.deepEqual(
      readNpy(at('huge.npy')).map((row) => row.indexOf(1)),
      Array.from({ length: count }, (_, i) => i % 3),
    );
  });
});
