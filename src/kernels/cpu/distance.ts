import { isJoined } from '../../samples/format.js';
import type { Kernel } from '../kernel.js';
import { FAR } from '../signatures.js';
import type { Measure } from '../signatures.js';
import { getMachine } from './machine.js';
import type { Machine, KernelTask } from './machine.js';
import type { Plan } from './plan.js';
import type { Row } from './row.js';

const NO_DECAY = { floor: 0, layers: 1, scales: 1, perPoint: false, rates: new Float32Array(0) };

/** Runs the WebAssembly kernel on a row of samples to give its distances to a plan's points. */
export class DistanceKernel implements Kernel {
  private readonly task: KernelTask;
  private readonly row: Row;

  constructor(plan: Plan, { chords, signed }: Measure) {
    this.task = { ...NO_DECAY, plan, chords, signed, reach: Infinity };
    const size = plan.columns * plan.rows;
    const values = new Float32Array(plan.order ? size : 0);
    this.row = { values, columns: size, box: Int32Array.of(0, 0, size, 1) };
  }

  run(samples: Float32Array, length: number = samples.length): Row {
    const { values } = this.measure(samples, length, false);
    const { order } = this.task.plan;
    const { row } = this;
    if (!order) row.values = values;
    else for (let i = 0; i < order.length; i++) row.values[order[i]] = values[i];
    return row;
  }

  /**
   * Adds one row's share to the gradients of its samples and of the points, given the gradient
   * of its distances (`weights`). A distance moves only with its point and the ends of the nearest edge.
   */
  addGradients(
    samples: Float32Array,
    weights: Float32Array,
    dSamples: Float32Array,
    dPoints: Float32Array,
  ): void {
    const { values, nearest } = this.measure(samples, samples.length, true);
    const { plan, chords } = this.task;
    const { xs, ys, order } = plan;
    for (let i = 0; i < values.length; i++) {
      const point = order ? order[i] : i;
      if (weights[point] === 0 || values[i] === 0 || Math.abs(values[i]) > FAR / 2) continue;
      const b = 3 * nearest[i];
      const a = chords && isJoined(samples[b + 2]) ? b - 3 : b;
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

  private measure(samples: Float32Array, length: number, track: boolean): Machine {
    const machine = getMachine();
    machine.take(this.task, samples, length);
    machine.exports.measureRow(length / 3, track);
    return machine;
  }
}
