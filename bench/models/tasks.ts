// Real tasks of place, from `tasks/` in the data folder.
import fs from 'node:fs';
import path from 'node:path';
import { readFeatures } from 'tfjs-geo-encodings/node';
import type { Features, TrainOptions } from 'tfjs-geo-encodings/train';
import { dataFolder } from '../workloads.js';

export interface Task {
  training: Features;
  test: Features;
  options: TrainOptions;
}

export const tasksFolder = path.join(dataFolder, 'tasks');

/** `tasks.json` gives each task's label and columns, and `files` if it shares another's. */
export function readTasks(): Record<string, Task> {
  type Entry = Pick<TrainOptions, 'label' | 'features' | 'categorical'> & { files?: string };
  const entries: Record<string, Entry> = JSON.parse(
    fs.readFileSync(path.join(tasksFolder, 'tasks.json'), 'utf8'),
  );
  return Object.fromEntries(
    Object.entries(entries).map(([name, { files = name, label, features, categorical }]) => {
      const [training, test] = ['train', 'test'].map((part) =>
        readFeatures(path.join(tasksFolder, `${files}-${part}.csv.gz`)),
      );
      return [name, { training, test, options: { label, features, categorical } }];
    }),
  );
}
