import * as tf from '@tensorflow/tfjs';
import type { Geometries, Geometry } from '../../geometry/read.js';
import type { GeometryLayer } from '../layers/layer.js';
import type { DensifyOptions } from '../../options/batch.js';
import { checkCount, checkKeys, invalidOption, optional } from '../../options/check.js';
import { closableDataset, closePass } from './closing.js';
import type { ClosableDataset } from './closing.js';
import { SAMPLE_KEYS, resolveInputs } from './inputs.js';
import type { DatasetInput, GeometryInput, SampleOptions } from './inputs.js';
import { NumberColumn } from './numbers.js';
import type { FindNumbers, Label } from './numbers.js';
import { openSource } from './source.js';
import type { Source } from './source.js';

export type { Label };

/** A GeoJSON Feature, or any other object with a geometry. */
export interface Example<G = Geometry> {
  geometry: G;
  label?: Label;
}

export interface DatasetOptions<T> extends DensifyOptions {
  /** 32 by default. The last batch may be smaller. */
  batchSize?: number;
  /** Finds an example's label. By default that is its `label`. */
  label?: FindNumbers<T>;
  /** Shuffles anew each epoch, within a window of this many examples. */
  shuffle?: number;
  /** Makes the shuffle repeatable. */
  seed?: number;
}

export type Batch<Xs = tf.Tensor3D> = { xs: Xs; ys: tf.Tensor2D };

/** An example's cell of each column. A shuffle reads ahead, and would leave a rejection unhandled. */
type Row = { cells: unknown[] } | { error: unknown };

/**
 * Streams examples into batches for `fitDataset`, each padded only to its own longest shape.
 * Errors name an example's row in the source, however it is shuffled.
 */
export function geometryDataset<T extends Example>(
  layer: GeometryLayer,
  source: Source<T>,
  options?: DatasetOptions<T> & { sets?: false },
): ClosableDataset<Batch>;
/** Each example's `geometry` is a set of shapes. */
export function geometryDataset<T extends Example<Geometries | null>>(
  layer: GeometryLayer,
  source: Source<T>,
  options?: DatasetOptions<T> & SampleOptions,
): ClosableDataset<Batch<tf.Tensor4D>>;
/** For examples of any form. */
export function geometryDataset<T>(
  input: GeometryLayer | GeometryInput<T>,
  source: Source<T>,
  options?: DatasetOptions<T> & SampleOptions,
): ClosableDataset<Batch<tf.Tensor>>;
/** For a model with several inputs, in their order. */
export function geometryDataset<T>(
  inputs: readonly DatasetInput<T>[],
  source: Source<T>,
  options?: DatasetOptions<T> & SampleOptions,
): ClosableDataset<Batch<tf.Tensor[]>>;
/** For a model with several inputs, by their names. */
export function geometryDataset<T>(
  inputs: Record<string, DatasetInput<T>>,
  source: Source<T>,
  options?: DatasetOptions<T> & SampleOptions,
): ClosableDataset<Batch<tf.NamedTensorMap>>;
export function geometryDataset<T>(
  inputs: unknown,
  source: Source<T>,
  options: DatasetOptions<T> & SampleOptions = {},
): ClosableDataset<tf.TensorContainer> {
  checkKeys(options, [...SAMPLE_KEYS, 'batchSize', 'label', 'shuffle', 'seed']);
  const { batchSize: size, shuffle, seed, label = ownLabel, ...shared } = options;
  const { columns: features, findsGeometry, arrange } = resolveInputs<T>(inputs, shared);
  const batchSize = checkCount('batchSize', size ?? 32);
  const window = optional(checkCount, 'shuffle', shuffle);
  if (typeof label !== 'function') throw invalidOption('label', 'a function', label);
  if (seed !== undefined && !Number.isFinite(seed)) throw invalidOption('seed', 'a number', seed);
  const columns: typeof features = [...features, new NumberColumn('label', label)];
  const read = (example: T, row: number): Row => ({
    cells: columns.map((column) => column.read(example, row)),
  });
  const open = openSource(source, read, findsGeometry);

  let rows: tf.data.Dataset<tf.TensorContainer> = closableDataset(
    async function* (): AsyncGenerator<Row> {
      try {
        yield* open();
      } catch (error) {
        yield { error };
      }
    },
  );
  if (window) rows = rows.shuffle(window, seed?.toString());

  const toBatch = (group: unknown[][]): tf.TensorContainer =>
    tf.tidy(() => {
      const tensors = columns.map((column, i) => column.stack(group.map((cells) => cells[i])));
      return { xs: arrange(tensors.slice(0, -1)), ys: tensors[features.length] };
    });
  return closableDataset(async function* (): AsyncGenerator<tf.TensorContainer> {
    const iterator = await rows.iterator();
    try {
      let group: unknown[][] = [];
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
        const row = next.value as Row;
        if ('error' in row) throw row.error;
        if (group.push(row.cells) < batchSize) continue;
        yield toBatch(group);
        group = [];
      }
      if (group.length > 0) yield toBatch(group);
    } finally {
      await closePass(iterator);
    }
  });
}

function ownLabel(example: unknown): unknown {
  return Object(example).label;
}
