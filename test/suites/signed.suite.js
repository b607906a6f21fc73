// `npm run suite -- signed`: depth in polygons that touch and overlap, against Shapely's union.
import assert from 'node:assert/strict';
import { randomLcg } from 'd3-random';
import { MPPEncoder } from 'tfjs-geo-encodings';
import { tsImport } from 'tsx/esm/api';
import { WORKLOADS } from '../../bench/workloads.js';
import { python } from '../oracle/python.js';

const { heapOfDiscs, statesOfCounties } = await tsImport('../../bench/parts.ts', import.meta.url);

/** Shapely's union is undefined for a polygon that is not valid. */
function withoutInvalid(list) {
  const script =
    'import json,shapely,sys; print(json.dumps([shapely.is_valid(shapely.get_parts(' +
    'shapely.from_geojson(json.dumps(each)))).tolist() for each in json.load(sys.stdin)]))';
  const valid = JSON.parse(python(['-c', script], list));
  return list.map(({ type, coordinates }, i) => ({
    type,
    coordinates: coordinates.filter((_, k) => valid[i][k]),
  }));
}

function compare(grid, list) {
  const options = { ...grid, signed: true };
  const geometries = list.map((each) => (typeof each === 'string' ? each : JSON.stringify(each)));
  const bytes = python(['test/oracle/expected.py'], { kind: 'mpp', options, geometries });
  const expected = new Float64Array(new Uint8Array(bytes).buffer);
  const encoder = new MPPEncoder(options);
  const actual = list.flatMap((each) => [...encoder.encode(each).values()]);
  assert.equal(actual.length, expected.length);
  assert(expected.filter((value) => value > 1).length > expected.length / 20);
  const worst = actual.reduce((most, value, i) => Math.max(most, Math.abs(value - expected[i])), 0);
  assert(worst <= 2e-5, `The largest difference is ${worst}`);
}

describe("signed values against Shapely's union", () => {
  const own = { region: [0, 0, 1, 1], resolution: 0.07, scale: 0.2, frame: 'shape' };

  it('states made of their counties', () => compare(own, withoutInvalid(statesOfCounties())));

  it('states made of counties that overlap', () =>
    compare(own, withoutInvalid(statesOfCounties(1.2))));

  it('heaps of discs', () => {
    const random = randomLcg(0.2);
    const heaps = [2, 10, 40, 80, 160, 600].map((count) => heapOfDiscs(count, random));
    compare({ ...WORKLOADS.counties.options, resolution: 35 }, heaps);
  });

  it('triangles with a corner that is shared but for the last digits', () => {
    const shapes = [1e-15, 3e-13, 1e-11, 1e-9].map(
      (gap) =>
        'MULTIPOLYGON(((-4 -1, 600 800, -7 800, -4 -1)), ' +
        `((600 800, ${-1.37 + gap} 799.6, 0.2 -0.3, 600 800)), ` +
        '((600 770, 600 799.5, -1.37 799.6, 600 770)))',
    );
    compare({ region: [-10, -10, 610, 810], resolution: 21, scale: 50 }, shapes);
  });
});
