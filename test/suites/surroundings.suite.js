// `npm run suite -- surroundings`: Helsinki against Shapely's distance to each whole group.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { DIVEncoder, GeoMap, MPPEncoder, mppLayer } from 'tfjs-geo-encodings';
import { dataFolder, readCityWkt } from '../../bench/workloads.js';
import { applyLayer, close, read } from '../conformance/assertions.js';
import { python } from '../oracle/python.js';

describe("Helsinki's features among their neighbours", () => {
  const { features } = JSON.parse(fs.readFileSync(path.join(dataFolder, 'helsinki.geojson')));
  const groups = features.map(({ properties }) => properties.kind);
  const [planar, degrees] = [readCityWkt(), features.map((f) => JSON.stringify(f.geometry))];

  for (const [kind, options, step] of [
    ['mpp', { extent: 64, resolution: 8 }, 23],
    ['mpp', { extent: 64, resolution: 8, scale: [1, 30], lonLat: true }, 67],
    ['div', { extent: 64, resolution: 7.9 }, 541],
  ]) {
    it(`one in ${step}, as ${kind} with ${JSON.stringify(options)}`, async () => {
      const { lonLat } = options;
      const map = lonLat ? degrees : planar;
      const rows = [...map.keys()].filter((row) => row % step === 0);
      const bytes = python(['test/oracle/surroundings.py'], { kind, options, map, groups, rows });
      const expected = new Float64Array(new Uint8Array(bytes).buffer);
      const members = map.map((geometry, i) => ({ geometry, kind: groups[i] }));
      const all = { ...options, around: new GeoMap(members, { by: 'kind', lonLat }) };
      const encoder = kind === 'div' ? new DIVEncoder(all) : new MPPEncoder(all);
      const shapes = rows.map((row) => map[row]);
      assert.equal(encoder.groups.length, 10);
      close(await read(() => encoder.encodeBatch(shapes)), expected, 2e-5, 'the encoder');
      if (kind === 'mpp')
        close(await applyLayer(mppLayer(all), shapes), expected, 2e-5, 'the layer');
    });
  }
});
