import type * as tf from '@tensorflow/tfjs';
import { OptionError, nameRow, show } from '../../errors.js';
import type { GeometryLayer } from '../layers/layer.js';
import type { DensifySetsOptions } from '../../options/batch.js';
import { densifySets, densifySlots } from '../../samples/densify.js';
import type { Slot } from '../../samples/densify.js';
import { listSet } from '../../samples/sets.js';
import type { ShapeSet } from '../../samples/sets.js';
import type { Column } from './column.js';

/** A layer's input: a geometry or a set of them from each example. Only this makes samples. */
export class SampleColumn<T> implements Column<T, Slot | ShapeSet> {
  constructor(
    private readonly layer: GeometryLayer,
    private readonly find: (example: T, row: number) => unknown,
    private readonly options: Required<DensifySetsOptions>,
    /** If this is not given, the first example decides. */
    private holdsSets: boolean | null,
  ) {}

  read(example: T, row: number): Slot | ShapeSet {
    const geometry = this.find(example, row);
    this.holdsSets ??= isSet(geometry);
    if (this.holdsSets) return listSet(geometry, row, this.options.maxShapes);
    if (!isSet(geometry)) return { geometry, row };
    const message = `expected one geometry, got ${show(geometry)}. For sets of shapes, give sets: true`;
    throw new OptionError('INVALID_ARGUMENT', `${nameRow(row)}: ${message}`);
  }

  stack(cells: (Slot | ShapeSet)[]): tf.Tensor {
    const { sampling } = this.layer;
    return this.holdsSets
      ? densifySets(cells as ShapeSet[], sampling, this.options)
      : densifySlots(cells as Slot[], sampling, this.options);
  }
}

/** Bare coordinates are no set, but a geometry that cannot be read. */
function isSet(value: unknown): boolean {
  return Array.isArray(value) && typeof value[0] !== 'number' && !Array.isArray(value[0]);
}
