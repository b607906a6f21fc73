import * as tf from '@tensorflow/tfjs';
import { OptionError, nameRow, show } from '../errors.js';
import type { Geometry } from '../geometry/read.js';
import { GeometryLayer } from '../layers/layer.js';
import { DENSIFY_KEYS, resolveBatch } from '../options/batch.js';
import type { DensifyOptions } from '../options/batch.js';
import { checkCount, invalidOption, optional } from '../options/check.js';
import { densifySlots } from '../samples/densify.js';
import { openSource } from './source.js';
import type { Source } from './source.js';

export type Label = number | ArrayLike<number>;

/** A GeoJSON Feature, or any other object with a geometry. */
export interface Example {
  geometry: Geometry;
  label?: Label;
}

export interface DatasetOptions<T> extends DensifyOptions {
  /** 32 by default. The last batch may be smaller. */
  batchSize?: number;
  /** Finds an example's label. By default that is its `label`. */
  label?: (example: T, row: number) => Label;
  /** Shuffles anew each epoch, within a window of this many examples. */
  shuffle?: number;
  /** Makes the shuffle repeatable. */
  seed?: number;
}

export type Batch = { xs: tf.Tensor3D; ys: tf.Tensor2D };

interface LabelledSlot {
  geometry: unknown;
  row: number;
  label: number[];
}

/**
 * Streams examples into batches for `fitDataset`, each padded only to its own longest shape.
 * Errors name an example's row in the source, however it is shuffled.
 */
export function geometryDataset<T extends Example>(
  layer: GeometryLayer,
  source: Source<T>,
  options: DatasetOptions<T> = {},
): tf.data.Dataset<Batch> {
  if (!(layer instanceof GeometryLayer)) {
    throw new OptionError('INVALID_ARGUMENT', `Expected an MPP or DIV layer, got ${show(layer)}`);
  }
  const batch = resolveBatch(options, [...DENSIFY_KEYS, 'batchSize', 'label', 'shuffle', 'seed']);
  const batchSize = checkCount('batchSize', options.batchSize ?? 32);
  const window = optional(checkCount, 'shuffle', options.shuffle);
  const { seed, label = (example: T): unknown => example.label } = options;
  if (typeof label !== 'function') throw invalidOption('label', 'a function', label);
  if (seed !== undefined && !Number.isFinite(seed)) throw invalidOption('seed', 'a number', seed);
  const open = openSource(source);

  let slots = fromGenerator(async function* (): AsyncGenerator<LabelledSlot> {
    let row = 0;
    let width: number | undefined;
    for await (const example of open()) {
      if (typeof example !== 'object' || example === null || !('geometry' in example)) {
        const message = `expected a Feature or { geometry, label }, got ${show(example)}`;
        throw new OptionError('INVALID_ARGUMENT', `${nameRow(row)}: ${message}`);
      }
      const numbers = checkLabel(label(example, row), width, row);
      width = numbers.length;
      yield { geometry: example.geometry, row: row++, label: numbers };
    }
  });
  if (window) slots = slots.shuffle(window, seed?.toString());

  const toBatch = (group: LabelledSlot[]): Batch => ({
    xs: densifySlots(group, layer.encoder.sampling, batch),
    ys: tf.tensor2d(group.map((slot) => slot.label)),
  });
  return fromGenerator(async function* (): AsyncGenerator<Batch> {
    const iterator = await slots.iterator();
    let group: LabelledSlot[] = [];
    for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
      if (group.push(next.value as unknown as LabelledSlot) < batchSize) continue;
      yield toBatch(group);
      group = [];
    }
    if (group.length > 0) yield toBatch(group);
  }) as tf.data.Dataset<Batch>;
}

/** tf.data takes async generators and passes any object along, though its types say neither. */
function fromGenerator(generator: () => AsyncGenerator): tf.data.Dataset<tf.TensorContainer> {
  return tf.data.generator(generator as unknown as () => Iterator<tf.TensorContainer>);
}

function checkLabel(label: unknown, width: number | undefined, row: number): number[] {
  const isList = Array.isArray(label) || ArrayBuffer.isView(label);
  const numbers = isList ? Array.from(label as ArrayLike<number>) : [label as number];
  const isFinite = numbers.length > 0 && numbers.every((value) => Number.isFinite(value));
  if (isFinite && numbers.length === (width ?? numbers.length)) return numbers;
  const expected = isFinite
    ? `have ${width} numbers, like the first`
    : 'be a finite number or a list of them';
  const message = `${nameRow(row)}: the label must ${expected}, got ${show(label)}`;
  throw new OptionError('INVALID_ARGUMENT', message);
}
