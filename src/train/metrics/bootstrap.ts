// How far a score might move on other rows of the same kind. Whole groups are drawn again, since the
// rows of one group err together.
import { mean, quantileSorted } from 'd3-array';
import { seededRandom } from '../../samples/augment.js';
import { groupBy } from '../split/groups.js';

/** 95% confidence. */
export type Interval = [low: number, high: number];

/** Scored rows: their true classes or numbers, and the group of each. */
export interface Sample {
  isClasses: boolean;
  truths: ArrayLike<number>;
  groups: ArrayLike<number>;
}

const DRAWS = 1000;
const Z = 1.96;
/** More groups than this are merged, which leaves the spread as it is and bounds the time. */
const MOST_GROUPS = 2000;

/** Of the accuracy or R². */
export function intervalOf(sample: Sample, guesses: ArrayLike<number>): Interval {
  const losses = lossesOf(sample, guesses);
  const [low, high] = resample(sample, losses, (share) => 1 - share);
  if (!sample.isClasses) return [low, Math.min(1, high)];
  // With no mistake every draw gives 1, so Wilson's interval is the least that is given.
  const [n, p] = [losses.length, 1 - (mean(losses) as number)];
  const half = Z * Math.sqrt((p * (1 - p)) / n + (Z / (2 * n)) ** 2);
  const bound = (sign: number): number => (p + (Z * Z) / (2 * n) + sign * half) / (1 + (Z * Z) / n);
  return [Math.max(0, Math.min(low, bound(-1))), Math.min(1, Math.max(high, bound(1)))];
}

/** Of how much higher the guesses score than a rival's, on the same rows. */
export function leadOf(
  sample: Sample,
  guesses: ArrayLike<number>,
  rival: ArrayLike<number>,
): Interval {
  const own = lossesOf(sample, guesses);
  const gains = lossesOf(sample, rival).map((loss, i) => loss - own[i]);
  return resample(sample, gains, (share) => share);
}

function lossesOf({ isClasses, truths }: Sample, guesses: ArrayLike<number>): Float64Array {
  return Float64Array.from(truths, (truth, i) =>
    isClasses ? Number(truth !== guesses[i]) : (truth - guesses[i]) ** 2,
  );
}

/** `score` takes the losses' sum, as a share of the rows or of the truths' squared deviations. */
function resample(
  { isClasses, truths, groups }: Sample,
  losses: Float64Array,
  score: (share: number) => number,
): Interval {
  const centre = mean(Float64Array.from(truths)) as number;
  const grouped = groupBy(losses.keys(), (i) => groups[i]);
  // One group says nothing of how groups differ, so its rows stand in for them.
  const members = grouped.length > 1 ? grouped : Array.from(losses.keys(), (i) => [i]);
  const count = Math.min(members.length, MOST_GROUPS);
  const [rows, loss, sums, squares] = [0, 1, 2, 3].map(() => new Float64Array(count));
  members.forEach((indices, group) => {
    const at = group % count;
    for (const i of indices) {
      rows[at]++;
      loss[at] += losses[i];
      sums[at] += truths[i] - centre;
      squares[at] += (truths[i] - centre) ** 2;
    }
  });
  const random = seededRandom(1);
  const scores = Float64Array.from({ length: DRAWS }, () => {
    let [n, total, sum, square] = [0, 0, 0, 0];
    for (let i = 0; i < count; i++) {
      const at = Math.floor(count * random());
      n += rows[at];
      total += loss[at];
      sum += sums[at];
      square += squares[at];
    }
    return score(total / (isClasses ? n : square - (sum * sum) / n));
  });
  const sorted = scores.filter(Number.isFinite).sort();
  const at = (share: number): number => quantileSorted(sorted as never, share) ?? NaN;
  const middle = at(0.5);
  return [0.025, 0.975].map(
    (share) => middle + wideningFor(count) * (at(share) - middle),
  ) as Interval;
}

/** Draws from a few groups, such as five blocks, vary too little. This is Student's t over Z, and Bessel's correction. */
function wideningFor(groups: number): number {
  const freedom = Math.max(1, groups - 1);
  const t = Z + 2.37 / freedom + 3.3 / freedom ** 2 + 5 / freedom ** 4;
  return (t / Z) * Math.sqrt(groups / freedom);
}
