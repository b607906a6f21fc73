// `npm run suite -- tasks`: a short form of `npm run bench -- tasks`. It holds out a part of each
// training file, so that the test files stay for the benchmark alone.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { readFeatures } from 'tfjs-geo-encodings/node';
import { evaluate, train } from 'tfjs-geo-encodings/train';
import { dataFolder } from '../../bench/workloads.js';
import { collect } from '../train/data.js';

const folder = path.join(dataFolder, 'tasks');
/** On the first 4,000 rows. Each is a few points below what a sound run reaches. */
const LEAST = { california: 0.8, quakes: 0.76, 'land-ocean': 0.92, meuse: 0.6, roads: 0.53 };

describe('train, on real tasks of place', () => {
  const tasks = JSON.parse(fs.readFileSync(path.join(folder, 'tasks.json')));

  for (const [name, least] of Object.entries(LEAST)) {
    it(`learns ${name}, about as well as nearest neighbours or better`, async () => {
      const { label, features, categorical } = tasks[name];
      const rows = await collect(readFeatures(path.join(folder, `${name}-train.csv.gz`)));
      const options = { label, features, categorical, effort: 0.3, onWarning() {} };
      const test = rows.length > 1000 ? 0.25 : undefined;
      const { model, scores, summary, classes } = await train(rows.slice(0, 4000), {
        ...options,
        test,
      });
      const [own, nearest] = [scores.model, scores.neighbours].map(
        (each) => each.accuracy ?? each.r2,
      );
      assert(own > least && own > nearest - 0.015, summary);
      if (classes || rows.length < 8000) return;
      const { coverage } = await evaluate(model, rows.slice(4000, 8000), {
        interval: 0.9,
        onWarning() {},
      });
      assert(coverage > 0.87 && coverage < 0.94, `${coverage}`);
    });
  }
});
