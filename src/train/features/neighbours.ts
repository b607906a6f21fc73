// The labels of nearby training rows, as inputs. For each of `NEAREST` there is the logarithm of the
// distance to that neighbour, and the inverse-distance mean of the labels up to it: one number, or a
// share for each class. Lines and polygons get two more such means, each after its weight: of what
// touches them, and of what carries on from them. Numbers end with three values: how much the
// nearest labels vary, how uncertain kriging is, and the kriged residual.
import { FlatGeometry } from '../../geometry/flat.js';
import type { ShapeList } from '../../geometry/shape-list.js';
import { ShapeIndex, centreOf, continuation } from '../../surroundings/shape-index.js';
import { planeAt } from './plane.js';
import { KRIGED, Kriging } from './kriging.js';
import type { Covariance } from './kriging.js';

const X = (name: string, value: number): number => Number(globalThis.process?.env[name] ?? value);
const [PLANE, QUANT, POWER] = [X('PLANE', 1), X('QUANT', 1), X('POWER', 1)];
export const NEAREST = [1, 3, 10, 30];
export const MOST_NEAREST = NEAREST[NEAREST.length - 1];

/** It is stored with a model. */
export interface NeighbourPlan {
  /** The number of classes, or 0 for numbers. */
  classes: number;
  /** The usual distance between neighbours, and the furthest that training tells from it. */
  unit: number;
  horizon: number;
  /** Whether any row is more than a point. */
  hasExtent: boolean;
  covariance: Covariance | null;
}

/** Which rows may be seen. */
export interface Sight {
  accept?: (i: number) => boolean;
  beyond?: number;
}

/** Training geometries under an index. It knows no labels. */
export class Places {
  readonly index: ShapeIndex;
  /** x, y, z, … */
  readonly centres: Float64Array;

  constructor(
    readonly shapes: ShapeList,
    readonly lonLat: boolean,
  ) {
    this.index = new ShapeIndex(shapes, lonLat);
    this.centres = new Float64Array(3 * shapes.count);
    for (let i = 0; i < shapes.count; i++) this.centres.set(centreOf(shapes.get(i), lonLat), 3 * i);
  }
}

export function neighbourWidth({ classes, hasExtent }: NeighbourPlan): number {
  return (NEAREST.length + (hasExtent ? 2 : 0)) * (1 + (classes || 1)) + (classes ? classes + 1 : 10);
}

/** Of a row's inputs for numbers, those that tell how far off its prediction may be. */
export function hintsIn(inputs: Float32Array): number[] {
  const [spread, uncertainty] = inputs.subarray(-3);
  return [inputs[0], inputs[4], Math.log(spread + 0.02), uncertainty];
}

export class NeighbourLabels {
  readonly width: number;
  private readonly kriging: Kriging | null;
  private readonly own = new FlatGeometry();
  private readonly weights = new Float64Array(MOST_NEAREST);

  constructor(
    readonly plan: NeighbourPlan,
    readonly places: Places,
    /** Classes' indices, or standardised numbers. */
    readonly targets: Float32Array,
    /** For numbers, what the trend leaves of them. */
    readonly residuals: Float32Array | null,
  ) {
    this.width = neighbourWidth(plan);
    this.kriging = plan.covariance && new Kriging(places.centres, plan.covariance);
  }

  /** Writes a geometry's inputs over zeros. */
  transform(geometry: FlatGeometry, out: Float32Array, at: number, sight?: Sight): void {
    const { places, weights, kriging, residuals } = this;
    const { classes, unit, horizon, hasExtent } = this.plan;
    const flat = this.own.copy(geometry);
    const { count, indices, distances } = places.index.nearest(flat, MOST_NEAREST, sight);
    const writeMean = (first: number, end: number): void => {
      out[at] = first;
      this.addMean(indices, end, out, at + 1);
      at += 1 + (classes || 1);
    };
    for (let i = 0; i < count; i++) weights[i] = (distances[i] + unit / 10) ** -POWER;
    for (const k of NEAREST) {
      const distance = count > 0 ? Math.min(distances[Math.min(k, count) - 1], horizon) : horizon;
      writeMean(Math.log(distance / unit + 0.2) / 2, Math.min(k, count));
    }
    if (hasExtent) {
      let touching = 0;
      while (touching < count && distances[touching] <= unit / 1000) weights[touching++] = 1;
      writeMean(Math.log1p(touching), touching);
      let sum = 0;
      for (let i = 0; i < touching; i++) {
        sum += weights[i] = continuation(flat, places.shapes.get(indices[i]), places.lonLat) ** 2;
      }
      writeMean(sum, sum > 0 ? touching : 0);
    }
    if (!kriging) return;
    const centre = centreOf(flat, places.lonLat);
    const kriged = Math.min(count, KRIGED);
    const uncertainty = Math.log(kriging.weigh(centre, indices, kriged)) / 4;
    if (!residuals) {
      for (let i = 0; i < kriged; i++) out[at + this.targets[indices[i]]] += 2 * kriging.weights[i];
      out[at + classes] = uncertainty;
      return;
    }
    if (PLANE && count > 0) for (const k of [10, 30]) {
      out.set(planeAt(centre, places.centres, indices, Math.min(count, k), residuals), at);
      at += 2;
    } else at += 4;
    if (QUANT && count > 0) {
      const sorted = Float32Array.from(indices.subarray(0, Math.min(count, 7)), (i) => this.targets[i]).sort();
      out[at] = sorted[0];
      out[at + 1] = sorted[sorted.length >> 1];
      out[at + 2] = sorted[sorted.length - 1];
    }
    at += 3;
    out[at] = this.spreadOf(indices, Math.min(count, 10));
    out[at + 1] = uncertainty;
    for (let i = 0; i < kriged; i++) out[at + 2] += kriging.weights[i] * residuals[indices[i]];
  }

  private addMean(indices: Int32Array, count: number, out: Float32Array, at: number): void {
    const { weights, targets } = this;
    let total = 0;
    for (let i = 0; i < count; i++) total += weights[i];
    for (let i = 0; i < count; i++) {
      if (this.plan.classes) out[at + targets[indices[i]]] += (2 * weights[i]) / total;
      else out[at] += (targets[indices[i]] * weights[i]) / total;
    }
  }

  private spreadOf(indices: Int32Array, count: number): number {
    let [sum, squares] = [0, 0];
    for (let i = 0; i < count; i++) {
      sum += this.targets[indices[i]];
      squares += this.targets[indices[i]] ** 2;
    }
    return count > 1 ? Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2)) : 1;
  }
}
