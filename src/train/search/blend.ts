import { least, mean, sum } from 'd3-array';
import type { Boosted } from '../trees/boost.js';
import type { Member } from './cross-validation.js';

const SHARES = [0.15, 0.3, 0.5, 0.7, 0.85];
/** Few held rows cannot show that trees deserve more than half. */
const FEW = 1000;
/** Trees make a model larger and slower, so they must cut the error to this share. */
const GAIN = 0.995;

/**
 * Gives each member its fold's trees, at the share of the output that does best on the held rows.
 * If none helps, the members stay as they are, unless `isWanted`.
 */
export function blend(
  members: Member[],
  boosted: readonly Boosted[],
  errorsOf: (members: Member[]) => Float64Array,
  isWanted: boolean,
): Member[] {
  const blendAt = (share: number): Member[] =>
    members.map((member, i) => ({
      ...member,
      outputs: member.outputs.map((own, j) => (1 - share) * own + share * boosted[i].outputs[j]),
      trees: { forest: boosted[i].forest, share },
    }));
  const errorOf = (each: Member[]): number => mean(errorsOf(each)) as number;
  const held = sum(members, ({ split }) => split.held.length);
  const best = least(
    SHARES.filter((share) => share <= 0.5 || held >= FEW).map(blendAt),
    errorOf,
  ) as Member[];
  return isWanted || errorOf(best) < GAIN * errorOf(members) ? best : members;
}
