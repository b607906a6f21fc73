// The baseline that an analyst tries first: the labels of the nearest rows, weighted by 1 / distance.
import { greatest, rollups } from 'd3-array';
import type { Shapes } from '../data/shapes.js';
import type { Places } from '../features/places.js';
import { headlineOf, scoreOf } from '../metrics/scores.js';
import type { Pacer } from '../pacer.js';
import type { Split } from '../split/splitter.js';

const COUNTS = [1, 3, 5, 10, 20, 30];
/** The number of neighbours is chosen on this many held rows. */
const CHOSEN_ON = 1500;

export class NearestNeighbours {
  constructor(
    private readonly shapes: Shapes,
    /** Of `rows`, in their order. */
    private readonly places: Places,
    private readonly rows: Int32Array,
    private readonly labelOf: (row: number) => number,
    private readonly isClasses: boolean,
    private readonly pacer: Pacer,
  ) {}

  /** The number of neighbours that does best on the folds' held rows. */
  async choose(splits: readonly Split[]): Promise<number> {
    const guesses: number[][] = [];
    const truths: number[] = [];
    for (const { training, held } of new Set(splits)) {
      const some = held.subarray(0, CHOSEN_ON - truths.length);
      if (some.length > 0) guesses.push(...(await this.guess(training, some, COUNTS)));
      truths.push(...Array.from(some, this.labelOf));
    }
    const scoreAt = (i: number): number =>
      headlineOf(
        scoreOf(
          this.isClasses,
          guesses.map((each) => each[i]),
          truths,
        ),
      );
    return COUNTS[greatest(COUNTS.keys(), scoreAt) ?? 0];
  }

  /** For each asked row, a guess from each number of neighbours. */
  async guess(known: Int32Array, asked: Int32Array, counts: number[]): Promise<number[][]> {
    const { rows, labelOf } = this;
    const isKnown = new Uint8Array(this.shapes.count);
    for (const row of known) isKnown[row] = 1;
    const accept = (i: number): boolean => isKnown[rows[i]] === 1;
    const guesses: number[][] = [];
    await this.pacer.each(asked.length, (i) => {
      const flat = this.shapes.get(asked[i]);
      const found = this.places.index.nearest(flat, Math.max(...counts), { accept });
      const votes = Array.from({ length: found.count }, (_, j) => ({
        label: labelOf(rows[found.indices[j]]),
        weight: 1 / (found.distances[j] + 1e-12),
      }));
      guesses.push(counts.map((count) => this.decide(votes.slice(0, count))));
    });
    return guesses;
  }

  private decide(votes: { label: number; weight: number }[]): number {
    const weightOf = (some: typeof votes): number =>
      some.reduce((sum, { weight }) => sum + weight, 0);
    if (this.isClasses) {
      const tallies = rollups(votes, weightOf, ({ label }) => label);
      return (greatest(tallies, ([, weight]) => weight) as number[])[0];
    }
    return votes.reduce((sum, { label, weight }) => sum + label * weight, 0) / weightOf(votes);
  }
}
