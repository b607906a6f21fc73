// `npm run suite -- surface`: surfaces as GDAL reads them, and probabilities as Python does.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeSurface } from 'tfjs-geo-encodings/node';
import { cardOf } from 'tfjs-geo-encodings/train';
import { shell } from '../cli/command.js';
import { scratchFolder } from '../files.js';
import { python } from '../oracle/python.js';
import { FAR, QUARTERS, saveDegrees, saveQuarters, saveSlope } from '../jobs/models/models.js';

/** A warning counts as a failure. */
function gdal(program, ...args) {
  const { error, status, stdout, stderr } = spawnSync(program, args.map(String), {
    encoding: 'utf8',
  });
  assert.ifError(error);
  assert.deepEqual([status, stderr], [0, '']);
  return stdout.trim();
}

describe('predictions in other programs', () => {
  const at = scratchFolder(before, after);
  const write = (model, options) =>
    writeSurface(model, at('s.tif'), { onWarning() {}, ...options });
  const info = () => JSON.parse(gdal('gdalinfo', '-json', '-checksum', at('s.tif')));
  const valuesAt = (system, x, y) =>
    gdal('gdallocationinfo', '-valonly', system, at('s.tif'), x, y).split('\n').map(Number);
  let quarters, slope;
  before(async () => {
    quarters = await saveQuarters(at('quarters'));
    slope = await saveSlope(at('slope'));
  });

  it('shows GDAL the place, the names of the bands and the classes', async () => {
    await write(quarters, { grid: 10, probabilities: true });
    const { classes } = cardOf(quarters);
    const { size, geoTransform, bands } = info();
    assert.deepEqual(
      [size, geoTransform],
      [
        [200, 100],
        [500000, 10, 0, 6601000, 0, -10],
      ],
    );
    assert.deepEqual(
      bands.map(({ description }) => description),
      ['prediction', 'probability', ...classes.map((name) => `probability_${name}`)],
    );
    assert.deepEqual(bands[0].categories, classes);
    assert.deepEqual(Object.values(bands[0].metadata['']), classes);
    // 501500, 6600250 in UTM zone 35, by PROJ.
    assert.equal(classes[valuesAt('-wgs84', 27.0265, 59.5406)[0]], QUARTERS[3]);
  });

  it('puts degrees the right way round', async () => {
    const model = await saveDegrees(at('degrees'));
    await write(model, { grid: 5000 });
    assert.equal(gdal('gdalsrsinfo', '-o', 'epsg', at('s.tif')), 'EPSG:4326');
    assert.equal(cardOf(model).classes[valuesAt('-wgs84', 25.5, 60.25)[0]], QUARTERS[1]);
  });

  it('keeps the digits of a large label, and has no system unless it is told', async () => {
    await write(slope, { grid: 100, interval: 0.9 });
    const { coordinateSystem, bands } = info();
    assert.equal(coordinateSystem, undefined);
    assert.deepEqual(
      bands.map(({ description }) => description),
      ['prediction', 'lower', 'upper'],
    );
    assert(Math.abs(valuesAt('-geoloc', 500550, 6600750)[0] - FAR - 1775) < 300);
  });

  it('gives GDAL a system in each form that a model may store', async () => {
    const proj = '+proj=laea +lat_0=50 +lon_0=11 +datum=WGS84 +units=m';
    const as = (format, system) => gdal('gdalsrsinfo', '--single-line', '-o', format, system);
    const forms = ['wkt_esri', 'wkt2', 'projjson'].map((format) => as(format, proj));
    for (const crs of ['EPSG:3067', 'EPSG:2263', 'ESRI:54009', 'IGNF:LAMB93', proj, ...forms]) {
      cardOf(slope).crs = crs;
      await write(slope, { grid: 500 });
      assert.equal(as('proj4', at('s.tif')), as('proj4', crs), crs);
    }
  });

  it('gives NumPy and pandas a probability under the name of each class', () => {
    at('row.wkt', 'POINT(500500 6600250)\n');
    const line = 'geo-encodings predict quarters row.wkt --probabilities -o p.$f';
    assert.equal(shell(`for f in npy npz parquet; do ${line} || exit; done`, at()).status, 0);
    const script = `import json, sys, numpy, pandas
path, names = json.load(sys.stdin)
tables = numpy.load(path + "npy"), numpy.load(path + "npz"), pandas.read_parquet(path + "parquet")
print(json.dumps([[round(table["probability_" + name][0]) for name in names] for table in tables]))`;
    const found = JSON.parse(python(['-c', script], [at('p.'), QUARTERS], 'files'));
    assert.deepEqual(found, Array(3).fill([0, 0, 1, 0]));
  });
});
