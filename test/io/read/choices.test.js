// What a reader settles for a whole file: its geometry column, the form of its cells, and its system.
import assert from 'node:assert/strict';
import {
  EXPECTED,
  assertMatrix,
  encodeTo,
  featuresOf,
  sample,
  scratchFolder,
} from '../../files.js';

const lines = (values) => values.map((value) => JSON.stringify(value)).join('\n');
/** POINT (23 37), which is row 4 of the samples. */
const WKB = Buffer.from('010100000000000000000037400000000000804240', 'hex');
const HEX = WKB.toString('hex');
const [POINT, NOTHING] = [EXPECTED.values[4], EXPECTED.values[1]];

describe('the geometry column', () => {
  const at = scratchFolder();

  it('is found after any number of nulls, and the others are named', async () => {
    const rows = Array.from({ length: 3000 }, (_, i) => ({
      lon: 1,
      lat: 2,
      geom: i < 2999 ? null : HEX,
    }));
    const csv = `lon,lat,geom\n${rows.map((row) => Object.values(row).join()).join('\n')}`;
    for (const file of [at('a.csv', csv), at('a.ndjson', lines(rows))]) {
      const { matrix, warnings } = await encodeTo(at('out.npy'), file);
      assertMatrix(matrix.slice(-2), [NOTHING, POINT]);
      assert.match(
        warnings.join(),
        /read from "geom", but could be in "lon,lat". Choose with --geometry-column/,
      );
    }
  });

  it('does not change from row to row', async () => {
    const file = at('a.ndjson', lines([{ geom: HEX }, { lon: 1, lat: 2 }]));
    await assert.rejects(encodeTo(at('out.npy'), file), /line 2: there is no column "geom"/);
  });

  it("is JSON-FG's place, in the order of its system's axes", async () => {
    const features = [
      { type: 'Feature', geometry: null, place: { type: 'Point', coordinates: [1, 2] } },
    ];
    for (const [code, expected] of [
      [3067, [1, 2]],
      [3035, [2, 1]],
    ]) {
      const coordRefSys = `http://www.opengis.net/def/crs/EPSG/0/${code}`;
      const [{ geometry }] = await featuresOf(
        at('a.json', JSON.stringify({ type: 'FeatureCollection', coordRefSys, features })),
      );
      assert.deepEqual(geometry.coordinates, expected);
    }
  });

  it('may hold WKB in any usual wrapping, or a missing point', async () => {
    const escaped = HEX.replace(/../g, '\\x$&');
    const cells = [
      WKB.toString('base64'),
      `4750000100000000${HEX}`,
      `0x00000000${HEX}`,
      escaped,
      `b'${escaped}'`,
    ];
    const missing = ['POINT (NaN NaN)', '<NA>', { type: 'Point', coordinates: [null, null] }];
    const file = at('a.ndjson', lines([...cells, ...missing].map((outline) => ({ outline }))));
    assertMatrix((await encodeTo(at('out.npy'), file)).matrix, [
      ...cells.map(() => POINT),
      ...missing.map(() => NOTHING),
    ]);
    await assert.rejects(
      featuresOf(at('a.csv', `geom\n0xE6100000010C${HEX.slice(10)}`)),
      /SQL Server.*STAsBinary/,
    );
  });
});

describe('a kept name', () => {
  const at = scratchFolder();
  it('matches exactly if any row does, however late', async () => {
    const rows = Array.from({ length: 3000 }, (_, i) => ({
      x: 1,
      y: 2,
      [i < 2999 ? 'REF' : 'ref']: i,
    }));
    const features = await featuresOf(at('a.ndjson', lines(rows)), { keep: ['ref'] });
    assert.deepEqual(
      features.flatMap(({ properties }) => properties.ref ?? []),
      [2999],
    );
  });
});

describe('crs', () => {
  const at = scratchFolder();
  // From pyproj.
  const [DEGREES, METRES] = [
    [24.94, 60.17],
    [385700.4214, 6672126.743],
  ];
  const positionOf = async (file, crs) => {
    const warnings = [];
    const [{ geometry }] = await featuresOf(file, {
      crs,
      onWarning: (text) => warnings.push(text),
    });
    return { position: geometry.coordinates, warnings: warnings.join() };
  };

  it('is a code, or the system of a file', async () => {
    const file = at('a.json', JSON.stringify({ type: 'Point', coordinates: DEGREES }));
    for (const crs of [
      3067,
      'epsg:3067',
      sample('polygons.prj'),
      sample('polygons.zip'),
      sample('layers.gpkg'),
    ]) {
      const { position, warnings } = await positionOf(file, crs);
      assert(Math.hypot(position[0] - METRES[0], position[1] - METRES[1]) < 0.01 && !warnings, crs);
    }
    await assert.rejects(positionOf(file, 'EPSG:1'), { code: 'INVALID_OPTION' });
    await assert.rejects(positionOf(file, sample('mixed.wkt')), /names no coordinate system/);
  });

  it('says what it assumes, and what it cannot do exactly', async () => {
    assert.match(
      (await positionOf(at('a.wkt', 'POINT(1 2)'), 3067)).warnings,
      /taken to be in EPSG:3067/,
    );
    assert.match(
      (await positionOf(at('a.wkt', 'SRID=4326;POINT(0 52)'), 27700)).warnings,
      /needs a grid/,
    );
    await assert.rejects(
      positionOf(at('a.wkt', 'SRID=4608;POINT(-85 50)'), 4326),
      /NAD27.*needs a grid/,
    );
    await assert.rejects(
      positionOf(at('a.wkt', 'SRID=4326;POINT(0 152)'), 3067),
      /line 1: .*cannot be taken/,
    );
  });

  it('gives the same on worker threads, and never writes over the file that it names', async () => {
    const run = (output, options) =>
      encodeTo(output, sample('mixed.gpkg'), { crs: 'EPSG:32635', ...options });
    assertMatrix((await run(at('out.npy'), { workers: 2 })).matrix, EXPECTED.values);
    const crs = at('a.csv', 'geom\nSRID=3067;POINT(1 2)');
    await assert.rejects(run(crs, { crs }), /it is also an input/);
  });
});
