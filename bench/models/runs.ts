import { max, mean, min } from 'd3-array';
import { train } from 'tfjs-geo-encodings/train';
import type { Features, Score, TrainOptions, TrainResult } from 'tfjs-geo-encodings/train';

export const SEEDS = [1, 2, 3];

/** Such as "0.991 (0.989 to 0.993)". */
export function spread(values: number[]): string {
  const [middle, least, most] = [mean(values), min(values), max(values)].map((value) =>
    value?.toFixed(3),
  );
  return least === most ? `${middle}` : `${middle} (${least} to ${most})`;
}

/** Trains once for each seed, and gives a row of a table. Each run's choice goes to standard error. */
export async function trainEach(
  features: Features,
  options: TrainOptions,
  {
    seeds = SEEDS,
    onModel,
  }: { seeds?: number[]; onModel?: (result: TrainResult) => Promise<void> } = {},
): Promise<Record<string, string>> {
  const runs = [];
  for (const seed of seeds) {
    const start = performance.now();
    const result = await train(features, { ...options, seed, onWarning() {} });
    const { model, scores, choice } = result;
    runs.push({ ...scores, seconds: Math.round((performance.now() - start) / 1000) });
    await onModel?.(result);
    model.dispose();
    console.error(
      `Seed ${seed}: ${headline(scores.model).toFixed(3)} in ${runs.at(-1)?.seconds} s, by ${choice.description}`,
    );
  }
  return {
    train: spread(runs.map(({ model }) => headline(model))),
    'Plain measures': spread(runs.map(({ measures }) => headline(measures))),
    Neighbours: spread(runs.map(({ neighbours }) => headline(neighbours))),
    Constant: `${mean(runs, ({ constant }) => headline(constant))?.toFixed(3)}`,
    'Longest run': `${max(runs, ({ seconds }) => seconds)} s`,
  };
}

export function headline(score: Score): number {
  return 'accuracy' in score ? score.accuracy : score.r2;
}
