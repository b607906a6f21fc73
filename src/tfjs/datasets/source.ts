import * as tf from '@tensorflow/tfjs';
import { OptionError, show } from '../../errors.js';
import { recordsOfColumns } from '../../geometry/columns/list.js';
import type { GeometryColumns } from '../../geometry/columns/list.js';

type Stream<T> = Iterable<T> | AsyncIterable<T>;

/** A `tf.data.Dataset`, whose own type admits only tensors and plain values. */
type DatasetOf<T> = { iterator(): Promise<{ next(): Promise<IteratorResult<T>> }> };

/**
 * An array, a FeatureCollection, columns, a stream, a `tf.data.Dataset`, or a function that opens one
 * of them for each epoch.
 */
export type Source<T> = Examples<T> | (() => Examples<T> | Promise<Examples<T>>);
type Examples<T> = Stream<T> | DatasetOf<T> | { features: readonly T[] } | GeometryColumns;

/**
 * Returns a function that goes through the source from its start, and yields what `read` gives.
 * With `keepsItems`, an Arrow table or a typed array gives its own items, and is not read as columns.
 */
export function openSource<T, Row>(
  source: Source<T>,
  read: (example: T, row: number) => Row,
  keepsItems: boolean = false,
): () => AsyncGenerator<Row> {
  if (typeof source !== 'function') toStream(source, keepsItems);
  let previousCount = 0;
  return async function* () {
    const stream = toStream(typeof source === 'function' ? await source() : source, keepsItems);
    const iterator =
      Symbol.asyncIterator in stream ? stream[Symbol.asyncIterator]() : stream[Symbol.iterator]();
    // The next pass goes on with an iterator or a Node stream that the caller opened.
    let mustClose = typeof source === 'function' || !('next' in stream || 'pipe' in stream);
    let count = 0;
    try {
      for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
        previousCount = ++count;
        yield read(await next.value, count - 1);
      }
      mustClose = false;
    } catch (error) {
      mustClose = true;
      throw error;
    } finally {
      if (mustClose) await iterator.return?.();
    }
    // A generator or a Node stream can be read once. Later epochs would train on nothing.
    if (count === 0 && previousCount > 0) {
      const message = 'The source is used up. Pass a function that opens it anew for each epoch';
      throw new OptionError('INVALID_ARGUMENT', message);
    }
  };
}

function toStream<T>(examples: Examples<T>, keepsItems: boolean): Stream<T> {
  if (typeof examples === 'object' && examples !== null) {
    const records = keepsItems && Symbol.iterator in examples ? null : recordsOfColumns(examples);
    if (records) return records as Iterable<T>;
    if (Symbol.iterator in examples || Symbol.asyncIterator in examples)
      return examples as Stream<T>;
    if ('features' in examples && Array.isArray(examples.features)) return examples.features;
    if ('iterator' in examples && typeof examples.iterator === 'function') {
      return readDataset(examples);
    }
  }
  const expected =
    'an iterable, a FeatureCollection, a tf.data.Dataset or a function that gives one';
  throw new OptionError('INVALID_ARGUMENT', `Expected ${expected}, got ${show(examples)}`);
}

/** As each step of tf.data does, this disposes of the tensors that it is given. */
async function* readDataset<T>(dataset: DatasetOf<T>): AsyncGenerator<T> {
  const iterator = await dataset.iterator();
  for (let next = await iterator.next(); !next.done; next = await iterator.next()) {
    try {
      yield next.value;
    } finally {
      tf.dispose(next.value as tf.TensorContainer);
    }
  }
}
