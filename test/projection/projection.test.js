import assert from 'node:assert/strict';
import fc from 'fast-check';
import geodesic from 'geographiclib-geodesic';
import { DIVEncoder, MPPEncoder, divLayer, toLocalMetres } from 'tfjs-geo-encodings';
import { applyLayer, close } from '../conformance/assertions.js';

const HELSINKI = { lonLat: true, region: [24.9, 60.15, 25, 60.2], resolution: 1000 };
const box = (w, s, e, n) => `(${w} ${s}, ${e} ${s}, ${e} ${n}, ${w} ${n}, ${w} ${s})`;

describe('lonLat', () => {
  it('lays the grid out in metres, and lists its points in degrees', () => {
    // The region is 5.56 km wide and 5.57 km high.
    const encoder = new MPPEncoder(HELSINKI);
    assert.deepEqual([encoder.nx, encoder.ny], [6, 6]);
    const values = encoder
      .encode({ type: 'Point', coordinates: encoder.referencePoints[7] })
      .values();
    close([values[7], values[8], values[13]], [1, Math.exp(-1), Math.exp(-1)], 1e-6);
  });

  it('gives the same values across the antimeridian as at Greenwich', async () => {
    const at = (west, east) => ({
      lonLat: true,
      region: [west, -17, east, -16],
      resolution: 20_000,
    });
    const [home, away] = [box(-0.31, -16.8, 0.22, -16.3), box(179.69, -16.8, -179.78, -16.3)];
    const expected = new MPPEncoder(at(-0.5, 0.5)).encode(`POLYGON(${home})`).values();
    const tiles = new DIVEncoder(at(-0.5, 0.5)).encode(`POLYGON(${home})`).values();
    for (const east of [-179.5, 180.5]) {
      close(new MPPEncoder(at(179.5, east)).encode(`POLYGON(${away})`).values(), expected, 1e-6);
      close(await applyLayer(divLayer(at(179.5, east)), [`POLYGON(${away})`]), tiles, 0);
    }
    assert(tiles.includes(0) && tiles.includes(1));
  });

  it('keeps shapes on the far side of the globe far away', () => {
    const around = box(-165, -65, -145, -55);
    const shapes = [`POLYGON(${around})`, `POLYGON(${around}, ${box(-157, -61, -153, -59)})`];
    shapes.push('LINESTRING(-155.05 -70, -155.05 -50)', 'POINT(-155.05 -60.175)');
    shapes.push('POLYGON((0 -50, 90 -50, 180 -50, -90 -50))');
    assert.equal(new DIVEncoder(HELSINKI).encodeBatchSparse(shapes).values.length, 0);
    const { values } = new MPPEncoder({ ...HELSINKI, scale: 1e7 }).encodeBatchSparse(shapes);
    assert(values.length === 5 * 36 && values.every((value) => value > 0.13 && value < 0.3));
  });

  it('fills a ring around the pole', () => {
    const encoder = new DIVEncoder({
      lonLat: true,
      region: [-180, 88, 180, 90],
      resolution: 100_000,
    });
    assert(encoder.encode('POLYGON((0 70, 90 70, 180 70, -90 70))').values().every(Boolean));
  });

  it("projects each shape about its own centre with frame: 'shape'", () => {
    const encoder = new MPPEncoder({ ...HELSINKI, frame: 'shape' });
    // At 60° a degree of longitude is half as long as at the equator.
    const equator = encoder.encode('POLYGON((100 0, 100.01 0, 100 0.01))').values();
    close(encoder.encode('POLYGON((179.99 60, -179.99 60, 179.99 60.01))').values(), equator, 0.02);
  });

  it('suggests swapped axes or projected data for a latitude beyond 90', () => {
    const advice = /axes swapped.*already projected/;
    const encoder = new MPPEncoder(HELSINKI);
    assert.throws(() => encoder.encodeBatch([null, 'LINESTRING(25 60, 35 139)']), {
      code: 'INVALID_COORDINATE',
      message: /^Row 1, at vertex 2: latitude 139 is beyond 90.*axes swapped/,
    });
    assert.equal(
      encoder.encode('POINT(385000 6671300)', { onInvalid: 'ignore' }).sparse().values.length,
      0,
    );
    assert.throws(() => new MPPEncoder({ ...HELSINKI, region: [35, 139, 36, 140] }), advice);
    assert.throws(() => new MPPEncoder({ ...HELSINKI, referencePoints: [[35, 139]] }), advice);
  });

  it('refuses a region too large for one projection', () => {
    assert.throws(
      () => new DIVEncoder({ ...HELSINKI, region: [-125, 25, -66, 49] }),
      /limit is 1550 km/,
    );
    assert.throws(
      () => new DIVEncoder({ ...HELSINKI, region: [25, 60, 24, 61] }),
      /crosses the antimeridian/,
    );
  });
});

describe('the azimuthal equidistant projection', () => {
  const degrees = (limit) => fc.double({ min: -limit, max: limit, noNaN: true });
  const place = fc.tuple(degrees(180), degrees(90));
  const check = (centre, [lon, lat]) => {
    const { s12, azi1 } = geodesic.Geodesic.WGS84.Inverse(centre[1], centre[0], lat, lon);
    const angle = (azi1 * Math.PI) / 180;
    const { coordinates } = toLocalMetres(`POINT(${lon} ${lat})`, { origin: centre });
    close(coordinates, [s12 * Math.sin(angle), s12 * Math.cos(angle)], 1e-3);
  };

  it('is within 1 mm of GeographicLib anywhere on the globe', () => {
    const spread = fc.noBias(fc.tuple(fc.nat(36e5), fc.nat(18e5)));
    const anywhere = fc.oneof(
      place,
      spread.map(([x, y]) => [x / 1e4 - 180, y / 1e4 - 90]),
    );
    fc.assert(fc.property(anywhere, anywhere, check), { seed: 1, numRuns: 2000 });
  });

  it("is right at longitude 0 on the centre's latitude", () => check([5, 50], [0, 50]));
});
