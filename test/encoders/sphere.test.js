import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { geoContains, geoDistance, geoInterpolate, geoRotation } from 'd3-geo';
import fc from 'fast-check';
import { DIVEncoder, GeoMap, MPPEncoder, divLayer, mppLayer } from 'tfjs-geo-encodings';
import { check } from '../arbitraries.js';
import { close, read } from '../conformance/assertions.js';
import { EXACT, FLOORED, FLOORED_VALUES, SHAPES } from '../conformance/sphere-checks.js';
import { errorOf, matchS2 } from '../conformance/sphere-checks.js';

const RADIUS = 6_371_008.8;
const GLOBE = { sphere: true, resolution: 1e6 };
const metres = (a, b) => RADIUS * geoDistance(a, b);
const places = fc
  .tuple(fc.integer({ min: -36e6, max: 36e6 }), fc.integer({ min: -9e6, max: 9e6 }))
  .map(([lon, lat]) => [lon / 1e5, lat / 1e5]);

describe('MPP on the sphere', () => {
  it('matches S2 by every method', async () => {
    const encoder = MPPEncoder.fromJSON(JSON.stringify(new MPPEncoder(EXACT)));
    const out = () => new Float32Array(SHAPES.length * encoder.size).fill(7);
    matchS2(SHAPES.flatMap((shape) => [...encoder.encode(shape).values()]));
    matchS2(await read(() => encoder.encodeBatch(SHAPES)));
    matchS2(await read(() => encoder.encodeSets([SHAPES])));
    matchS2(encoder.encodeInto(SHAPES, out()));
    matchS2(await encoder.encodeIntoAsync(SHAPES, out(), { threads: 2 }));
  });

  it('skips only what is below the floor, while encoders take turns', () => {
    const [floored, other] = [FLOORED, GLOBE].map((options) => new MPPEncoder(options));
    SHAPES.forEach((shape, i) => {
      close(floored.encode(shape).values(), FLOORED_VALUES[i], 3e-5, shape);
      other.encode(shape);
    });
  });

  it('takes a large shape after a small one', () => {
    const coordinates = Array.from({ length: 100_000 }, (_, i) => [i / 1000, 0]);
    const encoder = new MPPEncoder({ sphere: true, referencePoints: [[99, 1]], scale: 1e5 });
    const shapes = ['POINT(99 1)', { type: 'LineString', coordinates }, 'POINT(99 1)'];
    const expected = [1, Math.exp(-metres([99, 1], [99, 0]) / 1e5), 1];
    close(encoder.encodeInto(shapes, new Float32Array(3)), expected, 1e-5);
  });

  it("has d3's distances from a point, near and far", () =>
    check(200, places, places, async (from, to) => {
      const referencePoints = [0, 1e-6, 1e-3, 0.5, 1].map(geoInterpolate(from, to));
      referencePoints.push(...referencePoints.map(([lon, lat]) => [lon + 180, -lat]));
      const encoder = new MPPEncoder({ sphere: true, referencePoints, scale: 1e6 });
      const values = encoder.encode({ type: 'Point', coordinates: from }).values();
      referencePoints.forEach((point, i) => {
        assert(errorOf(values[i], 1e6, metres(from, point)) <= 1, `to ${point}`);
      });
    }));

  it("has d3's interiors, for a star of any size anywhere", () => {
    const encoder = new MPPEncoder({ ...GLOBE, resolution: 1.5e6, scale: 1 });
    const radii = fc.array(fc.integer({ min: 5, max: 85 }), { minLength: 3, maxLength: 40 });
    return check(40, places, radii, async (place, list) => {
      const turn = geoRotation([0.1234, place[1] + 0.0567, place[0]]);
      const ring = list.map((radius, i) => turn([(-360 * i) / list.length, 90 - radius]));
      const polygon = { type: 'Polygon', coordinates: [[...ring, ring[0]]] };
      const values = encoder.encode(polygon).values();
      encoder.referencePoints.forEach((point, i) => {
        assert.equal(values[i] > 0.999, geoContains(polygon, point), `at ${point}`);
      });
    });
  });

  it('fills polygons that overlap as their union', () => {
    const encoder = new MPPEncoder({ sphere: true, referencePoints: [[5, 2]], scale: 1 });
    const twice = 'MULTIPOLYGON(((0 0, 9 0, 9 9, 0 0)), ((1 0, 9 0, 9 8, 1 0)))';
    close(encoder.encode(twice).values(), [1], 0);
  });

  describe('lattice', () => {
    const all = new MPPEncoder(GLOBE).referencePoints;
    const nearest = (place) => Math.min(...all.map((p) => (p === place ? 1e9 : metres(p, place))));

    it('is even, and leaves no gap', () => {
      close([all.length], [(4 * Math.PI * RADIUS ** 2) / 1e12], 5);
      for (const point of all) close([nearest(point)], [1e6], 1.4e5, `from ${point}`);
      return check(100, places, async (place) => assert(nearest(place) < 0.75e6));
    });

    for (const [region, isInside] of [
      [[-30, 0, 60, 50], (lon) => lon >= -30 && lon <= 60],
      [[150, -90, -120, 10], (lon) => lon >= 150 || lon <= -120],
      [[-210, -90, -120, 10], (lon) => lon >= 150 || lon <= -120],
      [[0, 60, 360, 90], () => true],
      [[350, -40, -350, 40], null],
    ]) {
      it(`${isInside ? 'keeps its part inside' : 'refuses'} ${region}`, () => {
        const make = () => new MPPEncoder({ ...GLOBE, region });
        if (!isInside) return assert.throws(make, /region must be/);
        const inside = all.filter(([lon, y]) => isInside(lon) && y >= region[1] && y <= region[3]);
        assert.deepEqual(make().referencePoints.toSorted(), inside.toSorted());
      });
    }

    it('may be fine in a small region, but not over the globe', () => {
      const { size } = new MPPEncoder({
        sphere: true,
        region: [0, 0, 0.009, 0.009],
        resolution: 10,
      });
      close([size], [10_000], 210);
      for (const resolution of [1e-9, 10, 5000]) {
        assert.throws(() => new MPPEncoder({ sphere: true, resolution }), {
          code: 'GRID_TOO_LARGE',
        });
      }
      assert.throws(() => new MPPEncoder({ ...GLOBE, region: [0, 0, 1, 1] }), /no point of the/);
    });
  });

  it('has samples in degrees, along the great circle', () => {
    const samples = mppLayer(GLOBE).densify(['LINESTRING(170 0, 195 0)'], { spacing: 6e5 });
    const lons = [170, 175, -180, -175, -170, -165];
    const wrapped = samples
      .arraySync()[0]
      .map(([lon, ...rest]) => [lon === 180 ? -180 : lon, ...rest]);
    close(
      wrapped,
      lons.map((lon, i) => [lon, 0, i ? 3 : 2]),
      1e-5,
    );
  });

  it('is stored as format 3, and leaves other configs as they were', () => {
    assert.equal(new MPPEncoder(GLOBE).toJSON().formatVersion, 3);
    const config = new MPPEncoder({ region: [0, 0, 9, 9], resolution: 3, sphere: false }).toJSON();
    assert.deepEqual([config.formatVersion, 'sphere' in config], [1, false]);
  });

  describe('refuses', () => {
    for (const [name, value] of Object.entries({
      ...{ lonLat: true, frame: 'local', extent: 9, align: true, shareFrame: true, center: true },
      ...{ signed: true, distance: 'samples', around: new GeoMap(['POINT(0 0)']), groups: ['a'] },
      ...{ augment: { turn: true }, learnReferencePoints: true },
    })) {
      it(`${name} by name`, () => {
        const message = new RegExp(`^Option ${name} cannot be used with sphere: `);
        assert.throws(() => mppLayer({ ...GLOBE, [name]: value }), {
          code: 'INVALID_OPTION',
          message,
        });
      });
    }

    it('DIV', () => {
      assert.throws(() => new DIVEncoder(GLOBE), /sphere cannot be used with DIV/);
      assert.throws(() => divLayer(GLOBE), /sphere cannot be used with DIV/);
    });

    it('what is not in degrees', () => {
      const referencePoints = [[0, 0], [10, 95]]; // prettier-ignore
      assert.throws(
        () => new MPPEncoder({ ...GLOBE, referencePoints }),
        /referencePoints\[1\] must/,
      );
      assert.throws(() => new MPPEncoder(GLOBE).encode('POINT(60 100)'), /latitude 100 is beyond/);
      assert.throws(() => mppLayer(GLOBE).apply(tf.tensor([[[500, 0, 1]]])), /Row 0, sample 0/);
    });

    it('an edge between antipodes, as an invalid row', () => {
      const encoder = new MPPEncoder(GLOBE);
      for (const line of ['LINESTRING(0 0, 10 20, -170 -20)', 'LINESTRING(0 0, 5 90, 5 -90)']) {
        assert.throws(() => encoder.encode(line), /vertex 3.*joins opposite points/);
        assert.equal(encoder.encode(line, { onInvalid: 'ignore' }).sparse().values.length, 0);
      }
    });

    it('a spacing that needs too many samples', () => {
      const densify = () => mppLayer(GLOBE).densify(['LINESTRING(0 0, 90 0)'], { spacing: 1e-3 });
      assert.throws(densify, { code: 'TOO_MANY_SAMPLES' });
    });

    it('a gradient by the samples', () => {
      const layer = mppLayer(GLOBE);
      const slope = tf.grad((samples) => layer.apply(samples).sum());
      assert.throws(() => slope(layer.densify(['POINT(0 0)'])), { code: 'UNSUPPORTED_GRADIENT' });
    });
  });
});
