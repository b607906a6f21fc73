import assert from 'node:assert/strict';
import fs from 'node:fs';
import { DIVEncoder, MEASURE_NAMES, MPPEncoder } from 'tfjs-geo-encodings';
import { adaptGrid, measureVector, toLocalMetres } from 'tfjs-geo-encodings';
import { area, ready } from 'tfjs-geo-encodings/geometry';
import { close } from '../conformance/assertions.js';

const cases = JSON.parse(fs.readFileSync(new URL('../vectors/frames.json', import.meta.url)));
const named = (vector) =>
  Object.fromEntries(MEASURE_NAMES.map((n, i) => [n, Math.expm1(vector[i])]));

describe('measureVector', () => {
  it('takes all of a line that is upright but for rounding', () => {
    const [size, width] = measureVector('LINESTRING(0 0, 1e-15 4, -1e-15 5, 0 9)');
    close([size, width], [Math.log(10), 0], 1e-6);
  });

  it("gives the logarithms of Shapely's measures, in the plane and on the Earth", () => {
    for (const { wkt, degrees, measures } of cases) {
      for (const got of [measureVector(wkt), measureVector(degrees, { lonLat: true })].map(named)) {
        for (const name in measures) close(got[name], measures[name], 1e-3, name);
      }
    }
  });

  it('counts parts, takes a unit, and gives zeros for no geometry', () => {
    const { vertices, holes, points, lines, polygons } = named(measureVector(cases[3].wkt));
    close([vertices, holes, points, lines, polygons], [7, 0, 1, 1, 1], 1e-5);
    const { size, area } = named(measureVector('POLYGON((0 0, 30 0, 30 20, 0 20))', { unit: 10 }));
    close([size, area], [3, 6], 1e-5);
    close(measureVector(null), new Float32Array(MEASURE_NAMES.length), 0);
  });
});

describe('toLocalMetres', () => {
  const vertices = ({ geometries, coordinates }) =>
    geometries?.flatMap(vertices) ?? coordinates.flat(Infinity);

  it('undoes the projection of pyproj, near the origin and kilometres from it', () => {
    for (const { degrees, wide, origin, metres } of cases) {
      close(vertices(toLocalMetres(degrees, { origin })), metres, 1e-6);
      const far = metres.flat().map((value) => 130 * value);
      close(vertices(toLocalMetres(wide, { origin })), far, 1e-5);
    }
  });

  it('lets the toolkit measure a shape', async () => {
    await ready();
    close(area(toLocalMetres(cases[0].degrees)), cases[0].measures.area, 1e-4);
    assert.throws(() => toLocalMetres('POINT(385000 6671300)'), /already projected/);
    assert.throws(() => toLocalMetres('POINT(0 0)', { origin: [0, 95] }), /origin must be/);
  });
});

describe('adaptGrid', () => {
  it('covers the data, for either encoder', () => {
    const grid = adaptGrid(['LINESTRING(100 20, 200 70)', null, 'POINT(150 30)'], { steps: 8 });
    assert.deepEqual([grid.region, grid.resolution], [[98, 18, 202, 72], 13]);
    assert.deepEqual([new MPPEncoder(grid).nx, new DIVEncoder(grid).nx], [9, 8]);
  });

  it('crosses the antimeridian, and copes with data on a line or at a point', () => {
    const grid = adaptGrid(['POINT(179.5 -17)', 'POINT(-179.5 -17)'], { lonLat: true });
    close([grid.region[0], grid.region[2]], [179.48, -179.48], 1e-9);
    const sum = (encoder, wkt) => encoder.encode(wkt).sparse().indices.length;
    assert(sum(new DIVEncoder(grid), 'POINT(-179.5 -17)') > 0);
    assert(sum(new DIVEncoder(adaptGrid(['POINT(3 4)'])), 'POINT(3 4)') > 0);
  });

  it('sizes a local window for most shapes, not for a giant or for points', () => {
    const lines = [...Array(19).fill('LINESTRING(0 0, 30 40)'), 'LINESTRING(0 0, 9000 0)'];
    const shapes = [...lines, ...Array(500).fill('POINT(1 1)')];
    assert.equal(adaptGrid(shapes, { frame: 'local' }).extent, 44);
    assert.equal(adaptGrid(shapes, { frame: 'local', align: true }).extent, 55);
    assert.equal(adaptGrid([cases[1].degrees], { frame: 'local', lonLat: true }).extent, 69);
  });

  it('says why it cannot', () => {
    assert.throws(() => adaptGrid([null]), /no shape/);
    assert.throws(() => adaptGrid(['POINT(1 1)'], { frame: 'local' }), /Give an extent/);
    assert.throws(() => adaptGrid(['POINT(1 1)', 'POINT(1']), /Row 1/);
  });
});
