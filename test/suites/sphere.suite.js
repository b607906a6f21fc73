// `npm run suite -- sphere`: the countries of the world against S2.
import assert from 'node:assert/strict';
import { MPPEncoder, mppLayer } from 'tfjs-geo-encodings';
import { measureWithS2, readCountries } from '../../bench/world.js';
import { applyLayer } from '../conformance/assertions.js';
import { errorOf } from '../conformance/sphere-checks.js';

const SCALE = 1e6;

describe('countries-110m on the sphere', () => {
  const countries = readCountries('110m');
  const geometries = countries.map(({ geometry }) => geometry);
  const lattice = new MPPEncoder({ sphere: true, resolution: 600_000 }).referencePoints;
  // Rounding counts most a few metres from an outline, and opposite it.
  const vertices = geometries.map(({ coordinates }) => coordinates.flat(3).slice(2, 4));
  const referencePoints = [
    ...lattice,
    ...vertices.map(([lon, lat]) => [lon + 4e-5, lat + 3e-5]),
    ...vertices.map(([lon, lat]) => [lon + 180, -lat]),
  ];
  const options = { sphere: true, referencePoints, scale: SCALE };
  let distances;
  before(() => ({ distances } = measureWithS2(geometries, referencePoints)));

  function compare(values) {
    let worst = 0;
    distances.forEach((row, country) =>
      row?.forEach((metres, i) => {
        const error = errorOf(values[country * row.length + i], SCALE, metres);
        assert(
          error <= 1,
          `${countries[country].properties.name}, ${referencePoints[i]}: ${error}`,
        );
        worst = Math.max(worst, error);
      }),
    );
    const refused = countries.filter((_, i) => !distances[i]).map((each) => each.properties.name);
    assert(refused.length <= 5, `S2 refused ${refused}`);
    console.log(`The worst error is ${worst.toFixed(2)} of the tolerance. S2 refused ${refused}`);
  }

  it('match S2 in the encoder', () => {
    const out = new Float32Array(geometries.length * referencePoints.length);
    compare(new MPPEncoder(options).encodeInto(geometries, out));
  });

  it('match S2 in the layer', async () => compare(await applyLayer(mppLayer(options), geometries)));

  it('have the south pole in Antarctica alone', () => {
    const encoder = new MPPEncoder({ sphere: true, referencePoints: [[30, -89]], scale: 1 });
    const holders = countries.filter((country) => encoder.encode(country).values()[0] === 1);
    assert.deepEqual(
      holders.map(({ properties }) => properties.name),
      ['Antarctica'],
    );
  });
});
