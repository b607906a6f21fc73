import assert from 'node:assert/strict';
import { MPPEncoder, adaptPoints } from 'tfjs-geo-encodings';
import { seededRandom } from '../../dist/samples/augment.js';
import { close } from '../conformance/assertions.js';

const DEGREE = (6_371_008.8 * Math.PI) / 180;
const points = (list) => list.map((coordinates) => ({ type: 'Point', coordinates }));
const scalesOf = ({ scale, scaleFactors }) => scaleFactors.map((factor) => scale * factor);
const sorted = (list) => list.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);

describe('adaptPoints', () => {
  const random = seededRandom(1);
  const cloud = Array.from({ length: 600 }, () => [1000 * random() ** 3, 1000 * random()]);

  it('finds the means of clusters, then the places themselves, and stops', () => {
    const places = [0, 2, 1000, 1004].map((x) => [x, 7]);
    const { referencePoints } = adaptPoints(points([...places, ...places]), { levels: [2, 8, 99] });
    assert.deepEqual(sorted(referencePoints.slice(0, 2)).flat(), [1, 7, 1002, 7]);
    assert.deepEqual(sorted(referencePoints.slice(2)), places);
  });

  it('settles on the quarter points of an even line, from any start', () => {
    for (const seed of [1, 2, 3]) {
      const { referencePoints } = adaptPoints(['LINESTRING(0 0, 100 0)'], { levels: [2], seed });
      close(sorted(referencePoints).flat(), [25, 0, 75, 0], 0.5);
    }
  });

  it('scales each point by its three nearest of the same level', () => {
    const options = adaptPoints(points(cloud), { levels: [5, 60], reach: 2 });
    const levels = [options.referencePoints.slice(0, 5), options.referencePoints.slice(5)];
    assert.equal(levels[1].length, 60);
    const expected = levels.flatMap((level) =>
      level.map(([x, y]) => {
        const all = level.map(([u, v]) => Math.hypot(u - x, v - y)).sort((a, b) => a - b);
        return (2 * (all[1] + all[2] + all[3])) / 3;
      }),
    );
    scalesOf(options).forEach((scale, i) => close(scale / expected[i], 1, 0.012));
  });

  it('is repeated by its seed', () => {
    const [a, b, c] = [1, 1, 2].map((seed) => adaptPoints(points(cloud), { levels: [9], seed }));
    assert.deepEqual(a, b);
    assert.notDeepEqual(a, c);
  });

  it('counts a long line as one shape, like a point', () => {
    const shapes = ['LINESTRING(0 0, 1 0, 2 0, 200 0)', 'POINT(100 60)'];
    close(adaptPoints(shapes, { levels: [1] }).referencePoints[0], [100, 30], 0.1);
  });

  it('goes inside a polygon, and stays out of its hole', () => {
    const shape = 'POLYGON((0 0, 90 0, 90 90, 0 90), (30 30, 60 30, 60 60, 30 60))';
    const { referencePoints } = adaptPoints([shape], { levels: [200] });
    const rings = referencePoints.map(([x, y]) => Math.max(Math.abs(x - 45), Math.abs(y - 45)));
    assert(rings.every((ring) => ring > 14 && ring <= 45));
    assert(rings.filter((ring) => ring > 20 && ring < 40).length > 50);
  });

  it('gives an encoder for a single place, in the plane and in degrees', () => {
    for (const lonLat of [false, true]) {
      const options = adaptPoints(['POINT(24.9 60.1)', 'POINT(24.9 60.1)'], { lonLat });
      assert.deepEqual([options.referencePoints, scalesOf(options)], [[[24.9, 60.1]], [1.5]]);
      close(new MPPEncoder(options).encode('POINT(24.9 60.1)').values(), [1], 1e-6);
    }
  });

  it('crosses the antimeridian, with scales in metres', () => {
    const shapes = ['POINT(179 0)', 'POINT(-179 0)'];
    const options = adaptPoints(shapes, { lonLat: true, levels: [1, 2] });
    close(options.referencePoints[0].map(Math.abs), [180, 0], 1e-9);
    close(scalesOf(options)[1] / (1.5 * 2 * DEGREE), 1, 0.01);
    const values = new MPPEncoder(options).encode(shapes[0]).values();
    close(values.slice(1).sort(), [Math.exp(-1 / 1.5), 1], 0.01);
  });

  it('on the sphere, fills a cap about a pole, and takes a pole for one place', () => {
    const cap = adaptPoints(['POLYGON((0 -60, 90 -60, 180 -60, -90 -60))'], {
      sphere: true,
      levels: [1, 60],
    });
    const latitudes = cap.referencePoints.map(([, lat]) => lat);
    assert(latitudes[0] < -89 && latitudes.every((lat) => lat < -60));
    assert(latitudes.filter((lat) => lat < -75).length > 6);
    const poles = adaptPoints(['POINT(0 90)', 'POINT(77 90)', 'POINT(5 -90)'], { sphere: true });
    assert.deepEqual(Object.keys(poles), ['referencePoints', 'scale', 'scaleFactors', 'sphere']);
    close(scalesOf(poles), [270 * DEGREE, 270 * DEGREE], DEGREE);
  });

  it('says what is wrong with its input', () => {
    const shapes = ['POINT(0 0)', 'POINT(120 40)'];
    assert.throws(() => adaptPoints(['POINT EMPTY']), /no shape/);
    assert.throws(() => adaptPoints(shapes, { levels: [8, 4] }), /levels must be in ascending/);
    assert.throws(() => adaptPoints(shapes, { levels: [1e9] }), /65536 points/);
    assert.throws(() => adaptPoints(shapes, { reach: 0 }), /Option reach/);
    assert.throws(() => adaptPoints(shapes, { lonLat: true }), /too wide.*Use sphere/);
    const bad = [...shapes, 'POINT(0 99)'];
    assert.throws(() => adaptPoints(bad, { sphere: true }), { row: 2, message: /latitude 99/ });
    assert.equal(adaptPoints(bad, { sphere: true, onInvalid: 'ignore' }).referencePoints.length, 2);
  });
});
