import { mean, median, mode } from 'd3-array';
import { FlatGeometry } from '../../geometry/flat.js';
import { seededRandom } from '../../samples/augment.js';
import type { NearestOptions } from '../../context/shape-index.js';
import { ridge } from '../algebra/ridge.js';
import type { LinearModel } from '../algebra/ridge.js';
import type { Shapes } from '../data/shapes.js';
import type { Pacer } from '../pacer.js';
import { Table } from './block.js';
import { drawGap } from './gaps.js';
import { Kriging, fitCovariance, fitTrend } from './kriging.js';
import type { Covariance, Neighbourhood } from './kriging.js';
import { MOST_NEAREST, NeighbourLabels } from './neighbours.js';
import type { NeighbourPlan } from './neighbours.js';
import { Places } from './places.js';

/** So many rows give the usual spacing and the covariance, and so many the trend. */
const [FOR_COVARIANCE, FOR_TREND] = [400, 2000];
/** Wider columns get no trend, whose cost grows with the cube. */
export const WIDEST_TREND = 160;
/**
 * This share of the rows stand in a made-up gap, whose radius is up to this share of the
 * data's extent. A model so learns what to say in a gap, where no training row is, and how far off it is there.
 */
const [GAP_SHARE, WIDEST_GAP] = [0.15, 0.1];
/** Rows so few that such a gap is not this many spacings wide get none. */
const NARROWEST_GAP = 3;

interface Task {
  /** The number of classes, or 0 for numbers. */
  classes: number;
  columns: Table;
}

/** What the labels of some of the rows tell. */
export interface FittedNeighbours {
  labels: NeighbourLabels;
  /** For numbers, the trend in the columns, to which the kriged residual adds. */
  trend: LinearModel | null;
  /**
   * For each point that `transform` put in a made-up gap, the nearest row at its rim. A network learns
   * the labels there by heart, which it cannot in a real gap, so it is shown that row's place instead.
   */
  standIns: Map<number, number>;
  /**
   * Writes the inputs of rows of the dataset into a table. A known row sees none of its own group.
   * `foldOf` marks rows of training and validation: none sees its own fold, and some stand in a gap.
   */
  transform(rows: Int32Array, table: Table, pacer: Pacer, foldOf?: Int8Array): Promise<void>;
}

/** Fits the neighbours' labels of each fold, on one index of all the training rows. */
export class NeighbourFitter {
  readonly places: Places;
  private readonly spacing: Pick<NeighbourPlan, 'unit' | 'horizon' | 'hasExtent'>;
  /** By row of the dataset: its place in `rows`, or -1. */
  private readonly positions: Int32Array;
  private readonly groups: Int32Array;
  private readonly own = new FlatGeometry();

  constructor(
    private readonly shapes: Shapes,
    /** In random order. */
    private readonly rows: Int32Array,
    groupOf: (row: number) => number,
    lonLat: boolean,
    private readonly seed: number,
  ) {
    const places = (this.places = new Places(shapes.pick(rows), lonLat));
    this.groups = rows.map(groupOf);
    this.positions = new Int32Array(shapes.count).fill(-1);
    rows.forEach((row, i) => (this.positions[row] = i));
    const some = Array.from(rows.subarray(0, FOR_COVARIANCE));
    const gaps = some.map((row) => {
      const { count, distances } = places.index.nearest(shapes.get(row), 3, { beyond: 1e-9 });
      return count > 0 ? distances[count - 1] : NaN;
    });
    const unit = median(gaps) ?? 1;
    const span = Math.hypot(...[0, 1, 2].map((axis) => rangeAlong(places.centres, axis)));
    const hasExtent = rows.some((row) => shapes.get(row).vertexCount > 1);
    this.spacing = { unit, horizon: Math.max(span / 2, 10 * unit), hasExtent };
  }

  /** Whether a row stands in a made-up gap when it is held out. Rows are in random order. */
  isInGap(row: number): boolean {
    return this.widest >= NARROWEST_GAP && (this.positions[row] * GAP_SHARE) % 1 < GAP_SHARE - 1e-9;
  }

  /** The radius of the widest gap, in spacings. */
  private get widest(): number {
    return (2 * WIDEST_GAP * this.spacing.horizon) / this.spacing.unit;
  }

  /** Over all the training rows: of the numbers' residuals, or of being in the commonest class. */
  fitCovariance(targetOf: (row: number) => number, { classes, columns }: Task): Covariance {
    const targets = Float32Array.from(this.rows, targetOf);
    const all = Array.from(this.rows.keys());
    const sample = this.neighbourhoods(all, FOR_COVARIANCE, () => true);
    const [{ centres }, { unit, horizon }] = [this.places, this.spacing];
    const driftRange = horizon / 2;
    if (classes) {
      const commonest = mode(targets);
      const share = mean(targets, (target) => Number(target === commonest)) as number;
      const residuals = targets.map((target) => Number(target === commonest) - share);
      return fitCovariance(centres, sample, residuals, unit, { driftRange });
    }
    const inputsOf = this.inputsIn(columns);
    const fit = (weights: Float64Array, start?: Covariance): Covariance => {
      const { residuals } = detrend(weights, inputsOf, targets, all);
      return fitCovariance(centres, sample, residuals, unit, { driftRange, start });
    };
    // A plain regression gives the columns credit for what is due to place, so the two take turns.
    const first = fit(ridge(Math.min(all.length, 5 * FOR_TREND), inputsOf, targets).weights);
    if (inputsOf(0).length === 0) return first;
    return fit(fitTrend(new Kriging(centres, first), sample, inputsOf, targets), first);
  }

