import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { FORMAT_VERSION } from 'tfjs-geo-encodings';
import { loadModel } from 'tfjs-geo-encodings/node';
import { predict } from 'tfjs-geo-encodings/train';
import { collect } from '../train/data.js';

const KINDS = ['trained', 'trained-numbers', 'trained-offset', 'trained-world', 'trained-div'];

describe('a model that train made', () => {
  for (let version = 2; version <= FORMAT_VERSION; version++) {
    for (const kind of KINDS) {
      it(`in format ${version} still gives the answers it gave: ${kind}`, async () => {
        const folder = path.join(import.meta.dirname, `v${version}`, kind);
        const { features, around, answers } = JSON.parse(fs.readFileSync(`${folder}/stored.json`));
        const rows = await collect(predict(await loadModel(folder), features, { around }));
        assert.equal(rows.length, answers.length);
        rows.forEach(({ prediction, probability }, i) => {
          const [answer, chance] = answers[i];
          if (chance === null) return assert(Math.abs(prediction - answer) < 1e-3, `${prediction}`);
          assert.equal(prediction, answer);
          assert(Math.abs(probability - chance) < 1e-4, `${probability}, not ${chance}`);
        });
      });
    }
  }
});
