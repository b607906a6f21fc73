// `npm run suite -- gis`: rings against GDAL, and advice by following it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { withHeights } from '../../dist/geometry/with-heights.js';
import { shell } from '../cli/command.js';
import { EXPECTED, assertMatrix, featuresOf, readNpy, sample, scratchFolder } from '../files.js';
import { python } from '../oracle/python.js';

const inPython = (...args) => JSON.parse(python(['test/oracle/gis.py', ...args], null, 'files'));

describe('Shapefile rings', () => {
  const at = scratchFolder();
  const polygonsOf = ({ type, coordinates }) =>
    (type === 'Polygon' ? [coordinates] : coordinates)
      .map(([shell, ...holes]) =>
        [shell, ...holes.sort()]
          .map((ring) => String([...ring].sort()))
          .sort()
          .join(' '),
      )
      .sort();

  it('are assembled as by GDAL, and the same when all are wound the other way', async () => {
    const expected = inPython('rings', at()).map(polygonsOf);
    assert(expected.length > 380);
    const read = async () =>
      (await featuresOf(at('rings.shp'))).map(({ geometry }) => polygonsOf(geometry));
    assert.deepEqual(await read(), expected);

    const bytes = fs.readFileSync(at('rings.shp'));
    for (let start = 100; start < bytes.length; start += 8 + 2 * bytes.readUInt32BE(start + 4)) {
      const [parts, points] = [44, 48].map((offset) => bytes.readUInt32LE(start + offset));
      const firsts = Array.from({ length: parts }, (_, i) =>
        bytes.readUInt32LE(start + 52 + 4 * i),
      );
      firsts.forEach((first, i) => {
        const ring = bytes
          .subarray(start + 52 + 4 * parts)
          .subarray(16 * first, 16 * (firsts[i + 1] ?? points));
        const vertices = Array.from({ length: ring.length / 16 }, (_, k) =>
          ring.subarray(16 * k, 16 * k + 16),
        );
        Buffer.concat(vertices.reverse()).copy(ring);
      });
    }
    at('rings.shp', bytes);
    assert.deepEqual(await read(), expected);
  });
});

