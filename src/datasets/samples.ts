import * as tf from '@tensorflow/tfjs';
import { LimitError, OptionError, messageOf, nameRow, show } from '../errors.js';
import { listGeometries } from '../geometry/read.js';
import type { GeometryLayer } from '../layers/layer.js';
import { LIMITS } from '../limits.js';
import type { DensifySetsOptions } from '../options/batch.js';
import { densifySlots } from '../samples/densify.js';
import type { Slot } from '../samples/densify.js';
import type { Column } from './column.js';

/** A layer's input: a geometry or a set of them from each example. Only this makes samples. */
export class SampleColumn<T> implements Column<T, Slot> {
  constructor(
    private readonly layer: GeometryLayer,
    private readonly find: (example: T, row: number) => unknown,
    private readonly options: Required<DensifySetsOptions>,
    /** If this is not given, the first example decides. */
    private holdsSets: boolean | null,
  ) {}

  read(example: T, row: number): Slot {
    const geometry = this.find(example, row);
    this.holdsSets ??= isSet(geometry);
    if (this.holdsSets) return { geometry: this.listSet(geometry, row), row };
    if (!isSet(geometry)) return { geometry, row };
    const message = `expected one geometry, got ${show(geometry)}. For sets of shapes, give sets: true`;
    throw new OptionError('INVALID_ARGUMENT', `${nameRow(row)}: ${message}`);
  }

  stack(slots: Slot[]): tf.Tensor {
    const { sampling } = this.layer.encoder;
    if (!this.holdsSets) return densifySlots(slots, sampling, this.options);
    const sets = slots.map(({ geometry }) => geometry as readonly unknown[]);
    const shapes = this.options.maxShapes ?? sets.reduce((n, set) => Math.max(n, set.length), 1);
    if (sets.length * shapes > LIMITS.samplesPerBatch) {
      const message = `${sets.length} sets of ${shapes} shapes exceed the limit of ${LIMITS.samplesPerBatch} samples in a batch. Use smaller batches`;
      throw new LimitError('BATCH_TOO_LARGE', message);
    }
    const members = sets.flatMap((set, i) =>
      Array.from({ length: shapes }, (_, member) => {
        return { geometry: member < set.length ? set[member] : null, row: slots[i].row, member };
      }),
    );
    const samples = densifySlots(members, sampling, this.options);
    return tf.reshape(samples, [sets.length, shapes, ...samples.shape.slice(1)]);
  }

  private listSet(set: unknown, row: number): readonly unknown[] {
    let list: readonly unknown[];
    try {
      list = set === null ? [] : listGeometries(set);
    } catch (cause) {
      throw new OptionError('INVALID_ARGUMENT', `${nameRow(row)}: ${messageOf(cause)}`, { cause });
    }
    const { maxShapes } = this.options;
    if (maxShapes === null || list.length <= maxShapes) return list;
    const message = `${nameRow(row)} has ${list.length} shapes, but maxShapes is ${maxShapes}`;
    throw new LimitError('TOO_MANY_SHAPES', message);
  }
}

/** Bare coordinates are no set, but a geometry that cannot be read. */
function isSet(value: unknown): boolean {
  return Array.isArray(value) && typeof value[0] !== 'number' && !Array.isArray(value[0]);
}
