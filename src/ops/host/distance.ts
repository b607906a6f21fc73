import { isJoined } from '../../samples/format.js';
import { FAR } from '../kernels.js';
import type { Measure } from '../kernels.js';
import { getMachine } from './machine.js';
import type { Plan } from './plan.js';
import type { Row } from './row.js';

/** Past this many scales, a value is below the smallest normal float32 and becomes 0. */
const UNDERFLOW = 87;
const NO_RATES = new Float32Array(0);

export interface Decay {
  /** Values for each reference point: one for each scale. */
  channels: number;
  /** 1 / scale for each channel, or for each value of an encoding. */
  rates: ArrayLike<number>;
  floor: number;
}

/** Runs the WebAssembly kernel on a row of samples to give its MPP values. */
export class ProximityKernel {
  private readonly perPoint: boolean;
  /** Channel after channel: a rate for each place in the plan's layout, or one rate four times. */
  private readonly rates: Float32Array;
  /** No reference point further than this from the shape can exceed the floor. */
  private readonly reach: number;
  /** The kernel's own buffer is the result, unless channels or points must be rearranged. */
  private readonly direct: boolean;
  private readonly row: Row;

  constructor(
    private readonly plan: Plan,
    private readonly measure: Measure,
    private readonly decay: Decay,
  ) {
    const { channels, rates, floor } = decay;
    const size = plan.columns * plan.rows;
    this.perPoint = rates.length > channels;
    const stride = this.perPoint ? size : 4;
    this.rates = new Float32Array(channels * stride).map((_, i) => {
      const point = this.perPoint ? (plan.order?.[i % stride] ?? i % stride) : 0;
      return rates[point * channels + Math.floor(i / stride)];
    });
    // Deep inside a signed polygon the floor says nothing of how far to look.
    const scales = measure.signed ? UNDERFLOW : Math.min(UNDERFLOW, 1e-3 - Math.log(floor));
    this.reach = scales / this.rates.reduce((least, rate) => Math.min(least, rate));
    this.direct = channels === 1 && !plan.order;
    const values = new Float32Array(this.direct ? 0 : size * channels);
    this.row = { values, columns: plan.columns * channels, box: new Int32Array(4) };
  }

  run(samples: Float32Array): Row {
    const { plan, row, rates, measure } = this;
    const { channels, floor } = this.decay;
    const machine = measureRow(plan, rates, samples, measure, this.reach, false);
    if (!this.direct) this.resetRow(machine.box);
    for (let channel = 0; channel < channels; channel++) {
      const ratesAt = machine.ratesAt + (rates.byteLength / channels) * channel;
      machine.exports.writeProximities(ratesAt, this.perPoint, floor, measure.signed);
      if (!this.direct) this.scatter(machine.values, machine.box, channel);
    }
    if (this.direct) {
      row.values = machine.values;
      row.box = machine.box;
    }
    return row;
  }

  /** Zeroes what the last run left, and sets the box for this one. */
  private resetRow([left, bottom, right, top]: Int32Array): void {
    const { values, columns, box } = this.row;
    const { channels } = this.decay;
    for (let run = box[1]; run < box[3]; run++) {
      values.fill(0, run * columns + box[0], run * columns + box[2]);
    }
    box.set(
      this.plan.order ? [0, 0, columns, 1] : [left * channels, bottom, right * channels, top],
    );
  }

  private scatter(source: Float32Array, box: Int32Array, channel: number): void {
    const { columns, order } = this.plan;
    const { channels } = this.decay;
    const { values } = this.row;
    for (let run = box[1]; run < box[3]; run++) {
      for (let i = run * columns + box[0], end = run * columns + box[2]; i < end; i++) {
        values[(order ? order[i] : i) * channels + channel] = source[i];
      }
    }
  }
}

/** The distances from a row of samples to the plan's points. They hold until the kernel next runs. */
export function findDistances(plan: Plan, samples: Float32Array, measure: Measure): Float32Array {
  const { exports, values } = measureRow(plan, NO_RATES, samples, measure, Infinity, false);
  exports.writeDistances();
  const { order } = plan;
  if (!order) return values;
  const distances = new Float32Array(order.length);
  for (let i = 0; i < order.length; i++) distances[order[i]] = values[i];
  return distances;
}

/**
 * Adds one row's share to the gradients of its samples and of the points, given the gradient
 * of its distances (`weights`). A distance moves only with its point and the ends of the nearest edge.
 */
export function addGradients(
  plan: Plan,
  samples: Float32Array,
  measure: Measure,
  weights: Float32Array,
  dSamples: Float32Array,
  dPoints: Float32Array,
): void {
  const { exports, values, nearest } = measureRow(plan, NO_RATES, samples, measure, Infinity, true);
  exports.writeDistances();
  const { xs, ys, order } = plan;
  for (let i = 0; i < values.length; i++) {
    const point = order ? order[i] : i;
    if (weights[point] === 0 || values[i] === 0 || Math.abs(values[i]) > FAR / 2) continue;
    const b = 3 * nearest[i];
    const a = measure.chords && isJoined(samples[b + 2]) ? b - 3 : b;
    const ex = samples[b] - samples[a];
    const ey = samples[b + 1] - samples[a + 1];
    const dx = xs[i] - samples[a];
    const dy = ys[i] - samples[a + 1];
    const t = Math.min(1, Math.max(0, (dx * ex + dy * ey) / (ex * ex + ey * ey) || 0));
    const rx = dx - t * ex;
    const ry = dy - t * ey;
    const distance = Math.sqrt(rx * rx + ry * ry);
    if (distance === 0) continue;
    const slope = (Math.sign(values[i]) * weights[point]) / distance;
    dPoints[2 * point] += slope * rx;
    dPoints[2 * point + 1] += slope * ry;
    dSamples[a] -= (1 - t) * slope * rx;
    dSamples[a + 1] -= (1 - t) * slope * ry;
    dSamples[b] -= t * slope * rx;
    dSamples[b + 1] -= t * slope * ry;
  }
}

function measureRow(
  plan: Plan,
  rates: Float32Array,
  samples: Float32Array,
  { chords, signed }: Measure,
  reach: number,
  track: boolean,
): ReturnType<typeof getMachine> {
  const machine = getMachine();
  const count = samples.length / 3;
  machine.prepare(plan, rates, count);
  machine.floats.set(samples, machine.samplesAt / 4);
  machine.exports.measureRow(machine.samplesAt, count, chords, signed, reach, track);
  return machine;
}
