import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { FORMAT_VERSION } from 'tfjs-geo-encodings';
import { loadModel } from 'tfjs-geo-encodings/node';
import { predict } from 'tfjs-geo-encodings/train';
import { collect } from '../train/data.js';

const FIRST = ['trained', 'trained-numbers', 'trained-offset', 'trained-world', 'trained-div'];
const KINDS = { 2: FIRST, 3: [...FIRST, 'trained-log', 'trained-lines'] };

describe('a model that train made', () => {
  for (let version = 2; version <= FORMAT_VERSION; version++) {
    for (const kind of KINDS[version]) {
      it(`in format ${version} still gives the answers it gave: ${kind}`, async () => {
        const folder = path.join(import.meta.dirname, `v${version}`, kind);
        const { features, around, answers } = JSON.parse(fs.readFileSync(`${folder}/stored.json`));
        const options = { around, interval: typeof answers[0][2] === 'number' ? 0.8 : null };
        const rows = await collect(predict(await loadModel(folder), features, options));
        assert.equal(rows.length, answers.length);
        const isNear = (a, b) => Math.abs(a - b) < 1e-3 + 1e-5 * Math.min(100, Math.abs(b));
        rows.forEach(({ prediction, probability, lower, upper }, i) => {
          const [answer, chance, ...bounds] = answers[i];
          if (options.interval) assert(isNear(lower, bounds[0]) && isNear(upper, bounds[1]));
          if (chance === null) return assert(isNear(prediction, answer), `${prediction}`);
          assert.equal(prediction, answer);
          assert(Math.abs(probability - chance) < 1e-4, `${probability}, not ${chance}`);
        });
      });
    }
  }
});
