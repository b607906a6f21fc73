// Stores a model of each kind that `train` makes, with its predictions, in the current format:
// `node test/stored/write-trained.js`. A folder that exists is left as it is.
import fs from 'node:fs';
import path from 'node:path';
import { FORMAT_VERSION } from 'tfjs-geo-encodings';
import { saveModel } from 'tfjs-geo-encodings/node';
import { predict, train } from 'tfjs-geo-encodings/train';
import { collect, letter, letters, many, point } from '../train/data.js';

// Every kind of input: surroundings, measures, a number with gaps and a category.
const town = many(90, (random, i) => ({
  geometry: letter('LTS'[i % 3], 25 + random() / 200, 60 + random() / 200, 1e-4, 7 * random()),
  label: ['Ell_shape', '007', 'S'][i % 3],
  floors: i % 7 ? (i % 3) + random() : null,
  use: random() < 0.5 ? 'Home_A' : 'shop',
}));
const points = (width, height, labelOf) =>
  many(90, (random) => {
    const [u, v, rooms] = [random(), random(), 1 + 5 * random()];
    return point(width * (u - 0.5), height * (v - 0.5), { label: labelOf(u, v, rooms), rooms });
  });
const PLACE = { frame: 'region', network: 'dense' };

const KINDS = {
  trained: [
    town,
    {
      ...{ align: true, network: 'pooled', extent: 200, resolution: 50, measures: true },
      ...{ features: ['floors', 'use'], around: town.slice(6, 16), by: 'use' },
    },
  ],
  'trained-numbers': [
    points(1000, 1000, (u, v, rooms) => 100 * u + 10 * rooms),
    { ...PLACE, resolution: 600, measures: true, features: ['rooms'] },
  ],
  'trained-offset': [
    points(8, 8, (u) => 1e9 + 10 * u),
    { ...PLACE, resolution: 500_000, measures: false },
  ],
  'trained-world': [points(350, 170, (u, v) => u > v), { ...PLACE, measures: false }],
  'trained-div': [
    letters(60).map((row, i) => ({ ...row, properties: { label: i % 2 } })),
    { method: 'div', frame: 'shape', align: true, extent: 3, resolution: 1, network: 'conv' },
  ],
};

if (FORMAT_VERSION >= 3) {
  const all = { ...PLACE, neighbours: true, trees: true, features: ['rooms'] };
  const roads = many(90, (random, i) => ({
    geometry: `LINESTRING(${10 * i} ${(i % 3) * 5}, ${10 * i + 10} ${((i + 1) % 3) * 5})`,
    label: 'abc'[Math.floor(i / 10) % 3],
    rooms: random(),
  }));
  Object.assign(KINDS, {
    'trained-log': [points(9, 9, (u, v, rooms) => Math.exp(u + rooms)), { ...all, logLabel: true }],
    'trained-lines': [roads, all],
  });
}

for (const [name, [rows, options]] of Object.entries(KINDS)) {
  const folder = path.join(import.meta.dirname, `v${FORMAT_VERSION}`, name);
  if (fs.existsSync(folder)) continue;
  const { model, classes } = await train(rows, { ...options, effort: 0.03, folds: 2, test: 0 });
  await saveModel(model, folder);
  const [features, { around }] = [rows.slice(0, 6), options];
  const found = await collect(predict(model, features, { around, interval: classes ? null : 0.8 }));
  const answers = found.map((row) => [row.prediction, row.probability, row.lower, row.upper]);
  fs.writeFileSync(path.join(folder, 'stored.json'), JSON.stringify({ features, around, answers }));
}
