// `npm run suite -- oracle`: whole data sets against Shapely and pyproj, computed as the suite runs.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { DIVEncoder, MPPEncoder, divLayer, mppLayer } from 'tfjs-geo-encodings';
import { WORKLOADS, dataFolder, readCityWkt } from '../../bench/workloads.js';
import { geometriesOf, mapPaths, round } from '../arbitraries.js';
import { applyLayer, read } from '../conformance/assertions.js';
import { python } from '../oracle/python.js';

function expect(kind, options, list) {
  const geometries = list.map((each) => (typeof each === 'string' ? each : JSON.stringify(each)));
  const bytes = python(['test/oracle/expected.py'], { kind, options, geometries });
  return new Float64Array(new Uint8Array(bytes).buffer);
}

/** `error` is in units of what is allowed. The largest is printed, to show the margin. */
function compare(label, actual, expected, error) {
  assert(expected.length > 0 && actual.length === expected.length);
  const worst = expected.reduce((most, value, i) => Math.max(most, error(actual[i], value)), 0);
  console.log(
    `      ${label}: ${expected.length} values, at most ${worst.toPrecision(2)} of the tolerance`,
  );
  assert(worst <= 1);
}

const encode = (encoder, list) => read(() => encoder.encodeBatch(list));

async function inBatches(layer, list) {
  const values = new Float32Array(list.length * layer.toEncoder().size);
  for (let i = 0; i < list.length; i += 32) {
    values.set(await applyLayer(layer, list.slice(i, i + 32)), i * layer.toEncoder().size);
  }
  return values;
}

async function compareMPP(options, list) {
  const expected = expect('mpp', options, list);
  const error = (a, b) => Math.abs(a - b) / 2e-5;
  compare('MPPEncoder', await encode(new MPPEncoder(options), list), expected, error);
  compare('mppLayer', await inBatches(mppLayer(options), list), expected, error);
}

async function compareDIV({ region, resolution }, list, withLayer, kind = 'div') {
  const options = { region, resolution };
  const expected = expect(kind, options, list);
  const error = (a, b) => (a === b ? 0 : Infinity);
  compare('DIVEncoder', await encode(new DIVEncoder(options), list), expected, error);
  if (withLayer) compare('divLayer', await inBatches(divLayer(options), list), expected, error);
}

describe('against Shapely', () => {
  it('all 6,486 shapes of helsinki-utm.wkt', async () => {
    const list = readCityWkt();
    assert.equal(list.length, 6486);
    await compareMPP(WORKLOADS.city.options, list);
    await compareMPP({ ...WORKLOADS.city.options, scale: 20, resolution: 200 }, list);
    await compareDIV(WORKLOADS.city.options, list, true);
  });

  it('countries, at 100 scales across', async () => {
    const list = WORKLOADS.countries.read();
    await compareMPP({ region: [-180, -90, 180, 90], resolution: 12, scale: 3.6 }, list);
    await compareDIV(WORKLOADS.countries.options, list, false);
  });

  it('signed counties, in their own frames', async () => {
    const list = WORKLOADS.counties.read().filter(({ type }) => type === 'Polygon');
    const options = { region: [0, 0, 1, 1], resolution: 0.15, frame: 'shape', signed: true };
    // A union, which the oracle takes, is undefined for a polygon that is not valid.
    const script =
      'import json,shapely,sys; print(json.dumps(shapely.is_valid(shapely.from_geojson(json.load(sys.stdin))).tolist()))';
    const valid = JSON.parse(
      python(
        ['-c', script],
        list.map((each) => JSON.stringify(each)),
      ),
    );
    await compareMPP(
      options,
      list.filter((_, i) => valid[i]),
    );
  });

  it('random shapes on and beside tile borders', async () => {
    // Shapely wants closed rings. It is left to judge no holes, as these may lie outside the shell.
    const shellsOnly = (g) =>
      g.geometries?.map(shellsOnly).flat() ??
      (g.type.endsWith('Polygon')
        ? (g.type === 'Polygon' ? [g.coordinates] : g.coordinates).map(([shell]) => ({
            type: 'Polygon',
            coordinates: [shell],
          }))
        : [g]);
    const list = fc
      .sample(geometriesOf(round), { seed: 20, numRuns: 1500 })
      .flat()
      .map((g) => ({ type: 'GeometryCollection', geometries: shellsOnly(g) }))
      .map((g) => mapPaths(g, (ring) => [...ring, ring[0]]));
    const square = { region: [0, 0, 100, 100], resolution: 10 };
    await compareMPP(square, list);
    await compareDIV(square, list, false);
    // Hundredths are not exact in binary, so these pass within a rounding error of tile corners.
    const small = list.map((g) => mapPaths(g, (ring) => ring.map(([x, y]) => [x / 100, y / 100])));
    await compareDIV({ region: [0, 0, 1, 1], resolution: 0.1 }, small, false, 'exact_div');
  });
});

describe("against pyproj's geodesics", () => {
  async function compareDistances(options, list) {
    const encoder = new MPPEncoder({ ...options, lonLat: true });
    const { referencePoints } = encoder;
    const expected = expect('distances', { lonLat: true, referencePoints }, list);
    const distances = Array.from(
      await encode(encoder, list),
      (value) => -options.scale * Math.log(value),
    );
    compare(
      'distances',
      distances,
      expected,
      (a, b) => Math.abs(a - b) / Math.max(0.001 * b, 0.01),
    );
  }

  it('helsinki.geojson, to 0.1% or 1 cm', async () => {
    const { features } = JSON.parse(
      fs.readFileSync(path.join(dataFolder, 'helsinki.geojson'), 'utf8'),
    );
    const list = features.map((feature) => feature.geometry);
    await compareDistances(
      { region: [24.93, 60.16, 24.96, 60.18], resolution: 400, scale: 500 },
      list,
    );
  });

  it('long edges in a region 660 km across, to the same', async () => {
    const list = ['LINESTRING(-74 40.7, 100 55)', 'LINESTRING(19 59, 31 61)', 'POINT(139.7 35.7)'];
    list.push('POLYGON((21 58, 29 58.5, 26 62.5, 21 58))', 'LINESTRING(-10 52, 70 56)');
    await compareDistances({ region: [19, 57, 30, 63], resolution: 50_000, scale: 200_000 }, list);
  });
});
