// `npm run suite -- tables`: untidy tables, each with what training must make of it in `cases.json`.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { mean, sum } from 'd3-array';
import { dataFolder } from '../../bench/workloads.js';
import { command } from '../cli/command.js';
import { scratchFolder } from '../files.js';

const folder = path.resolve(dataFolder, '../tables');
const CASES = JSON.parse(fs.readFileSync(path.join(folder, 'cases.json'), 'utf8'));
/** One split and no search. What is tested is how the tables are read. */
const QUICK = '--effort 0.02 --threads 1 --validation 0.2 --test 0.2 --network dense'.split(' ');

function run(name, args, flags) {
  const located = args.map((arg) =>
    fs.existsSync(path.join(folder, arg)) ? path.join(folder, arg) : arg,
  );
  const { status, stdout, stderr } = command([name, ...located, ...flags]);
  const lines = String(stdout).split('\n').filter(Boolean);
  return { status, stderr, objects: lines.map((line) => JSON.parse(line)) };
}

function r2Of(guesses, truths) {
  const average = mean(truths);
  const errors = sum(truths, (truth, i) => (truth - guesses[i]) ** 2);
  return 1 - errors / sum(truths, (truth) => (truth - average) ** 2);
}

describe('untidy tables', () => {
  const at = scratchFolder();
  it('are there', () => assert(CASES.length >= 15));

  for (const [i, { about, train, predict, ...expected }] of CASES.entries()) {
    it(about, () => {
      const { near, gives, classes, scoreBelow, says, orSays } = expected;
      const model = at(`model-${i}`);
      const trained = run('train', train, ['-o', model, '--json', ...QUICK]);
      const predicted = predict && run('predict', [model, ...predict], ['-o', '-']);
      const messages = trained.stderr + (predicted?.stderr ?? '');
      if (says) assert.match(messages, new RegExp(says));
      try {
        assert.equal(trained.status, 0, messages);
        assert.equal(predicted?.status ?? 0, 0, messages);
        const [result] = trained.objects;
        const guesses = predicted?.objects.map(({ prediction }) => prediction);
        if (classes) assert.equal(result.classes.length, classes);
        if (scoreBelow) assert(result.accuracy < scoreBelow, messages);
        if (gives) assert.deepEqual(guesses, gives);
        if (near) assert(r2Of(guesses, near) > 0.8, `R² is ${r2Of(guesses, near)}`);
      } catch (error) {
        if (!orSays || !new RegExp(orSays).test(messages)) throw error;
      }
    });
  }
});
