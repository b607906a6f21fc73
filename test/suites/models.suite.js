// `npm run suite -- models`: short forms of `npm run bench -- models`, on the outside data.
import assert from 'node:assert/strict';
import path from 'node:path';
import { GeoMap } from 'tfjs-geo-encodings';
import { readFeatures } from 'tfjs-geo-encodings/node';
import { train } from 'tfjs-geo-encodings/train';
import { dataFolder } from '../../bench/workloads.js';
import { shell } from '../cli/command.js';
import { scratchFolder } from '../files.js';
import { python } from '../oracle/python.js';
import { halves } from '../train/data.js';
import { root, run } from './app.js';

const rowsOf = (name) => readFeatures(path.join(dataFolder, name));

describe('train, on real data', () => {
  it('tells the shapes of buildings, and does not go by their place', async () => {
    const options = { validation: 0.2, test: 0.2, effort: 0.2 };
    const { choice, scores } = await train(rowsOf('buildings.ndjson.gz'), options);
    assert(choice.grid.frame === 'shape' && choice.grid.align, choice.description);
    assert(scores.model.accuracy > 0.975 && scores.measures.accuracy < 0.9, JSON.stringify(scores));
  });

  it("tells Helsinki's features by their surroundings", async () => {
    const around = await GeoMap.from(rowsOf('helsinki.geojson'), { lonLat: true });
    const { scores } = await train(rowsOf('helsinki.geojson'), {
      label: 'kind',
      around,
      effort: 0.1,
      test: 0.2,
    });
    assert(scores.model.accuracy > 0.65 && scores.constant.accuracy < 0.3, JSON.stringify(scores));
  });

  it('finds every building that has an area from a turned and doubled copy', () => {
    const output = run('node', ['--import', 'tsx', 'bench/models.bench.ts', 'retrieval'], root);
    const [count, found, flat] = /\| (\d+) \| (\d+) \| (\d+) \|/.exec(output).slice(1).map(Number);
    assert(count === 489 && found + flat === count && flat < 7, output);
  });
});

describe("predict's outputs", () => {
  const at = scratchFolder();

  it('open in GeoPandas, pandas and NumPy', () => {
    const features = halves(300, ['länsi 🌲', 'east']);
    const crs = { type: 'name', properties: { name: 'EPSG:3067' } };
    at('rows.geojson', JSON.stringify({ type: 'FeatureCollection', crs, features }));
    const { status, stderr } = shell(
      `set -e; geo-encodings train rows.geojson -o model --effort 0.1 --frame region
       for to in geojson parquet csv npy npz; do geo-encodings predict model rows.geojson -o out.$to; done`,
      at(),
    );
    assert.equal(status, 0, stderr);
    const labels = features.map(({ properties }) => properties.label);
    const table = [labels, 3067, features.map(({ geometry }) => geometry.coordinates[0])];
    assert.deepEqual(JSON.parse(python(['test/oracle/predictions.py', at()], null, 'files')), {
      ...{ geojson: table, parquet: table, csv: labels },
      ...{ npy: [labels, true], npz: [labels, true] },
    });
  });
});
