export const STALLED = Symbol('stalled');

/** Milliseconds that an item may wait for others to join its batch. */
const PATIENCE = 20;

/** A stream's items, and `STALLED` whenever earlier ones have waited a while for the next. */
export async function* withStalls<T>(
  stream: AsyncGenerator<T>,
): AsyncGenerator<T | typeof STALLED> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let wake = (): void => {};
  let pending: Promise<IteratorResult<T>> | null = null;
  try {
    for (;;) {
      const next: Promise<IteratorResult<T>> = (pending ??= stream.next());
      const result = await new Promise<IteratorResult<T> | null>((resolve, reject) => {
        wake = () => resolve(null);
        next.then(resolve, reject);
      });
      if (!result) {
        yield STALLED;
        continue;
      }
      pending = null;
      if (result.done) return;
      yield result.value;
      timer ??= setTimeout(() => {
        timer = undefined;
        wake();
      }, PATIENCE);
    }
  } finally {
    clearTimeout(timer);
    const closing = stream.return(undefined);
    // A stream that is stalled closes only once its next item comes.
    if (pending) closing.catch(() => {});
    else await closing;
  }
}
