import { mean } from 'd3-array';
import type { GeoMap } from '../../context/map.js';
import { concat } from '../data/concat.js';
import type { Shapes } from '../data/shapes.js';
import { joinBlocks, widthOf } from '../features/block.js';
import { blocksOf } from '../features/preprocessor.js';
import type { Extras, Preprocessor, Request } from '../features/preprocessor.js';
import { hintsIn } from '../features/neighbours.js';
import type { Head } from '../heads/head.js';
import type { Architecture } from '../network/architecture.js';
import { Encodings } from '../network/encodings.js';
import type { Examples, Fitted } from '../network/fit.js';
import type { Pool } from '../network/pool.js';
import type { NetworkJob, OnStep } from '../network/trainer.js';
import type { Split } from '../split/splitter.js';
import type { Boosted } from '../trees/boost.js';
import type { Forest } from '../trees/forest.js';
import { isAdapted } from './candidate.js';
import type { Candidate } from './candidate.js';
import { architectureOf, scheduleOf, treesFor } from './schedule.js';
import type { Allowance, RowCost } from './schedule.js';

/** One fold's network. */
export interface Member extends Fitted {
  architecture: Architecture;
  split: Split;
  /** For each held row, what tells how hard it is. */
  hints: number[][];
  /** Its fold's trees and their share of the outputs, if they are blended in. */
  trees?: { forest: Forest; share: number };
}

/** What some members say of the rows that they did not learn from. */
export interface HeldOutputs {
  rows: Int32Array;
  outputs: Float32Array;
  hints: number[][];
}

/** Shared memory is freed late, so up to this many values of inputs are kept for the next candidate. */
const KEPT = 2 ** 24;

const mapIds = new WeakMap<GeoMap, number>();
let mapCount = 0;

/** Trains a candidate's networks, one for each fold. */
export class CrossValidation {
  private readonly requests = new Map<Split, Request>();
  private readonly examples = new Map<string, Examples[]>();
  private keptValues = 0;
  private readonly costs = new WeakMap<Candidate, RowCost>();

  constructor(
    private readonly shapes: Shapes,
    private readonly labelOf: (row: number) => number,
    private readonly preprocessor: Preprocessor,
    /** A split that stands twice gets two networks, from different seeds. */
    readonly splits: readonly Split[],
    private readonly pool: Pool,
    private readonly seed: number,
  ) {
    const foldOf = new Int8Array(shapes.count).fill(-1);
    // With two folds, a training row that saw none of its own would see nothing.
    if (splits.length > 2)
      splits.forEach(({ held }, fold) => held.forEach((row) => (foldOf[row] = fold)));
    for (const split of splits) {
      this.requests.set(split, {
        known: split.training,
        asked: [split.training, split.held],
        foldOf,
      });
    }
  }

  /** `allowance.work` is for all of `folds` together. */
  fit(
    candidate: Candidate,
    head: Head,
    folds: readonly number[],
    allowance: Omit<Allowance, 'rows'>,
    onStep: OnStep = () => {},
  ): Promise<Member[]> {
    const shares = folds.map(() => 0);
    const each = { ...allowance, work: allowance.work / folds.length };
    return Promise.all(
      folds.map(async (fold, i) => {
        let made!: { architecture: Architecture; hints: number[][] };
        const fitted = await this.pool.run(
          async () => {
            const { job, hints } = await this.jobOf(candidate, head, fold, each);
            made = { architecture: job.architecture, hints };
            return job;
          },
          (share, score) => {
            shares[i] = share;
            onStep(mean(shares) as number, score);
          },
        );
        shares[i] = 1;
        onStep(mean(shares) as number, fitted.best.score);
        return { ...fitted, ...made, split: this.splits[fold] };
      }),
    );
  }

