export interface ClassScore {
  accuracy: number;
  /** The mean of the classes' recalls, in which a rare class counts as much as a common one. */
  balancedAccuracy: number;
}

export interface NumberScore {
  /** 1 less the squared error's share of the variance. */
  r2: number;
  meanAbsoluteError: number;
  rootMeanSquaredError: number;
}

export type Score = ClassScore | NumberScore;

export function headlineOf(score: Score): number {
  return 'accuracy' in score ? score.accuracy : score.r2;
}

export function scoreClasses(guesses: ArrayLike<number>, truths: ArrayLike<number>): ClassScore {
  const tallies = new Map<number, [right: number, all: number]>();
  let right = 0;
  for (let i = 0; i < truths.length; i++) {
    const [hits, all] = tallies.get(truths[i]) ?? [0, 0];
    tallies.set(truths[i], [hits + Number(guesses[i] === truths[i]), all + 1]);
    right += Number(guesses[i] === truths[i]);
  }
  const recalls = [...tallies.values()].reduce((sum, [hits, all]) => sum + hits / all, 0);
  return { accuracy: right / truths.length, balancedAccuracy: recalls / tallies.size };
}

export function scoreNumbers(guesses: ArrayLike<number>, truths: ArrayLike<number>): NumberScore {
  const count = truths.length;
  let [mean, squared, absolute, variance] = [0, 0, 0, 0];
  for (let i = 0; i < count; i++) mean += (truths[i] - mean) / (i + 1);
  for (let i = 0; i < count; i++) {
    squared += (guesses[i] - truths[i]) ** 2;
    absolute += Math.abs(guesses[i] - truths[i]);
    variance += (truths[i] - mean) ** 2;
  }
  return {
    r2: variance > 0 ? 1 - squared / variance : NaN,
    meanAbsoluteError: absolute / count,
    rootMeanSquaredError: Math.sqrt(squared / count),
  };
}

export function scoreOf(
  isClasses: boolean,
  guesses: ArrayLike<number>,
  truths: ArrayLike<number>,
): Score {
  return (isClasses ? scoreClasses : scoreNumbers)(guesses, truths);
}
