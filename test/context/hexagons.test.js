import assert from 'node:assert/strict';
import geodesic from 'geographiclib-geodesic';
import { GeoMap, tiles } from 'tfjs-geo-encodings';

const ringsOf = (options) =>
  Array.from(tiles({ shape: 'hex', ...options }), ({ geometry }) => geometry.coordinates[0]);
const edgesOf = (ring) => ring.slice(1).map((corner, i) => [ring[i], corner]);

/** The edges that no neighbour has, to the last digit, in the other direction. */
function outerEdges(rings) {
  const edges = rings.flatMap(edgesOf);
  const all = new Set(edges.map(String));
  return edges.filter(([a, b]) => !all.has(String([b, a])));
}

describe('hexagonal tiles', () => {
  it('are regular, share their corners, and leave no edge of their outline inside the region', () => {
    const [x0, y0, x1, y1] = [385000.1, 6671300.7, 385950.3, 6672010.2];
    const rings = ringsOf({ region: [x0, y0, x1, y1], size: 70.3 });
    for (const [[ax, ay], [bx, by]] of rings.flatMap(edgesOf))
      assert(Math.abs(Math.hypot(bx - ax, by - ay) - 70.3) < 1e-8);
    assert(rings.every((ring) => ring.length === 7));
    for (const [x, y] of outerEdges(rings).flat()) assert(!(x > x0 && x < x1 && y > y0 && y < y1));
  });

  it('all have the area of their size on the ellipsoid', () => {
    const region = [24, 58, 26, 64];
    const rings = ringsOf({ region, size: 10_000, lonLat: true });
    for (const ring of rings.filter((_, i) => i % 7 === 0)) {
      const polygon = geodesic.Geodesic.WGS84.Polygon(false);
      for (const [x, y] of ring.slice(1)) polygon.AddPoint(y, x);
      assert(Math.abs(polygon.Compute(false, true).area / (1.5 * Math.sqrt(3) * 1e8) - 1) < 1e-4);
    }
    for (const [x, y] of outerEdges(rings).flat()) assert(!(x > 24 && x < 26 && y > 58 && y < 64));
  });

  it('keep their ids when only those that touch a feature are given', () => {
    const options = { shape: 'hex', size: 10, region: [0, 0, 50, 50] };
    const some = [...tiles({ ...options, over: new GeoMap(['POINT(17 20)']), occupied: true })];
    assert.deepEqual(some, [[...tiles(options)][4]]);
    assert.deepEqual(some[0].properties, { column: 1, row: 1 });
  });

  it('refuse another shape, and too many', () => {
    const region = [0, 0, 1e6, 1e6];
    assert.throws(() => tiles({ region, size: 1, shape: 'round' }), /shape must be/);
    assert.throws(() => tiles({ region, size: 1, shape: 'hex' }), { code: 'TOO_MANY_TILES' });
  });
});