  /** Boosts trees for each fold, on the candidate's second input. */
  boost(candidate: Candidate, head: Head, allowance: Omit<Allowance, 'rows'>): Promise<Boosted[]> {
    const work = allowance.work / this.splits.length;
    return Promise.all(
      this.splits.map((split, fold) =>
        this.pool.run(async () => {
          const { training, validation } = await this.examplesOf(candidate, head, split);
          const { outputs } = head;
          const mostTrees = treesFor(training.extras.length, outputs, { ...allowance, work });
          return { training, validation, outputs, mostTrees, seed: this.seedOf(fold) };
        }),
      ),
    );
  }

  private seedOf(fold: number): number {
    return this.seed + (fold + 1) / 64;
  }

  private async examplesOf(
    candidate: Candidate,
    head: Head,
    split: Split,
  ): Promise<{ extras: Extras; training: Examples; validation: Examples }> {
    const request = this.requests.get(split) as Request;
    const extras = await this.preprocessor.transform(candidate, head, request);
    const { measures, place, neighbours, logLabel } = candidate;
    const key = String([this.splits.indexOf(split), measures, place, neighbours, logLabel]);
    const known = this.examples.get(key);
    const [training, validation] =
      known ??
      [split.training, split.held].map((rows) => ({
        rows: rows.map(extras.geometryOf),
        extras: joinBlocks(blocksOf(extras), rows),
        targets: Float32Array.from(rows, (row) => head.targetOf(this.labelOf(row))),
      }));
    if (!known && (this.keptValues += training.extras.length) < KEPT)
      this.examples.set(key, [training, validation]);
    return { extras, training, validation };
  }

  private async jobOf(
    candidate: Candidate,
    head: Head,
    fold: number,
    allowance: Omit<Allowance, 'rows'>,
  ): Promise<{ job: NetworkJob; hints: number[][] }> {
    const { preprocessor } = this;
    const split = this.splits[fold];
    const { extras, training, validation } = await this.examplesOf(candidate, head, split);
    const { map, neighbours } = extras;
    const architecture = architectureOf(candidate, widthOf(blocksOf(extras)), head.outputs);
    const rows = split.training.length;
    if (map && !mapIds.has(map)) mapIds.set(map, mapCount++);
    const job = {
      architecture,
      schedule: scheduleOf(candidate, architecture, this.costOf(candidate), { ...allowance, rows }),
      grid: candidate.grid,
      augment: candidate.augment,
      shapes: this.shapes.share(),
      map: map && {
        id: mapIds.get(map) as number,
        shared: map.share(),
        hidesCopies: map.copies !== null,
      },
      training,
      validation,
      start: preprocessor.startOf(extras, head, split.training),
      seed: this.seedOf(fold),
    };
    const hasHints = neighbours.width > 0 && head.outputs === 1;
    return {
      job,
      hints: hasHints ? Array.from(split.held, (row) => hintsIn(neighbours.at(row))) : [],
    };
  }

  /** From the same rows for every fold, whichever asks first. */
  private costOf(candidate: Candidate): RowCost {
    const { grid, augment } = candidate;
    if (!grid) return { samples: 0, active: 0 };
    if (!this.costs.has(candidate)) {
      const { map } = this.preprocessor;
      const encodings = new Encodings(this.shapes, grid, map, augment, isAdapted(grid));
      this.costs.set(candidate, encodings.survey(this.splits[0].training.subarray(0, 64)));
    }
    return this.costs.get(candidate) as RowCost;
  }
}

/** Members of one split are averaged. */
export function heldOutputsOf(members: readonly Member[]): HeldOutputs {
  const parts = [...new Set(members.map(({ split }) => split))].map((split) => {
    const own = members.filter((member) => member.split === split);
    const outputs = own[0].outputs.map((_, i) => mean(own, (each) => each.outputs[i]) as number);
    return { rows: split.held, outputs, hints: own[0].hints };
  });
  return {
    rows: concat(
      Int32Array,
      parts.map(({ rows }) => rows),
    ),
    outputs: concat(
      Float32Array,
      parts.map(({ outputs }) => outputs),
    ),
    hints: parts.flatMap(({ hints }) => hints),
  };
}
