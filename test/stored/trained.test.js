import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { FORMAT_VERSION } from 'tfjs-geo-encodings';
import { loadModel } from 'tfjs-geo-encodings/node';
import { predict } from 'tfjs-geo-encodings/train';
import { collect } from '../train/data.js';

describe('a model that train made', () => {
  for (let version = 2; version <= FORMAT_VERSION; version++) {
    it(`in format ${version} still gives the answers it gave`, async () => {
      const folder = path.join(import.meta.dirname, `v${version}/trained`);
      const { features, around, answers } = JSON.parse(fs.readFileSync(`${folder}/stored.json`));
      const rows = await collect(predict(await loadModel(folder), features, { around }));
      assert.deepEqual(
        rows.map((row) => row.prediction),
        answers.map(([name]) => name),
      );
      rows.forEach((row, i) => assert(Math.abs(row.probability - answers[i][1]) < 1e-4));
    });
  }
});
