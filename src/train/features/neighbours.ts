// The labels of nearby training rows, as inputs. A mean label is one number, or a share for each class.
//
// - For each of `NEAREST`: the logarithm of the distance to that neighbour, and the mean label up to
//   it, weighted by 1 / distance.
// - For lines and polygons: how many rows touch it and their mean label, and the same for the rows
//   that carry on from it.
// - For numbers: the value and the rise of a plane through the 10 and the 30 nearest residuals; the
//   least, middle and greatest of the nearest labels; and how much they vary.
// - Last, how uncertain kriging is, and the kriged residual or shares.
import { FlatGeometry } from '../../geometry/flat.js';
import { centreOf, continuation } from '../../context/shape-index.js';
import type { NearestOptions, NearestShapes } from '../../context/shape-index.js';
import { Kriging } from './kriging.js';
import type { Covariance } from './kriging.js';
import type { Places } from './places.js';
import { planeAt } from './plane.js';

const NEAREST = [1, 3, 10, 30];
export const MOST_NEAREST = NEAREST[NEAREST.length - 1];
const PLANES = [10, 30];
/** The labels whose order is taken, and those whose variation is. */
const [RANKED, VARYING] = [7, 10];

/** It is stored with a model. */
export interface NeighbourPlan {
  /** The number of classes, or 0 for numbers. */
  classes: number;
  /** The usual distance between neighbours, and the furthest that training tells from it. */
  unit: number;
  horizon: number;
  /** Whether any row is more than a point. */
  hasExtent: boolean;
  covariance: Covariance;
}

export function neighbourWidth({ classes, hasExtent }: NeighbourPlan): number {
  const means = NEAREST.length + (hasExtent ? 2 : 0) + 1;
  return means * (1 + (classes || 1)) + (classes ? 0 : 2 * PLANES.length + 4);
}

/** Of a row's inputs for numbers, those that tell how far off its prediction may be. */
export function hintsIn(inputs: Float32Array): number[] {
  const [variation, uncertainty] = inputs.subarray(-3);
  return [inputs[0], inputs[4], Math.log(variation + 0.02), uncertainty];
}

export class NeighbourLabels {
  readonly width: number;
  private readonly kriging: Kriging;
  private readonly own = new FlatGeometry();
  private readonly weights = new Float64Array(MOST_NEAREST);
  private readonly ranked = new Float32Array(RANKED);

  constructor(
    readonly plan: NeighbourPlan,
    readonly places: Places,
    /** Classes' indices, or standardised numbers. */
    readonly targets: Float32Array,
    /** For numbers, what the trend leaves of them. */
    readonly residuals: Float32Array | null,
  ) {
    this.width = neighbourWidth(plan);
    this.kriging = new Kriging(places.centres, plan.covariance);
  }

  /** Writes a geometry's inputs over zeros. `sight` says which rows it may see. Returns the nearest, or -1. */
  transform(geometry: FlatGeometry, out: Float32Array, at: number, sight?: NearestOptions): number {
    const { places, kriging, targets, residuals } = this;
    const flat = this.own.copy(geometry);
    const centre = centreOf(flat, places.lonLat);
    const nearest = places.index.nearest(flat, MOST_NEAREST, sight);
    at = this.writeMeans(flat, nearest, out, at);
    if (residuals) at = this.writeShape(centre, nearest, residuals, out, at);
    const others = places.spreadAround(flat, nearest, sight);
    out[at++] = Math.log(kriging.weigh(centre, others, others.length)) / 4;
    others.forEach((other, i) => {
      if (residuals) out[at] += kriging.weights[i] * residuals[other];
      else out[at + targets[other]] += 2 * kriging.weights[i];
    });
    return others[0] ?? -1;
  }

  private writeMeans(
    flat: FlatGeometry,
    { count, indices, distances }: NearestShapes,
    out: Float32Array,
    at: number,
  ): number {
    const { places, weights, targets } = this;
    const { classes, unit, horizon, hasExtent } = this.plan;
    const write = (first: number, end: number): void => {
      out[at++] = first;
      let total = 0;
      for (let i = 0; i < end; i++) total += weights[i];
      for (let i = 0; i < end && total > 0; i++) {
        if (classes) out[at + targets[indices[i]]] += (2 * weights[i]) / total;
        else out[at] += (targets[indices[i]] * weights[i]) / total;
      }
      at += classes || 1;
    };
    for (let i = 0; i < count; i++) weights[i] = 1 / (distances[i] + unit / 10);
    for (const k of NEAREST) {
      const distance = count > 0 ? Math.min(distances[Math.min(k, count) - 1], horizon) : horizon;
      write(Math.log(distance / unit + 0.2) / 2, Math.min(k, count));
    }
    if (!hasExtent) return at;
    let [touching, sum] = [0, 0];
    while (touching < count && distances[touching] <= unit / 1000) weights[touching++] = 1;
    write(Math.log1p(touching), touching);
    for (let i = 0; i < touching; i++) {
      sum += weights[i] = continuation(flat, places.shapes.get(indices[i]), places.lonLat) ** 2;
    }
    write(sum, touching);
    return at;
  }

  private writeShape(
    centre: number[],
    { count, indices }: NearestShapes,
    residuals: Float32Array,
    out: Float32Array,
    at: number,
  ): number {
    const { places, targets } = this;
    const end = at + 2 * PLANES.length + 4;
    if (count === 0) return end;
    for (const k of PLANES) {
      [out[at++], out[at++]] = planeAt(
        centre,
        places.centres,
        indices,
        Math.min(count, k),
        residuals,
      );
    }
    const ranked = this.ranked.subarray(0, count);
    for (let i = 0; i < ranked.length; i++) ranked[i] = targets[indices[i]];
    ranked.sort();
    for (const rank of [0, ranked.length >> 1, ranked.length - 1]) out[at++] = ranked[rank];
    const varying = Math.min(count, VARYING);
    let [mean, square] = [0, 0];
    for (let i = 0; i < varying; i++) {
      mean += targets[indices[i]] / varying;
      square += targets[indices[i]] ** 2 / varying;
    }
    out[at] = Math.sqrt(Math.max(0, square - mean ** 2));
    return end;
  }
}
