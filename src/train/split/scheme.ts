// Which rows a model learns from, which rows its choices are made on, and which give its score.
import { TrainingError } from '../../errors.js';
import { concat } from '../data/concat.js';
import type { Split, Splitter } from './splitter.js';

/** The rows of one whole run, from the search to the last network. */
export interface Run {
  rows: Int32Array;
  /** A network is trained for each. */
  splits: Split[];
}

export interface Scheme {
  /** The run that gives the model. */
  final: Run;
  /** What the score comes from: test rows, nested cross-validation, or the final run's own folds. */
  on: 'test' | 'folds' | 'validation';
  test: Int32Array;
  /** For nested cross-validation: the whole run again, each time without some rows that it is scored on. */
  outer: (Run & { scored: Int32Array })[];
  /** The number of folds, or 0 for one split. */
  folds: number;
}

export interface SchemeOptions {
  folds: number | null;
  /** A share, or rows of their own. */
  validation: number | Int32Array | null;
  test: number | Int32Array | null;
  /** Whether a run is quick. If not, only some of the outer folds are run. */
  isQuick: boolean;
  /** Whether a network's result hangs on its seed. One split then gets as many as folds would. */
  isUnsteady?: boolean;
}

/** Under this many rows, a tenth is too few to score a model on, and too many to spare. */
export const FEW_ROWS = 1000;
/** Above this many, two networks that each leave out a twentieth are as good as six, and far quicker. */
const MANY_ROWS = 60_000;
/** Six networks keep two, three or six cores busy. */
const FOLDS = 6;
const [OUTER_FOLDS, SLOW_OUTER_FOLDS] = [5, 2];
/** Above this many rows, a run that only gives a score trains half of the networks. */
const QUICK_ROWS = 250;
const TEST_SHARE = 0.1;

export function schemeOf(splitter: Splitter, given: Int32Array, options: SchemeOptions): Scheme {
  const { validation, isQuick } = options;
  // Of two groups, neither can be spared for the score.
  const canSpare = splitter.groups.list(given).length > 2 || validation instanceof Int32Array;
  const isNested =
    given.length < FEW_ROWS && validation === null && options.test === null && canSpare;
  const wanted = options.test ?? (isNested || !canSpare ? 0 : TEST_SHARE);
  const none = new Int32Array(0);
  const { training, held: test } =
    typeof wanted === 'number' && wanted > 0
      ? splitter.holdOut(given, wanted)
      : {
          training: splitter.shuffle(given),
          held: typeof wanted === 'number' ? none : splitter.shuffle(wanted),
        };
  for (const part of [validation, wanted]) {
    if (part instanceof Int32Array && part.length === 0) {
      const message = 'Too few rows to set any aside: a source has no labelled row with a geometry';
      throw new TrainingError('TOO_FEW_ROWS', message);
    }
  }

  const foldsOf = (rows: Int32Array): Split[] => {
    if (!options.folds && rows.length > MANY_ROWS) return splitter.folds(rows, 20, 2);
    return splitter.folds(rows, options.folds ?? FOLDS);
  };
  let final: Run;
  if (validation === null) final = { rows: training, splits: foldsOf(training) };
  else {
    const split =
      typeof validation === 'number'
        ? splitter.holdOut(training, (validation * given.length) / training.length)
        : { training, held: splitter.shuffle(validation) };
    final = {
      rows: splitter.shuffle(concat(Int32Array, [split.training, split.held])),
      splits: Array(options.isUnsteady ? FOLDS : 2).fill(split),
    };
  }
  const outer = isNested
    ? splitter.folds(given, OUTER_FOLDS, isQuick ? OUTER_FOLDS : SLOW_OUTER_FOLDS)
    : [];
  return {
    final,
    on: isNested ? 'folds' : test.length > 0 ? 'test' : 'validation',
    test,
    outer: outer.map(({ training: rows, held }) => ({
      rows,
      splits: foldsOf(rows).slice(0, rows.length > QUICK_ROWS ? FOLDS / 2 : undefined),
      scored: held,
    })),
    folds: validation === null ? final.splits.length : 0,
  };
}
