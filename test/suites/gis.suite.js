// `npm run suite -- gis`: rings against GDAL, reprojection against pyproj, and advice by following it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { crsOfCode, crsOfJson } from '../../dist/io/crs/crs.js';
import { compareSystems } from '../../dist/io/crs/compare.js';
import { reprojection } from '../../dist/io/crs/reproject.js';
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

describe('reprojection', () => {
  let systems;
  before(() => (systems = inPython('systems', process.env.EPSG_STEP ?? '20')));
  const move = (coordinates, from, to) => {
    const { apply, doubt } = reprojection(from, to, 'file');
    return { moved: apply({ type: 'MultiPoint', coordinates }).coordinates, doubt };
  };
  const gap = (a, b) => Math.max(...a.map(([x, y], i) => Math.hypot(x - b[i][0], y - b[i][1])));

  it('is within 1 cm of pyproj on one datum, or else refuses or warns, however a system is written', () => {
    let [exact, tried] = [0, 0];
    for (const { code, base, texts, degrees, projected, metres, wgs84 } of systems) {
      for (const [form, text] of Object.entries({ code: `EPSG:${code}`, ...texts })) {
        const [from, to] = [crsOfCode(base), crsOfJson(text)];
        tried++;
        try {
          const { moved, doubt } = move(degrees, from, to);
          const error = gap(moved, projected) * metres;
          assert(error < (doubt ? 10 : 0.01), `${code} as ${form}: ${error} m`);
          const again = move(move(projected, to, from).moved, from, to).moved;
          assert(gap(again, projected) * metres < 0.01, `${code} as ${form}, and back`);
          if (crsOfCode(code).definition && !doubt)
            assert.equal(compareSystems(to, crsOfCode(code)), 'same', `${code} as ${form}`);
          if (error < 0.01) exact++;
        } catch (error) {
          if (error.code !== 'CRS_MISMATCH' || wgs84) throw error;
        }
      }
    }
    console.log(`      ${exact} of ${tried} within 1 cm`);
    assert(exact > 0.95 * tried);
  });

  it('says so when a change of datum can be more than a metre off', () => {
    const usual = systems.filter(({ wgs84 }) => wgs84);
    assert(usual.length > 10);
    for (const { code, wgs84, projected, metres } of usual) {
      const { moved, doubt } = move(wgs84, crsOfCode(4326), crsOfCode(code));
      const error = gap(moved, projected) * metres;
      assert(error < (doubt ? 15 : 1.5), `${code}: ${error} m`);
    }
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
