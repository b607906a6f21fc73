// What is expected follows the ArcGIS REST API's pages on geometry objects and feature sets.
// The `readers` suite holds the same kinds of file against GDAL.
import assert from 'node:assert/strict';
import { command } from '../../cli/command.js';
import { encodeTo, featuresOf, scratchFolder } from '../../files.js';

/** Clockwise, as a shell is. */
const box = (from, to) => [
  [from, from],
  [from, to],
  [to, to],
  [to, from],
  [from, from],
];
const FIELDS = [
  { name: 'n', type: 'esriFieldTypeBigInteger' },
  { name: 'seen', type: 'esriFieldTypeDate' },
];
const HEADER = { spatialReference: { wkid: 102139, latestWkid: 3067 }, fields: FIELDS };
const ROW = { attributes: { n: 1, seen: -86400000 }, geometry: { x: 1, y: 2 } };
const READ = {
  geometry: { type: 'Point', coordinates: [1, 2] },
  properties: { n: 1, seen: '1969-12-31T00:00:00.000Z' },
};

describe('Esri JSON', () => {
  const at = scratchFolder();
  const write = (value) => at('a.json', typeof value === 'string' ? value : JSON.stringify(value));
  const shapesOf = async (geometries, header = HEADER) => {
    const features = geometries.map((geometry) => ({ attributes: {}, geometry }));
    return (await featuresOf(write({ ...header, features }))).map(({ geometry }) => geometry);
  };
  const inputOf = async (value) => (await encodeTo(at('a.npy'), write(value))).inputs[0];

  it('has points, paths, boxes, and rings in any order', async () => {
    const hole = box(1, 2).reverse();
    const geometries = [
      { points: [[1, 2]] },
      { paths: [box(0, 1), []] },
      { rings: [hole, box(5, 6), box(0, 3)] },
      { xmin: 0, ymin: 0, xmax: 1, ymax: 1 },
      { x: 'NaN', y: 'NaN' },
      { x: null },
      undefined,
      { rings: [] },
    ];
    assert.deepEqual(await shapesOf(geometries), [
      { type: 'MultiPoint', coordinates: [[1, 2]] },
      { type: 'LineString', coordinates: box(0, 1) },
      { type: 'MultiPolygon', coordinates: [[box(5, 6)], [box(0, 3), hole]] },
      { type: 'Polygon', coordinates: [box(0, 1).reverse()] },
      null,
      null,
      null,
      { type: 'Polygon', coordinates: [] },
    ]);
  });

  it('keeps Z, and never takes M for it', async () => {
    const geometries = [
      { points: [[1, 2, 3]] },
      { hasZ: true, points: [[1, 2, 3, null]] },
      { x: 1, y: 2, z: 3, m: 4 },
    ];
    const shapes = await shapesOf(geometries, { ...HEADER, hasM: true });
    assert.deepEqual(
      shapes.map(({ coordinates }) => coordinates.join()),
      ['1,2', '1,2,3', '1,2,3'],
    );
  });

  it('finds the system by either code, by WKT, or on a geometry', async () => {
    const wkt =
      'PROJCS["Mine",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],UNIT["Degree",0.0174532925199433]],PROJECTION["Mercator"],UNIT["Meter",1]]';
    for (const [spatialReference, crs] of [
      [HEADER.spatialReference, 'EPSG:3067'],
      [{ wkid: 2193 }, 'EPSG:2193'],
      [{ wkt }, 'Mine'],
    ]) {
      const input = await inputOf({ spatialReference, features: [ROW] });
      assert.deepEqual([input.format, input.crs], ['esrijson', crs]);
    }
    const own = { geometry: { x: 500000, y: 0, spatialReference: { wkid: 32633 } } };
    for (const value of [{ features: [own] }, [own], own, own.geometry]) {
      const [{ geometry }] = await featuresOf(write(value), { crs: 4326 });
      assert(Math.abs(geometry.coordinates[0] - 15) < 1e-9);
    }
  });

  it('keeps long integers whole', async () => {
    const file = write('{"features":[{"attributes":{"n":9007199254740993}}]}');
    assert.equal((await featuresOf(file))[0].properties.n, 9007199254740993n);
  });

  it('takes a header that follows the features, however many they are', async () => {
    assert.deepEqual(await featuresOf(write({ features: [ROW], ...HEADER })), [READ]);
    const wide = { ...ROW, popupInfo: 'x'.repeat(2 ** 20) };
    const text = JSON.stringify({ features: Array(18).fill(wide), ...HEADER });
    assert.deepEqual(await featuresOf(write(text)), Array(18).fill(READ));
    const piped = command(['encode', '-', '-o', '-', '--region=0,0,9,9', '--resolution=9'], text);
    assert.match(piped.stderr, /only after its features/);
  });

  it('reads joined pages, and warns if the last is not the end', async () => {
    const page = (exceededTransferLimit) =>
      JSON.stringify({ ...HEADER, features: [ROW], exceededTransferLimit });
    for (const isCut of [false, true]) {
      const warnings = [];
      const rows = await featuresOf(write(`${page(true)}\n${page(isCut)}`), {
        onWarning: (text) => warnings.push(text),
      });
      assert.deepEqual([rows, /exceededTransferLimit/.test(warnings)], [[READ, READ], isCut]);
    }
  });

  it('reads features on lines, and geometries in cells', async () => {
    const lines = [{ attributes: { n: 0 }, geometry: null }, ROW].map((row) => JSON.stringify(row));
    const rows = await featuresOf(write(lines.join('\n')), { keep: ['N'] });
    assert.deepEqual(rows, [
      { geometry: null, properties: { N: 0 } },
      { ...READ, properties: { N: 1 } },
    ]);
    const table = at('a.csv', 'id,SHAPE\n1,"{""x"": 1, ""y"": 2}"\n');
    assert.deepEqual(
      (await featuresOf(table, { geometryColumn: 'SHAPE' }))[0].geometry,
      READ.geometry,
    );
  });

  it('is not GeoJSON that shares a word with it', async () => {
    assert.deepEqual(await featuresOf(write({ geometryType: 'Point', features: [READ] })), [READ]);
  });

  it('names what it cannot read', async () => {
    const one = (geometry) => ({ features: [{ geometry }] });
    for (const [value, message] of [
      [
        one({
          curvePaths: [
            [
              [0, 0],
              {
                c: [
                  [2, 0],
                  [1, 1],
                ],
              },
            ],
          ],
        }),
        /feature 1: it has a circular arc/,
      ],
      [
        one({
          rings: [
            [
              [0, 0],
              [1, '1'],
            ],
          ],
        }),
        /feature 1: expected a position/,
      ],
      [{ ...HEADER, transform: { scale: [1, 1] }, features: [ROW] }, /quantized/],
      [{ error: { code: 499, message: 'Token Required' } }, /error 499.*Token Required/],
      [{ layers: [{ featureSet: { features: [ROW] } }] }, /jq '\.layers\[0\]\.featureSet'/],
    ])
      await assert.rejects(featuresOf(write(value)), message);
  });
});
