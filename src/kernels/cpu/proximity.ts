import type { Measure } from '../signatures.js';
import { getMachine } from './machine.js';
import type { KernelTask } from './machine.js';
import type { Plan } from './plan.js';
import type { Row } from './row.js';

/** Past this many scales, a value is below the smallest normal float32 and becomes 0. */
const UNDERFLOW = 87;

export interface Decay {
  /** A reference point has a channel for each scale of each layer: the geometry, then its groups. */
  layers: number;
  scales: number;
  /** 1 / scale for each channel, or for each value of an encoding. */
  rates: ArrayLike<number>;
  floor: number;
}

/** Runs the WebAssembly kernel on a row of samples to give its MPP values. */
export class ProximityKernel {
  readonly task: KernelTask;
  private readonly row: Row;

  constructor(plan: Plan, { chords, signed }: Measure, { layers, scales, rates, floor }: Decay) {
    const channels = layers * scales;
    const perPoint = rates.length > channels;
    const stride = perPoint ? plan.columns * plan.rows : 4;
    let slowest = Infinity;
    const powers = new Float32Array(channels * stride).map((_, i) => {
      const point = perPoint ? (plan.order?.[i % stride] ?? i % stride) : 0;
      const rate = rates[point * channels + Math.floor(i / stride)];
      slowest = Math.min(slowest, rate);
      return -Math.LOG2E * rate;
    });
    // Deep inside a signed polygon the floor says nothing of how far to look.
    const reach = (signed ? UNDERFLOW : Math.min(UNDERFLOW, 1e-3 - Math.log(floor))) / slowest;
    this.task = { plan, chords, signed, reach, floor, layers, scales, perPoint, rates: powers };
    const columns = plan.columns * channels;
    this.row = { values: powers, columns, box: Int32Array.of(0, 0, columns, 1) };
  }

  /** Takes the first `length` numbers of `samples`. */
  run(samples: Float32Array, length: number = samples.length): Row {
    const { task, row } = this;
    const machine = getMachine();
    machine.take(task, samples, length);
    machine.exports.encodeRow(length / 3);
    row.values = machine.result;
    if (task.plan.order) return row;
    const { box } = row;
    const reached = machine.box;
    const channels = task.layers * task.scales;
    box[0] = reached[0] * channels;
    box[1] = reached[1];
    box[2] = reached[2] * channels;
    box[3] = reached[3];
    return row;
  }
}
