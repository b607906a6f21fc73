import { deviation, mean } from 'd3-array';
import { GeoEncodingError } from '../../errors.js';
import type { Hyperparameters } from './candidate.js';
import type { Bar, Space } from './space.js';

/** How a candidate did on the folds' held rows. */
export interface Result {
  /** Each row's squared error. Every candidate is tried on the same rows. */
  errors: Float64Array;
}

/**
 * Returns the best candidate. `make` throws for hyperparameters that the user's options rule out.
 * `trial` is called at most once for a candidate, and only if there is another to compare it with.
 */
export async function search<Candidate>(
  { starts, bar, steps }: Space,
  make: (wanted: Hyperparameters) => Candidate,
  trial: (candidate: Candidate) => Promise<Result>,
): Promise<Candidate> {
  const refusals: Error[] = [];
  const known = new Map<string, { candidate: Candidate; result?: Promise<Result> }>();
  // A resolution that the user gives may be far too fine for one frame, and right for another.
  const entryOf = (wanted: Hyperparameters): Entry<Candidate>[] => {
    try {
      const candidate = make(wanted);
      const key = JSON.stringify(candidate);
      if (!known.has(key)) known.set(key, { candidate });
      return [{ wanted, tried: known.get(key) as Entry<Candidate>['tried'] }];
    } catch (error) {
      if (!(error instanceof GeoEncodingError)) throw error;
      refusals.push(error);
      return [];
    }
  };
  const firsts = starts.flatMap(entryOf);
  if (firsts.length === 0) throw refusals.at(-1);

  let [best] = firsts;
  const consider = async (rival: Entry<Candidate> | undefined, toPass: Bar): Promise<void> => {
    if (!rival || rival.tried === best.tried) return;
    const [held, offered] = await Promise.all(
      [best, rival].map(({ tried }) => (tried.result ??= trial(tried.candidate))),
    );
    if (passes(offered, held, toPass)) best = rival;
  };
  for (const rival of firsts) await consider(rival, bar);
  for (const [step, toPass] of steps) {
    const change = step(best.wanted);
    if (change) await consider(entryOf({ ...best.wanted, ...change })[0], toPass);
  }
  return best.tried.candidate;
}

interface Entry<Candidate> {
  wanted: Hyperparameters;
  tried: { candidate: Candidate; result?: Promise<Result> };
}

function passes(offered: Result, held: Result, { share, errors, least }: Bar): boolean {
  const [own, toBeat] = [offered, held].map((each) => mean(each.errors) as number);
  if (!(own < share * toBeat) || (least && toBeat - own < least)) return false;
  if (!errors) return true;
  const gains = held.errors.map((error, i) => error - offered.errors[i]);
  return (
    (mean(gains) as number) > (errors * (deviation(gains) as number)) / Math.sqrt(gains.length)
  );
}
