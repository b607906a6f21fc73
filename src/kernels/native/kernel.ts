import { FlatGeometry } from '../../geometry/flat.js';
import type { PackedShapes } from '../../geometry/packed.js';
import { EARTH_RADIUS } from '../../geometry/sphere.js';
import { unpack } from '../../geometry/unpack.js';
import type { Sampler } from '../../samples/sampler.js';
import { extentOf, findColumns } from '../cpu/plan.js';
import type { Row } from '../cpu/row.js';
import { reachOf } from '../decay.js';
import type { Decay } from '../decay.js';
import type { Kernel, RowFiller, ThreadTask } from '../kernel.js';
import type { Measure } from '../signatures.js';
import type { NativeTask } from './addon.js';
import { Packer } from './packer.js';
import type { Slots } from './slots.js';

/** For the arguments see `makeKernel`. */
export function nativeTask(
  lanes: number,
  points: Float32Array,
  measure: Measure | null,
  decay: Decay | null,
): NativeTask {
  const { chords, signed } = measure ?? { chords: true, signed: false };
  const { layers, scales, rates, floor } = decay ?? { layers: 1, scales: 0, rates: [], floor: 0 };
  extentOf(points);
  const columns = measure ? findColumns(points) : 0;
  return {
    ...{ lanes, points, chords, signed, layers, scales, floor },
    columns: columns >= 4 ? columns : 0,
    radius: measure ? 0 : EARTH_RADIUS,
    rates: new Float64Array(rates),
    reach: decay ? reachOf(decay, signed) : Infinity,
  };
}

/** Runs the addon on rows of samples, or on packed shapes. */
export class NativeKernel implements Kernel {
  readonly threadTask: ThreadTask;
  /** The values in an encoding. */
  private readonly size: number;
  private row?: Row;

  constructor(
    private readonly slots: Slots,
    file: string,
    private readonly task: NativeTask,
  ) {
    this.threadTask = { file, native: task };
    this.size = (task.points.length / (task.radius ? 3 : 2)) * this.channels;
  }

  private get channels(): number {
    return this.task.layers * Math.max(this.task.scales, 1);
  }

  run(samples: Float32Array, length: number = samples.length): Row {
    const { slots, task, size } = this;
    const row = (this.row ??= {
      values: new Float32Array(size),
      columns: task.columns * this.channels || size,
      box: new Int32Array(4),
    });
    slots.addon.encodeSamples(slots.of(task), samples, 0, length, row.values, 0, row.box);
    return row;
  }

  filler(sampler: Sampler, out: Float32Array, packs: boolean): RowFiller {
    if (!packs) {
      return { add: (flat, row) => this.encodeFlat(flat, row, sampler, out), finish: () => {} };
    }
    return new Packer((packed, first, end, shift) =>
      this.encodePacked(packed, first, end, shift, sampler, out),
    );
  }

  private encodeFlat(flat: FlatGeometry, row: number, sampler: Sampler, out: Float32Array): void {
    const { slots, task, size } = this;
    sampler.length = 0;
    sampler.append(flat, row);
    slots.addon.encodeSamples(slots.of(task), sampler.data, 0, sampler.length, out, row * size);
  }

  /** The addon takes vertices as they are, and leaves the rows with chords to halve to the sampler. */
  private encodePacked(
    packed: PackedShapes,
    first: number,
    end: number,
    shift: number,
    sampler: Sampler,
    out: Float32Array,
  ): void {
    const { slots, task, size } = this;
    const { rowEnds, pathEnds, kinds, xy } = packed;
    const { x0, y0, longChord } = sampler;
    let flat: FlatGeometry | undefined;
    for (let row = first; row < end; row++) {
      // prettier-ignore
      row = slots.addon.encodePacked(
        slots.of(task), rowEnds, pathEnds, kinds, xy, row, end, x0, y0, longChord, out, (shift + row) * size,
      );
      if (row === end) return;
      flat ??= new FlatGeometry();
      this.encodeFlat(unpack(packed, row, flat), shift + row, sampler, out);
    }
  }
}
