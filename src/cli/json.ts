import type { Score } from '../train/metrics/scores.js';
import type { FlagTable } from './flags.js';

export const JSON_FLAGS: FlagTable = {
  json: { help: 'also print the scores as one object, on standard output' },
};

export function scoreJson(score: Score): object {
  if ('accuracy' in score) return score;
  return { r2: score.r2, rmse: score.rootMeanSquaredError, mae: score.meanAbsoluteError };
}

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}
