import assert from 'node:assert/strict';
import { asGeoJson, asWkb } from '../../dist/geometry/convert.js';

describe('geometries as they are written', () => {
  it('keep heights that have no tag', () => {
    const coordinates = [
      [1, 2, 3],
      [4, 5, 6],
    ];
    assert.deepEqual(asGeoJson('LINESTRING(1 2 3, 4 5 6)'), { type: 'LineString', coordinates });
    // ISO's code for a point with a height is 1001.
    const wkb = '01e9030000000000000000f03f00000000000000400000000000000840';
    assert.equal(Buffer.from(asWkb('POINT(1 2 3)')).toString('hex'), wkb);
  });
});
