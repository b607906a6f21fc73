import { shuffler } from 'd3-array';
import { TrainingError } from '../../errors.js';
import { seededRandom } from '../../samples/augment.js';
import { counted } from '../../words.js';
import { groupBy } from './groups.js';
import type { Groups } from './groups.js';

/** Rows to learn from, and other rows on which to judge what was learned. */
export interface Split {
  training: Int32Array;
  held: Int32Array;
}

/** With fewer rows than this, a class stays whole in training. */
export const LEAST_IN_CLASS = 3;

/** Gives row numbers, in random order. It never parts a group, and shares out each class evenly. */
export class Splitter {
  constructor(
    readonly groups: Groups,
    /** Each row's class, or null for numbers. */
    private readonly classes: ArrayLike<number> | null,
    private readonly seed: number,
    /** What a group is, for messages. */
    private readonly noun: string = 'row',
  ) {}

  /** The classes that have too few of these rows to be split. */
  rareIn(rows: Int32Array): number[] {
    const { classes } = this;
    if (!classes) return [];
    return groupBy(rows, (row) => classes[row])
      .filter((members) => members.length < LEAST_IN_CLASS)
      .map(([row]) => classes[row]);
  }

  shuffle(rows: Int32Array): Int32Array {
    return shuffler(seededRandom(this.seed))(rows.slice().sort());
  }

  holdOut(rows: Int32Array, share: number): Split {
    const parts = this.deal(rows, [1 - share, share]);
    if (parts.count < 2) throw this.tooFew(parts.groups);
    return parts.splitAt(1);
  }

  /** Each row is held in one of the folds. With few groups there are fewer folds. */
  folds(rows: Int32Array, count: number, wanted: number = count): Split[] {
    const parts = this.deal(rows, new Array(count).fill(1 / count));
    if (parts.count < 2) throw this.tooFew(parts.groups);
    return Array.from({ length: Math.min(wanted, parts.count) }, (_, i) => parts.splitAt(i));
  }

  /** Deals each group to the part that is furthest behind its share. No part stays empty while groups last. */
  private deal(
    rows: Int32Array,
    shares: number[],
  ): { groups: number; count: number; splitAt: (part: number) => Split } {
    const shuffle = shuffler(seededRandom(this.seed + shares.length / 1000));
    const { classes, groups } = this;
    const rare = new Set(this.rareIn(rows));
    const order = shuffle(rows.slice().sort());
    let hands = groups.list(order);
    if (classes) {
      // A large group is dealt, whatever it holds. Blocks would otherwise all stay in training.
      hands = hands.filter((hand) => !hand.every((row) => rare.has(classes[row])));
      hands = groupBy(hands, ([row]) => classes[row]).flat();
    }
    const counts = shares.map(() => 0);
    const partOf = new Int8Array(order.reduce((a, b) => Math.max(a, b), 0) + 1).fill(-1);
    hands.forEach((hand, i) => {
      const due = counts.map((count, part) => (count + hand.length / 2) / shares[part]);
      const isLastChance = hands.length - i <= counts.filter((count) => count === 0).length;
      const part = isLastChance ? counts.indexOf(0) : due.indexOf(Math.min(...due));
      for (const row of hand) partOf[row] = part;
      counts[part] += hand.length;
    });
    // The order in which groups were dealt is not that of the rows, or a fold would come by class.
    shuffle(order);
    return {
      groups: hands.length,
      count: counts.filter(Boolean).length,
      splitAt: (part) => ({
        training: order.filter((row) => partOf[row] !== part),
        held: order.filter((row) => partOf[row] === part),
      }),
    };
  }

  private tooFew(groups: number): TrainingError {
    const message = `Too few rows to set any aside: there is ${counted(groups, this.noun)} to share out`;
    return new TrainingError('TOO_FEW_ROWS', message);
  }
}
