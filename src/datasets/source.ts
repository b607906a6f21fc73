import { OptionError, show } from '../errors.js';

type Stream<T> = Iterable<T> | AsyncIterable<T>;

/** An array, a FeatureCollection, a stream, or a function that opens one of them for each epoch. */
export type Source<T> = Examples<T> | (() => Examples<T> | Promise<Examples<T>>);
type Examples<T> = Stream<T> | { features: readonly T[] };

/** Returns a function that reads the source from its start. */
export function openSource<T>(source: Source<T>): () => AsyncGenerator<T> {
  if (typeof source !== 'function') toStream(source);
  let previousCount = 0;
  return async function* () {
    const stream = toStream(typeof source === 'function' ? await source() : source);
    let count = 0;
    for await (const example of stream) {
      previousCount = ++count;
      yield example;
    }
    // A generator or a Node stream can be read once. Later epochs would train on nothing.
    if (count === 0 && previousCount > 0) {
      const message = 'The source is used up. Pass a function that opens it anew for each epoch';
      throw new OptionError('INVALID_ARGUMENT', message);
    }
  };
}

function toStream<T>(examples: Examples<T>): Stream<T> {
  if (typeof examples === 'object' && examples !== null) {
    if (Symbol.iterator in examples || Symbol.asyncIterator in examples) return examples;
    if (Array.isArray(examples.features)) return examples.features;
  }
  const expected = 'an iterable, a FeatureCollection or a function that gives one';
  throw new OptionError('INVALID_ARGUMENT', `Expected ${expected}, got ${show(examples)}`);
}
