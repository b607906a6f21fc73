import { reachOf } from '../decay.js';
import type { Decay } from '../decay.js';
import type { Kernel } from '../kernel.js';
import type { Measure } from '../signatures.js';
import { getMachine } from './machine.js';
import type { KernelTask } from './machine.js';
import type { Plan } from './plan.js';
import type { Row } from './row.js';

/** Runs the WebAssembly kernel on a row of samples to give its MPP values. */
export class ProximityKernel implements Kernel {
  readonly threadTask: KernelTask;
  private readonly row: Row;

  constructor(plan: Plan, { chords, signed }: Measure, decay: Decay) {
    const { layers, scales, rates, floor } = decay;
    const channels = layers * scales;
    const perPoint = rates.length > channels;
    const stride = perPoint ? plan.columns * plan.rows : 4;
    const powers = new Float32Array(channels * stride).map((_, i) => {
      const point = perPoint ? (plan.order?.[i % stride] ?? i % stride) : 0;
      return -Math.LOG2E * rates[point * channels + Math.floor(i / stride)];
    });
    const reach = reachOf(decay, signed);
    this.threadTask = {
      plan,
      chords,
      signed,
      reach,
      floor,
      layers,
      scales,
      perPoint,
      rates: powers,
    };
    const columns = plan.columns * channels;
    this.row = { values: powers, columns, box: Int32Array.of(0, 0, columns, 1) };
  }

  /** Takes the first `length` numbers of `samples`. */
  run(samples: Float32Array, length: number = samples.length): Row {
    const { threadTask: task, row } = this;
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
