// tf.data never tells a generator that it is no longer read, so whatever that holds open stays open.
import * as tf from '@tensorflow/tfjs';

export type ClosableDataset<T extends tf.TensorContainer> = tf.data.Dataset<T> & {
  /** Ends every pass that is under way, and so closes its files. New passes can still be made. */
  close(): Promise<void>;
};

/** The links of tf.data's iterators: each reads `upstream`, but those of a chain read `iterator`. */
interface Link {
  upstream?: Link;
  iterator?: Link | null;
}

type Dataset = tf.data.Dataset<tf.TensorContainer>;
type Close = () => Promise<void>;

/** The methods that make a dataset from a dataset. */
const DERIVING = [
  'batch',
  'concatenate',
  'filter',
  'map',
  'mapAsync',
  'prefetch',
  'repeat',
  'shuffle',
  'skip',
  'take',
] as const;

const CLOSERS = new WeakMap<object, Close>();

/** It holds each pass until that is closed: Node throws if it collects a file that is open. */
const DROPPED = new FinalizationRegistry<Close>((close) => close().catch(() => {}));

/**
 * A dataset that calls `start` for each pass. A pass that is left unfinished is closed when a `take`
 * has had enough, by `close()`, or else once nothing can read it any more.
 */
export function closableDataset<T extends tf.TensorContainer>(
  start: () => AsyncGenerator,
): ClosableDataset<T> {
  const open = new Set<Close>();
  class Passes extends tf.data.Dataset<T> {
    async iterator(): ReturnType<tf.data.Dataset<T>['iterator']> {
      const pass = start();
      // tf.data takes async generators, though its types do not say so.
      const iterator = await tf.data.generator(() => pass as unknown as Iterator<T>).iterator();
      const close = closerOf(pass, open);
      CLOSERS.set(iterator, close);
      DROPPED.register(iterator, close);
      return iterator;
    }

    async close(): Promise<void> {
      await Promise.all(Array.from(open, (close) => close()));
    }
  }
  return watchTakes(new Passes());
}

/** Closes the pass of a `closableDataset` that an iterator reads, through any steps between. */
export async function closePass(iterator: object): Promise<void> {
  for (let link = iterator as Link['iterator']; link; link = link.upstream ?? link.iterator) {
    await CLOSERS.get(link)?.();
  }
}

/** Made apart from the iterator, which it must not keep alive. */
function closerOf(pass: AsyncGenerator, open: Set<Close>): Close {
  const close = async (): Promise<void> => {
    await pass.return(undefined).finally(() => open.delete(close));
  };
  open.add(close);
  return close;
}

/** Makes `take` close its pass, on this dataset and on all that are made from it. */
function watchTakes<D extends Dataset>(dataset: D): D {
  const methods = dataset as unknown as Record<string, (...args: unknown[]) => Dataset>;
  for (const name of DERIVING) {
    const derive = methods[name].bind(dataset);
    methods[name] = (...args) => {
      const derived = derive(...args);
      return watchTakes(name === 'take' ? closeAtEnd(derived) : derived);
    };
  }
  return dataset;
}

function closeAtEnd(dataset: Dataset): Dataset {
  const start = dataset.iterator.bind(dataset);
  dataset.iterator = async () => {
    const iterator = await start();
    const read = iterator.next.bind(iterator);
    // After a prefetch, the end is reported while earlier reads are still under way.
    let earlier: Promise<unknown> = Promise.resolve();
    iterator.next = async () => {
      const [before, reading] = [earlier, read()];
      earlier = Promise.allSettled([before, reading]).then(() => {});
      const result = await reading;
      if (result.done) await before.then(() => closePass(iterator));
      return result;
    };
    return iterator;
  };
  return dataset;
}
