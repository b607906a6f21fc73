// Turns a number into inputs of about unit size: a standard score and a rank.
import { deviation, mean, median, quantileSorted } from 'd3-array';

export interface Scaler {
  /** Of the values after `tail`, if there is one. */
  mean: number;
  deviation: number;
  /** Evenly spaced, from the least value to the greatest. */
  quantiles: number[];
  /** A long tail is drawn in by asinh((value - centre) / width). */
  tail?: { centre: number; width: number };
}

const QUANTILES = 16;
/** A score is held to this many deviations, so that one outlier cannot swamp the rest. */
const MAX_SCORE = 8;
/** Beyond this kurtosis a tail is long. A normal distribution has 3, and an exponential one 9. */
const LONG_TAIL = 10;
/** A value is far outside beyond this share of the training range. A long tail is expected to go on. */
const [FAR, FAR_IN_TAIL] = [0.5, 2];

export function fitScaler(values: Float64Array): Scaler {
  const sorted = values.slice().sort();
  const at = (i: number): number => (quantileSorted(sorted as never, i / QUANTILES) ?? 0) + 0;
  const quantiles = Array.from({ length: QUANTILES + 1 }, (_, i) => at(i));
  const plain = { mean: mean(sorted) ?? 0, deviation: deviation(sorted) ?? 0, quantiles };
  const kurtosis = mean(sorted, (value) => ((value - plain.mean) / plain.deviation) ** 4) ?? 0;
  if (kurtosis <= LONG_TAIL && Number.isFinite(plain.deviation)) return plain;

  const centre = quantiles[QUANTILES / 2];
  const width = median(sorted, (value) => Math.abs(value - centre) || undefined) ?? 1;
  const tail = { centre, width };
  const drawn = sorted.map((value) => drawIn(value, tail));
  return { mean: mean(drawn) ?? 0, deviation: deviation(drawn) ?? 0, quantiles, tail };
}

export function scoreOf(value: number, scaler: Scaler): number {
  if (!(scaler.deviation > 0)) return 0;
  const score = (drawIn(value, scaler.tail) - scaler.mean) / scaler.deviation;
  return Math.max(-MAX_SCORE, Math.min(MAX_SCORE, score));
}

/** From -1.5 for the least value in training to 1.5 for the greatest. */
export function rankOf(value: number, { quantiles }: Scaler): number {
  let steps = 0;
  for (let i = 1; i < quantiles.length; i++) {
    const [low, high] = [quantiles[i - 1], quantiles[i]];
    steps += value > high ? 1 : value < low ? 0 : low === high ? 0.5 : (value - low) / (high - low);
  }
  return 3 * (steps / (quantiles.length - 1) - 0.5);
}

export function rangeOf({ quantiles }: Scaler): [number, number] {
  return [quantiles[0], quantiles[quantiles.length - 1]];
}

export function isFarOutside(value: number, scaler: Scaler): boolean {
  const [least, most] = rangeOf(scaler);
  return Math.max(least - value, value - most) > (most - least) * (scaler.tail ? FAR_IN_TAIL : FAR);
}

function drawIn(value: number, tail: Scaler['tail']): number {
  return tail ? Math.asinh((value - tail.centre) / tail.width) : value;
}
