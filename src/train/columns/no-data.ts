// Numbers such as -9999, which instruments and rasters write where they have no value.
import { show } from '../../errors.js';
import { counted } from '../../words.js';
import { guessesNoData } from './missing.js';
import type { ColumnContext } from './reading.js';

const NINES = /^(-?9{2,}(\.9+)?|-999\.25|-9{3,}8|-8{4,}|-7{4,})$/;
const INTEGER_LIMITS = new Set([
  -32768,
  -32767,
  32767,
  65535,
  -(2 ** 31),
  1 - 2 ** 31,
  2 ** 31 - 1,
  2 ** 32 - 1,
]);
/** From here on lie the fill values of floats, such as -3.4e38. */
const HUGE = 1e20;

export const NO_DATA_ADVICE = 'If it is a real value, give --missing none.';

function isCandidate(value: number): boolean {
  const size = Math.abs(value);
  if (size < 99 || size >= HUGE) return size >= HUGE;
  // Writing every number out is slow, and all of NINES have 7, 8 or 9 in the tens.
  return INTEGER_LIMITS.has(value) || (size % 100 >= 77 && NINES.test(String(value)));
}

/** Whether a value is a usual no-data number, and far from the range of the real values. */
export function isNoData(value: number, least: number, most: number): boolean {
  if ((value >= least && value <= most) || !isCandidate(value)) return false;
  const range = most - least;
  if (Math.abs(value) >= HUGE) return Math.abs(value) > 1e6 * Math.max(-least, most);
  if (value < 0) return value < least && (least >= 0 || least - value > range / 2);
  // A long tail, or a price, may well end in 999.
  return value - most > 3 * range && value > 2 * most;
}

/** Finds the no-data numbers, and warns of each. Among codes, a short one such as 99 is a code too. */
export function findNoData(
  name: string,
  values: Float64Array,
  areCodes: boolean,
  context: ColumnContext,
): number[] {
  if (!guessesNoData(context.missing)) return [];
  const counts = new Map<number, number>();
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (isCandidate(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
    else {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
  }
  if (!(least < most)) return [];
  const found = [...counts].filter(
    ([value]) => isNoData(value, least, most) && !(areCodes && value > 0 && value < 9999),
  );
  for (const [value, count] of found) {
    context.warn(
      `${show(name)} is ${value} in ${counted(count, 'row')}, far from its other values, and that is taken as missing. ${NO_DATA_ADVICE}`,
    );
  }
  return found.map(([value]) => value);
}
