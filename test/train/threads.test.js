import assert from 'node:assert/strict';
import { cardOf, train } from 'tfjs-geo-encodings/train';
import { openPool } from '../../dist/train/node/training.js';
import { OptionError } from '../../dist/errors.js';
import { halves, letters, many, point } from './data.js';
import { QUICK, shapesOf, weightsOf } from './pieces.js';

describe('training on threads', () => {
  let workers;
  const note = (worker) => workers.push(worker);
  beforeEach(() => {
    workers = [];
    process.on('worker', note);
  });
  afterEach(() => process.off('worker', note));
  const assertAllEnded = () => {
    assert(workers.length > 0);
    assert(workers.every(({ threadId }) => threadId === -1));
  };

  async function run(rows, options) {
    const { model, scores } = await train(rows, { ...QUICK, effort: 0.005, test: 0.2, ...options });
    const kept = { weights: weightsOf(model), card: cardOf(model), scores };

    model.dispose();
    return kept;
  }

  const heights = many(80, (random) => {
    const [x, y] = [random(), random()];
    return point(1000 * x, 1000 * y, { label: Math.exp(3 * x * y + random()) });
  });
  const TURNED = {
    ...{ frame: 'shape', align: false, resolution: 1, extent: 8, measures: true },
    ...{ network: 'conv', augment: { turn: true }, neighbours: false },
  };
  const TASKS = { place: [heights, { folds: 3 }], 'turned shapes': [letters(50), TURNED] };

  for (const [name, [rows, options]] of Object.entries(TASKS)) {
    it(`gives one model of ${name} for one seed, on 1, 2 or 3`, async () => {
      const alone = await run(rows, options);
      assert.deepEqual(workers, []);
      for (const threads of [2, 3])
        assert.deepEqual(await run(rows, { ...options, threads }), alone);
      assertAllEnded();
      assert.notDeepEqual((await run(rows, { ...options, seed: 2 })).weights, alone.weights);
    });
  }

  /** Calls `act` while the networks of an all but endless run are training. */
  const interrupted = (act, options) =>
    run(halves(60), {
      ...{ threads: 2, epochs: 1e6, neighbours: false, resolution: 250, ...options },
      onProgress: ({ phase }) => phase === 'training' && act(),
    });

  it('stops at a signal, with its reason, and leaves no thread', async () => {
    const [stop, reason] = [new AbortController(), new Error('Enough')];
    const running = interrupted(() => stop.abort(reason), { signal: stop.signal });
    await assert.rejects(running, (error) => error === reason);
    assertAllEnded();
  });

  it("passes on an error of the caller's callback, and leaves no thread", async () => {
    await assert.rejects(
      interrupted(() => assert.fail('In the callback')),
      /In the callback/,
    );
    assertAllEnded();
  });

  it('passes on the error of a job, in its own class', async () => {
    const pool = openPool(2);
    const grid = { type: 'mpp', region: [0, 0, 1, 1], resolution: -1 };
    const job = { grid, shapes: shapesOf([]).share(), map: null, architecture: {} };
    const running = pool.run(async () => job);
    await assert.rejects(running, OptionError).finally(() => pool.stop(new Error('Ended')));
    assertAllEnded();
  });

  it('gives the same model if a thread dies', async () => {
    const options = { ...TURNED, threads: 2, onProgress: () => workers[0]?.terminate() };
    const found = await run(letters(50), options);
    assertAllEnded();
    assert.deepEqual(found, await run(letters(50), TURNED));
  });
});
