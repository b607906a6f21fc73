// `npm run bench -- tasks [TASK…]`: `train` with its defaults on real tasks of place, beside the rivals
// that an analyst would try. It sees only the training file, and `evaluate` then scores the test file.
import path from 'node:path';
import { evaluate } from 'tfjs-geo-encodings/train';
import type { TrainResult } from 'tfjs-geo-encodings/train';
import { python } from '../test/oracle/python.js';
import { printTable } from './measure.js';
import { SEEDS, headline, spread, trainEach } from './models/runs.js';
import { readTasks, tasksFolder } from './models/tasks.js';
import { dataFolder } from './workloads.js';

const tasks = readTasks();
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(tasks);
const unknown = names.find((name) => !Object.hasOwn(tasks, name));
if (unknown)
  throw new Error(`There is no task ${unknown}. The tasks are ${Object.keys(tasks).join(', ')}`);

for (const name of names) {
  const { training, test, options } = tasks[name];
  const [scores, coverages]: number[][] = [[], []];
  const onModel = async ({ model, classes }: TrainResult): Promise<void> => {
    const found = await evaluate(model, test, { interval: classes ? null : 0.9, onWarning() {} });
    scores.push(headline(found.score));
    if (found.coverage !== undefined) coverages.push(found.coverage);
  };
  // The smallest task is the noisiest, and the quickest.
  const seeds = name === 'meuse' ? [1, 2, 3, 4, 5] : SEEDS;
  const row = await trainEach(training, options, { seeds, onModel });
  const rivals = python(
    [path.join(dataFolder, '../peers/rivals.py'), tasksFolder, name],
    null,
    'rivals',
  );
  printTable(name, [
    {
      'Test file': spread(scores),
      'Printed by train': row.train,
      'Held by intervals of 0.9': coverages.length > 0 ? spread(coverages) : '',
      'Longest run': row['Longest run'],
      Rivals: String(rivals)
        .trim()
        .slice(name.length + 1),
    },
  ]);
}
