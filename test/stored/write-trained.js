// Stores a model from `train` in the current format: `node test/stored/write-trained.js`.
import fs from 'node:fs';
import path from 'node:path';
import { FORMAT_VERSION } from 'tfjs-geo-encodings';
import { saveModel } from 'tfjs-geo-encodings/node';
import { predict, train } from 'tfjs-geo-encodings/train';
import { collect, letter, many } from '../train/data.js';

const folder = path.join(import.meta.dirname, `v${FORMAT_VERSION}`, 'trained');
if (fs.existsSync(folder)) throw new Error(`${folder} is already stored`);

// Every kind of input: surroundings, measures, a number with gaps and a category.
const rows = many(90, (random, i) => ({
  geometry: letter('LTS'[i % 3], 25 + random() / 200, 60 + random() / 200, 1e-4, 7 * random()),
  label: ['Ell_shape', '007', 'S'][i % 3],
  floors: i % 7 ? (i % 3) + random() : null,
  use: random() < 0.5 ? 'Home_A' : 'shop',
}));
const [features, around] = [rows.slice(0, 6), rows.slice(6, 16)];
const choices = { align: true, network: 'pooled', extent: 200, resolution: 50, measures: true };
const options = { ...choices, features: ['floors', 'use'], around, by: 'use', effort: 0.03 };
const { model } = await train(rows, options);
await saveModel(model, folder);
const answers = (await collect(predict(model, features, { around }))).map((row) => [
  row.prediction,
  row.probability,
]);
fs.writeFileSync(path.join(folder, 'stored.json'), JSON.stringify({ features, around, answers }));
