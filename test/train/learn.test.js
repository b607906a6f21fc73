// A whole run, with a trainer that only notes its jobs and always gives the same scores.
import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { predict } from 'tfjs-geo-encodings/train';
import { NeighbourFitter } from '../../dist/train/features/fit-neighbours.js';
import { learn } from '../../dist/train/learn.js';
import { prepareLesson } from '../../dist/train/lesson.js';
import { assemble } from '../../dist/train/models/assemble.js';
import { makeCard } from '../../dist/train/models/make-card.js';
import { sizesOf } from '../../dist/train/network/architecture.js';
import { Pool } from '../../dist/train/network/pool.js';
import { resolveTraining } from '../../dist/train/options.js';
import { readProblem } from '../../dist/train/problem.js';
import { close } from '../conformance/assertions.js';
import { collect, many, point } from './data.js';
import { QUICK, sorted, upTo } from './pieces.js';

const SCORES = [2, 0];

async function learnFrom(features, options) {
  const jobs = [];
  const run = async (job) => {
    jobs.push(job);
    const layers = sizesOf(job.architecture).map(({ inputs, units }) => ({
      kernel: new Float32Array(inputs * units),
      bias: new Float32Array(units),
    }));
    layers.at(-1).bias.set(SCORES);
    const outputs = Float32Array.from([...job.validation.rows].flatMap(() => SCORES));
    return { weights: { layers, centre: 0 }, outputs, history: [], best: { score: 0 } };
  };
  const settings = resolveTraining({ ...QUICK, trees: false, ...options });
  const problem = await readProblem(features, settings);
  const rows = problem.splitter.shuffle(upTo(100));
  const splits = problem.splitter.folds(rows, 3);
  const prepared = await prepareLesson(problem, { rows, splits, work: 1 }, settings);
  const learned = await learn(prepared.lesson, settings, new Pool(1, () => ({ run })));
  return { jobs, problem, prepared, learned };
}

describe('a run on some of the rows', () => {
  afterEach(() => mock.restoreAll());
  const features = many(120, (random, i) =>
    point(1000 * random(), 1000 * random(), { label: i % 10 < 7 ? 'a' : 'b', size: random() }),
  );

  it('validates every network on the rows of the run that it does not learn from', async () => {
    const { jobs, learned } = await learnFrom(features);
    assert(jobs.length > learned.members.length);
    for (const { training, validation } of jobs) {
      assert.deepEqual(sorted(training.rows, validation.rows), [...upTo(100)]);
      for (const { rows, targets } of [training, validation])
        assert(rows.every((row, i) => targets[i] === Number(row % 10 >= 7)));
    }
    assert.deepEqual(sorted(learned.held.rows), [...upTo(100)]);
  });

  it('gives a model whose probabilities are calibrated', async () => {
    const { problem, prepared, learned } = await learnFrom(features);
    const model = assemble(learned, await makeCard(problem, prepared, learned));
    const [{ prediction, probability }] = await collect(predict(model, ['POINT(500 500)']));
    model.dispose();
    // The networks alone say 0.88, and are right 70 times in 100.
    assert.equal(prediction, 'a');
    close(probability, 0.7, 0.03);
  });

  it('gives its networks nothing of the other rows', async () => {
    const others = features.map((each, i) =>
      i < 100 ? each : point(9000 + i, -9000, { label: 'b', size: 50 + i / 7 }),
    );
    const [one, other] = await Promise.all(
      [features, others].map(async (rows) => {
        const { jobs, prepared } = await learnFrom(rows, { features: ['size'] });
        assert.throws(() => prepared.lesson.labelOf(100), /not this run's to see/);
        return jobs.map((job) => ({ ...job, shapes: null }));
      }),
    );
    assert.deepEqual(one, other);
  });

  it("gives a fold's network no label of the rows that it is validated on", async () => {
    // The folds share kriging's few parameters, which are fitted to all the rows of the run.
    const covariance = { range: 100, nugget: 0.2, isSmooth: false };
    mock.method(NeighbourFitter.prototype, 'fitCovariance', () => covariance);
    const options = { neighbours: true, points: 'adapted', group: 'farm' };
    const inFarms = (flip) =>
      features.map(({ geometry, properties: { label } }, i) => ({
        geometry,
        properties: { label: flip(i) ? 'ab'[Number(label === 'a')] : label, farm: i % 3 },
      }));
    const inputsOf = async (flip) => {
      const { jobs } = await learnFrom(inFarms(flip), options);
      const { training, validation } = jobs.find((job) => job.validation.rows[0] % 3 === 0);
      return [training, validation.extras];
    };
    const before = await inputsOf(() => false);
    assert.deepEqual(await inputsOf((i) => i % 3 === 0), before);
    assert.notDeepEqual((await inputsOf((i) => i % 3 === 1))[1], before[1]);
  });
});