  /** Only the labels of `known` are seen. */
  fit(
    known: Int32Array,
    targetOf: (row: number) => number,
    task: Task & { covariance: Covariance },
  ): FittedNeighbours {
    const { rows, places, positions, groups } = this;
    const isKnown = new Uint8Array(rows.length);
    const targets = new Float32Array(rows.length);
    for (const row of known) {
      isKnown[positions[row]] = 1;
      targets[positions[row]] = targetOf(row);
    }
    const plan = { ...this.spacing, classes: task.classes, covariance: task.covariance };
    let fitted: ReturnType<typeof detrend> | undefined;
    if (!task.classes) {
      const members = Array.from(known, (row) => positions[row]).sort((a, b) => a - b);
      const inputsOf = this.inputsIn(task.columns);
      let weights: Float64Array = new Float64Array(0);
      if (inputsOf(0).length > 0) {
        const sample = this.neighbourhoods(members, FOR_TREND, (i) => isKnown[i] === 1);
        weights = fitTrend(new Kriging(places.centres, task.covariance), sample, inputsOf, targets);
      }
      fitted = detrend(weights, inputsOf, targets, members);
    }
    const labels = new NeighbourLabels(plan, places, targets, fitted?.residuals ?? null);

    const [{ unit }, { widest }] = [this.spacing, this];
    const random = seededRandom(this.seed + known.length / 1e7);
    const sightOf = (row: number, foldOf?: Int8Array): NearestOptions => {
      const group = isKnown[positions[row]] ? groups[positions[row]] : -1;
      const fold = foldOf?.[row] ?? -1;
      const accept = (i: number): boolean =>
        isKnown[i] === 1 && groups[i] !== group && (fold < 0 || foldOf?.[rows[i]] !== fold);
      const isInGap =
        group < 0 ? this.isInGap(row) : widest >= NARROWEST_GAP && random() < GAP_SHARE;
      if (!foldOf || !isInGap) return { accept };
      const gap = drawGap(places, positions[row], unit * widest ** Math.sqrt(random()), random);
      return { accept: (i) => !gap.holds(i) && accept(i), beyond: gap.clearance };
    };
    const standIns = new Map<number, number>();
    return {
      labels,
      standIns,
      trend: fitted?.trend ?? null,
      transform: (wanted, table, pacer, foldOf) =>
        pacer.each(wanted.length, (i) => {
          const row = wanted[i];
          const sight = sightOf(row, foldOf);
          const nearest = labels.transform(
            this.shapes.get(row),
            table.values,
            row * table.width,
            sight,
          );
          if (sight.beyond !== undefined && nearest >= 0 && !plan.hasExtent)
            standIns.set(row, rows[nearest]);
        }),
    };
  }

  private inputsIn(columns: Table): (i: number) => Float32Array {
    const none = new Float32Array(0);
    return columns.width > WIDEST_TREND ? () => none : (i) => columns.at(this.rows[i]);
  }

  /** Early members have few rows before them, and far ones, so every distance has its say. */
  private neighbourhoods(
    members: readonly number[],
    most: number,
    isKnown: (i: number) => boolean,
  ): Neighbourhood[] {
    const { places, groups } = this;
    const length = Math.min(members.length, most);
    return Array.from({ length }, (_, k) => {
      // The early ones are few, so a sample favours them.
      const row = members[k + Math.floor((k / length) ** 2 * (members.length - length))];
      const accept = (i: number): boolean => i < row && isKnown(i) && groups[i] !== groups[row];
      const flat = this.own.copy(places.shapes.get(row));
      const nearest = places.index.nearest(flat, MOST_NEAREST, { accept });
      return { row, others: places.spreadAround(flat, nearest, { accept }).slice() };
    });
  }
}

/** Takes a trend from the targets of `members`, with the intercept that leaves their mean at 0. */
function detrend(
  weights: Float64Array,
  inputsOf: (i: number) => Float32Array,
  targets: Float32Array,
  members: readonly number[],
): { trend: LinearModel; residuals: Float32Array } {
  const residuals = new Float32Array(targets.length);
  for (const i of members) {
    residuals[i] = inputsOf(i).reduce((rest, value, j) => rest - value * weights[j], targets[i]);
  }
  const intercept = mean(members, (i) => residuals[i]) as number;
  for (const i of members) residuals[i] -= intercept;
  return { trend: { weights, intercept }, residuals };
}

function rangeAlong(centres: Float64Array, axis: number): number {
  let [least, most] = [Infinity, -Infinity];
  for (let i = axis; i < centres.length; i += 3) {
    least = Math.min(least, centres[i]);
    most = Math.max(most, centres[i]);
  }
  return most - least;
}