describe('advice, when it is followed', () => {
  const at = scratchFolder();
  const GRID = '-o out.npy --region=0,0,100,100 --resolution 25';
  const gdal = (...args) => execFileSync('ogr2ogr', args, { cwd: at(), stdio: 'pipe' });
  const adviceFor = (input, pattern) => {
    const { status, stderr } = shell(`geo-encodings encode ${input} ${GRID}`, at());
    assert.equal(status, 1, stderr);
    assert.match(stderr, pattern);
    return pattern.exec(stderr)[0];
  };
  const run = (line) => {
    const { status, stderr } = shell(`${line} ${GRID}`, at());
    assert.equal(status, 0, stderr);
    return readNpy(at('out.npy'));
  };
  const PIPE = /ogr2ogr -f .* encode -/;
  const POLYGONS = EXPECTED.values.slice(0, 4);

  for (const [name, driver] of [
    ['two.sqlite', 'SQLite'],
    ['two.gdb', 'OpenFileGDB'],
  ]) {
    it(`gives the second layer of ${name}`, () => {
      gdal('-f', driver, name, sample('layers.gpkg'), 'roads');
      gdal('-update', '-nlt', 'MULTIPOLYGON', '-select', 'name', name, sample('polygons.shp'));
      assert.match(shell(adviceFor(name, /ogrinfo -q [^ ]+/), at()).stdout, /roads[^]*polygons/);
      const pipe = adviceFor(name, PIPE);
      assert.notEqual(
        shell(`${pipe} ${GRID}`, at()).status,
        0,
        'it fails until LAYER is filled in',
      );
      assertMatrix(run(pipe.replace('LAYER', 'polygons')), POLYGONS);
    });
  }

  it('gives the shapes of GML, and the ways of OpenStreetMap', () => {
    gdal('-nlt', 'MULTIPOLYGON', 'my shapes.gml', sample('polygons.shp'));
    assertMatrix(run(adviceFor("'my shapes.gml'", PIPE).replace('LAYER', 'polygons')), POLYGONS);
    const nodes = '<node id="1" lat="25" lon="0"/><node id="2" lat="25" lon="50"/>';
    at(
      'a.osm',
      `<osm version="0.6">${nodes}<way id="3"><nd ref="1"/><nd ref="2"/><tag k="highway" v="path"/></way></osm>`,
    );
    assertMatrix(
      run(adviceFor('a.osm', PIPE)).map((row) => row.slice(5, 9)),
      [[1, 1, 1, Math.exp(-1)]],
    );
  });

  it('makes curves and meshes readable', () => {
    for (const wkt of [
      'CIRCULARSTRING (0 0,25 25,50 0)',
      'TIN Z (((0 0 0,50 0 0,0 50 0,0 0 0)))',
    ]) {
      at('in.csv', `n,WKT\n1,"${wkt}"\n`);
      gdal('-overwrite', '-select', 'n', 'in.gpkg', 'in.csv');
      const convert = adviceFor('in.gpkg', /ogr2ogr -nlt \w+/);
      assert.equal(
        run(`${convert} -overwrite out.gpkg in.gpkg && geo-encodings encode out.gpkg`)[0][0],
        1,
      );
    }
  });

  it('brings inputs into one system', () => {
    gdal('-t_srs', 'EPSG:3857', 'b.gpkg', sample('polygons.shp'));
    const inputs = `${sample('polygons.shp')} b.gpkg`;
    assertMatrix(run(`geo-encodings encode ${inputs} ${adviceFor(inputs, /--crs [^ \n]+/)}`), [
      ...POLYGONS,
      ...POLYGONS,
    ]);
  });

  it('converts from a datum that needs a grid', () => {
    at('a.csv', 'n,WKT\n1,POINT(-85 50)\n');
    gdal('-a_srs', 'EPSG:4608', '-select', 'n', 'a.gpkg', 'a.csv');
    const convert = adviceFor('a.gpkg --crs EPSG:4326', /ogr2ogr -t_srs .*/).replace(
      'INPUT',
      'a.gpkg',
    );
    assert.equal(run(`${convert} && geo-encodings encode OUTPUT.gpkg --crs EPSG:4326`).length, 1);
  });

  it('makes an inexact change of datum exact', async () => {
    at('b.csv', 'n,WKT\n1,POINT(175 -40)\n');
    gdal('-a_srs', 'EPSG:4272', '-select', 'n', 'old.gpkg', 'b.csv');
    const { stderr } = shell(`geo-encodings encode old.gpkg --crs EPSG:2193 ${GRID}`, at());
    const [, doubt, convert] = /about (\d+) m off.*nzgd2kgrid0005.*(ogr2ogr .*)/.exec(stderr);
    // Debian's PROJ comes with that grid.
    shell(convert.replace('INPUT', 'old.gpkg').replace('OUTPUT', 'exact'), at());
    const placeIn = async (file) =>
      withHeights((await featuresOf(at(file), { crs: 2193, onWarning() {} }))[0]).coordinates;
    const [[x, y], [u, v]] = await Promise.all(['old.gpkg', 'exact.gpkg'].map(placeIn));
    const gap = Math.hypot(x - u, y - v);
    assert(gap > 0.01 && gap < doubt, `${gap} m`);
  });

  it('unpacks xz, and writes a data frame as records', () => {
    shell(`xz -c ${sample('mixed.csv')} > a.csv.xz`, at());
    assertMatrix(
      run(adviceFor('a.csv.xz', /xz -dc .* encode -/).replace('FILE', 'a.csv.xz')),
      EXPECTED.values,
    );
    const write = (call) =>
      python(
        ['-c', `import pandas; print(pandas.read_csv("${sample('mixed.csv')}").${call})`],
        null,
        'files',
      );
    at('a.json', write('to_json()'));
    at('a.json', write(adviceFor('a.json', /to_json\(.*\)/)));
    assertMatrix(run('geo-encodings encode a.json'), EXPECTED.values);
  });
});
