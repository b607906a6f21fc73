import { python } from '../../test/oracle/python.js';
import { SEEDS, spread } from './runs.js';

/** The test scores of a random forest, for a task of `forest.py`. */
export function forest(task: object): string {
  const output = python(['bench/models/forest.py'], { ...task, seeds: SEEDS }, 'forest');
  return spread(JSON.parse(String(output)));
}
