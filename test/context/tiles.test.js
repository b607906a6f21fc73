import assert from 'node:assert/strict';
import geodesic from 'geographiclib-geodesic';
import { GeoMap, tiles } from 'tfjs-geo-encodings';
import { close } from '../conformance/assertions.js';

const boxOf = ({ geometry }) => [...geometry.coordinates[0][0], ...geometry.coordinates[0][2]];
const metres = (x0, y0, x1, y1) => geodesic.Geodesic.WGS84.Inverse(y0, x0, y1, x1).s12;

describe('tiles', () => {
  it('cover a region from its lower left, row by row', () => {
    const all = [...tiles({ region: [10, 0, 35, 20], size: 10 })];
    assert.deepEqual(
      all.map(({ id }) => id),
      [0, 1, 2, 3, 4, 5],
    );
    assert.deepEqual([all[5].properties, boxOf(all[5])], [{ column: 2, row: 1 }, [30, 10, 40, 20]]);
  });

  it('overlap or leave gaps, by their stride', () => {
    const lefts = (stride) =>
      Array.from(tiles({ region: [0, 0, 20, 1], size: 10, stride }), (tile) => boxOf(tile)[0]);
    assert.deepEqual([lefts(5), lefts(15), lefts(30)], [[0, 5, 10], [0, 15], [0]]);
    assert.equal([...tiles({ region: [0, 0, 0.1 + 0.2, 0.1], size: 0.1 })].length, 3);
  });

  it('keep their ids when only those that touch a feature are given', () => {
    const over = new GeoMap([
      'POLYGON((0 0, 50 0, 50 50, 0 50), (5 5, 45 5, 45 45, 5 45))',
      'POINT(25 25)',
    ]);
    const ids = Array.from(tiles({ over, size: 10, occupied: true }), ({ id }) => id);
    const empty = [...Array(25).keys()].filter((id) => !ids.includes(id));
    assert.deepEqual(empty, [6, 7, 8, 11, 13, 16, 17, 18]);
  });

  it('are square in metres at any latitude, and cross the antimeridian', () => {
    for (const region of [
      [24.9, 60.1, 24.92, 60.11],
      [179.99, -17, -179.99, -16.99],
    ]) {
      const all = [...tiles({ region, size: 500, lonLat: true })];
      assert.ok(all.length >= 9 && all.length <= 15);
      for (const [x0, y0, x1, y1] of all.map(boxOf)) {
        const y = (y0 + y1) / 2;
        close([metres(x0, y, x1, y), metres(x0, y0, x0, y1)], [500, 500], 1e-3);
        assert.ok(Math.abs(x0) <= 180);
      }
    }
  });

  for (const [options, message] of [
    [{ size: 1 }, /Give a region, or a map/],
    [{ size: 0, region: [0, 0, 1, 1] }, /Option size/],
    [{ size: 1, region: [0, 0, 1e6, 1e6] }, /about 1000000000000 tiles, and the limit/],
    [{ size: 1, region: [0, 0, 1, 1], occupied: true }, /occupied needs a map/],
    [{ size: 1e4, region: [0, 89.9, 9, 90], lonLat: true }, /so near a pole/],
    [{ size: 9, region: [385e3, 6e6, 386e3, 7e6], lonLat: true }, /in degrees/],
  ]) {
    it(`say ${message}`, () => assert.throws(() => [...tiles(options)], message));
  }
});
