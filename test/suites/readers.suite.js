// `npm run suite -- readers`: awkward files against GDAL, and rows that are too large to read.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { FlatGeometry } from '../../dist/geometry/flat.js';
import { readGeometry } from '../../dist/geometry/read.js';
import { command } from '../cli/command.js';
import { featuresOf, scratchFolder } from '../files.js';
import { python } from '../oracle/python.js';

const rounded = (value) => (typeof value === 'number' ? Number(value.toPrecision(12)) + 0 : value);

function pathsOf(geometry) {
  const flat = new FlatGeometry();
  readGeometry(geometry, flat);
  return [flat.kinds, flat.ends, Array.from(flat.xy.subarray(0, 2 * flat.vertexCount), rounded)];
}

describe('awkward files', () => {
  const at = scratchFolder(before, after);
  let cases;
  before(() => (cases = JSON.parse(python(['test/oracle/make_awkward.py', at()], null, 'files'))));

  it('are read as GDAL reads them, and a folder as PyArrow does', async () => {
    assert.equal(cases.length, 26);
    for (const { file, layer, features } of cases) {
      const rows = await featuresOf(at(file), { layer });
      assert.equal(rows.length, features.length, file);
      features.forEach(({ geometry, properties }, i) => {
        const place = `${file} ${layer ?? ''}, row ${i}`;
        assert.deepEqual(pathsOf(rows[i].geometry), pathsOf(geometry), place);
        for (const [name, value] of Object.entries(properties))
          assert.equal(rounded(rows[i].properties[name]), rounded(value), `${place}, ${name}`);
      });
    }
  });

  it('in GeoArrow are refused if a line is too long', () =>
    assert.rejects(featuresOf(at('long.parquet')), /row 2: "geometry" has more than 10000000/));

  it('in UTF-16 are refused if their pages point in a circle', async () => {
    const bytes = fs.readFileSync(at('UTF-16le.gpkg'));
    assert.equal(bytes[100], 5, 'the first page points to others');
    bytes.writeUInt32BE(1, 108);
    await assert.rejects(featuresOf(at('circle.gpkg', bytes)), /damaged/);
  });
});

describe('a row that is too large', () => {
  const at = scratchFolder();
  const many = (item, count, joint = ',') => (item + joint).repeat(count - 1) + item;
  const line = () => `[${many('[1,2]', 2e7)}]`;
  const shape = () => `{"type":"LineString","coordinates":${line()}}`;
  const feature = (geometry, value = 0) =>
    `{"type":"Feature","properties":{"label":${value}},"geometry":${geometry}}`;
  const VERTICES = /(feature|line) \d: the geometry has more than 10000000 vertices/;
  const FILES = {
    'line.geojson': [() => `{"type":"FeatureCollection","features":[${feature(shape())}]}`],
    'line.ndjson': [() => `${feature(null)}\n${feature(shape())}\n`],
    'wkt.csv': [() => `label,wkt\n0,"LINESTRING(${many('1 2', 2e7)})"\n`],
    'json.csv': [() => `label,geometry\n0,"${shape().replaceAll('"', '""')}"\n`],
    'line.kml': [
      () =>
        `<kml><Placemark><LineString><coordinates>${many('1,2', 2e7, ' ')}</coordinates></LineString></Placemark></kml>`,
    ],
    'line.topojson': [
      () =>
        `{"type":"Topology","objects":{"a":{"type":"LineString","arcs":[0]}},"arcs":[${line()}]}`,
    ],
    'list.geojson': [() => feature(null, `[${many('0', 1e7)}]`), /more than 8388608 values/],
    'keys.geojson': [() => feature(null, `{${many('"a":0', 5e6)}}`), /more than 4194304 members/],
    'cells.csv': [() => `x,y\n1,2\n${many('1', 2e7)}\n`, /line 3: it has more than 4194304 cells/],
  };
  const refuses = (args, message) => {
    const before = fs.readdirSync(at());
    const { status, stderr } = command(args);
    assert(status === 1 && message.test(stderr), stderr);
    assert.deepEqual(fs.readdirSync(at()), before);
  };

  for (const [name, [make, message = VERTICES]] of Object.entries(FILES)) {
    it(`is refused in ${name}, with nothing left behind`, () =>
      refuses(
        ['encode', at(name, make()), '-o', at('a.npy'), '--region=0,0,9,9', '--resolution=9'],
        message,
      ));
  }

  it('is refused by train, predict and tiles', () => {
    const file = at('line.geojson', FILES['line.geojson'][0]());
    refuses(['train', file, '-o', at('model')], VERTICES);
    refuses(['predict', 'models/building-shape', file, '-o', at('a.csv')], VERTICES);
    refuses(['tiles', file, '-o', at('tiles.geojson'), '--size=1'], VERTICES);
  });
});
