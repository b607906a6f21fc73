// `npm run bench -- models [TASK…]`: what `train` reaches with its defaults. All tasks take half an hour.
import { useFastestBackend } from 'tfjs-geo-encodings/node';
import { counties, stateOf } from './county-task.js';
import { printTable } from './measure.js';
import { load } from './models/data.js';
import { kindsAround } from './models/helsinki.js';
import { retrieve } from './models/retrieval.js';
import { trainEach } from './models/runs.js';
import { countInHelsinki, countInKotka } from './models/tiles.js';

const FIFTH = { test: 0.2 };

const TASKS: Record<string, () => Promise<Record<string, string>>> = {
  buildings: async () => trainEach(await load('buildings.ndjson.gz'), FIFTH),
  'buildings-div': async () =>
    trainEach(await load('buildings.ndjson.gz'), { ...FIFTH, method: 'div' }),
  counties: () => trainEach(counties, { ...FIFTH, label: (county) => `state ${stateOf(county)}` }),
  omniglot: async () => trainEach(await load('omniglot-small.ndjson.gz'), FIFTH),
  'around-by-type': () => kindsAround(null),
  'around-by-kind': () => kindsAround('kind'),
  'tiles-kotka': countInKotka,
  'tiles-buildings': () => countInHelsinki('building'),
  'tiles-crossings': () => countInHelsinki('crossing'),
  async retrieval() {
    const [aligned, plain] = [await retrieve(true), await retrieve(false)];
    return {
      Buildings: `${aligned.count}`,
      'Found, aligned': `${aligned.found}`,
      'Missed, with no area': `${aligned.flat}`,
      'Found, not aligned': `${plain.found}`,
    };
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(TASKS);
const unknown = names.find((name) => !Object.hasOwn(TASKS, name));
if (unknown)
  throw new Error(`There is no task ${unknown}. The tasks are ${Object.keys(TASKS).join(', ')}`);
const { backend } = await useFastestBackend();
for (const name of names) printTable(`${name}, on ${backend}`, [await TASKS[name]()]);
