import assert from 'node:assert/strict';
import { geoDistance } from 'd3-geo';
import { MPPEncoder } from 'tfjs-geo-encodings';
import { plotEncoding } from 'tfjs-geo-encodings/plot';
import { close } from '../conformance/assertions.js';
import { cases, points } from '../conformance/sphere-checks.js';
import { findAll, mapsOf } from './picture.js';

const WORLD = [-180, -90, 180, 90];
const encoder = new MPPEncoder({ sphere: true, resolution: 2e6 });
const draw = (shape) => mapsOf(plotEncoding(encoder, shape, { size: 1000 }), WORLD)[0];

/** Even-odd, in the plane. */
function fills(rings, [x, y]) {
  const crossings = rings.flatMap((ring) =>
    ring.filter(([ax, ay], i) => {
      const [bx, by] = ring.at(i - 1);
      return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
    }),
  );
  return crossings.length % 2 === 1;
}

describe('a plot of the sphere', () => {
  it('marks each reference point at its longitude and latitude', () => {
    close(
      draw(null)
        .marks()
        .map(({ at }) => at),
      encoder.referencePoints,
      0.1,
    );
  });

  it('centres a region that crosses the antimeridian', () => {
    const region = [160, -20, -160, 20];
    const pacific = new MPPEncoder({
      sphere: true,
      region,
      referencePoints: [[-170, 5]],
      scale: 1,
    });
    const [map] = mapsOf(plotEncoding(pacific, 'POINT(-175 0)'), [160, -20, 200, 20]);
    close(map.marks()[0].at, [190, 5], 0.1);
    close(map.trace(findAll(map.map, 'points')[0]), [185, 0], 0.1);
  });

  it('draws an edge along its great circle, out at one side and in at the other', () => {
    const [from, to] = [[140, 35], [-122, 37]]; // prettier-ignore
    const { map, trace } = draw({ type: 'LineString', coordinates: [from, to] });
    const shown = trace(findAll(map, 'edges')[0])
      .flat()
      .filter(([lon]) => Math.abs(lon) <= 180);
    assert(shown.some(([lon]) => lon > 175) && shown.some(([lon]) => lon < -175));
    const ways = shown.map((place) => geoDistance(from, place) + geoDistance(place, to));
    close(
      ways,
      shown.map(() => geoDistance(from, to)),
      2e-3,
    );
  });

  for (const { name, wkt, metres } of cases.filter((each) => /^(MULTI)?POLYGON/.test(each.wkt))) {
    it(`fills what S2 has inside ${name}`, () => {
      const { map, trace } = draw(wkt);
      const polygons = findAll(map, 'interior')[0].children.map(trace);
      // The last points are random, and so not on an outline.
      for (let i = points.length - 60; i < points.length; i++) {
        const isFilled = polygons.some((rings) => fills(rings, points[i]));
        assert.equal(isFilled, metres[i] === 0, `at ${points[i]}`);
      }
    });
  }
});
