import assert from 'node:assert/strict';
import fc from 'fast-check';
import wkx from 'wkx';
import { withHeights } from '../../dist/geometry/with-heights.js';

describe('withHeights', () => {
  it('gives back the GeoJSON that wkx wrote as WKT, WKB or EWKB', () => {
    const some = (item, minLength = 1) => fc.array(item, { minLength, maxLength: 4 });
    const shapes = fc.constantFrom(2, 3).chain((size) => {
      const number = fc.integer({ min: -999, max: 999 }).map((value) => value / 8);
      const point = fc.array(number, { minLength: size, maxLength: size });
      const line = some(point, 3);
      const polygon = some(line);
      const kinds = Object.entries({ Point: point, LineString: line, Polygon: polygon })
        .flatMap(([type, part]) => [
          [type, part],
          [`Multi${type}`, some(part)],
        ])
        .map(([type, part]) => part.map((coordinates) => ({ type, coordinates })));
      const simple = fc.oneof(...kinds);
      return fc.oneof(
        simple,
        some(simple).map((geometries) => ({ type: 'GeometryCollection', geometries })),
      );
    });
    const check = (shape) => {
      const text = JSON.stringify(shape);
      const parsed = wkx.Geometry.parseGeoJSON(shape);
      for (const form of [
        parsed.toWkt(),
        parsed.toEwkt().toLowerCase(),
        parsed.toEwkb(),
        parsed.toEwkb().toString('hex'),
      ])
        assert.equal(JSON.stringify(withHeights(form)), text);
    };
    fc.assert(fc.property(shapes, check), { seed: 1 });
  });

  it('drops measures and empty parts, and reads either byte order', () => {
    for (const [input, coordinates] of [
      ['POINT M (1 2 3)', [1, 2]],
      ['POINTM(1 2 3)', [1, 2]],
      ['POINT(1 2 3 4)', [1, 2, 3]],
      [
        'MULTIPOINT ZM (EMPTY, (1 2 3 4), 5 6 7 8)',
        [
          [1, 2, 3],
          [5, 6, 7],
        ],
      ],
      ['\\x00000007D13FF000000000000040000000000000004008000000000000', [1, 2]],
      ['0x0000000BB93FF0000000000000400000000000000040080000000000004010000000000000', [1, 2, 3]],
    ])
      assert.deepEqual(withHeights(input).coordinates, coordinates, input);
  });
});
