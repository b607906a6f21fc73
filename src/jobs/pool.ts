import { MessageChannel, Worker } from 'node:worker_threads';
import { FileError } from '../errors.js';
import type { RowBatch } from '../io/rows/batch.js';
import { countCores } from '../kernels/threads/platform.js';
import { BatchRunner, buffersOf } from './task.js';
import type { Job, Result } from './task.js';
import type { Reply } from './worker.js';

/** A thread takes about this many milliseconds to start, so a shorter job is done without any. */
const STARTUP = 150;

/**
 * Runs a job over batches, and hands the results to `consume` in the order of the input. Few
 * batches are under way at a time, so a slow output holds back the reading. `workers` is null for
 * one thread on each core that the process may use.
 */
export async function runInOrder(
  job: Job,
  batches: AsyncIterable<RowBatch>,
  workers: number | null,
  consume: (batch: RowBatch, result: Result) => Promise<void>,
): Promise<void> {
  const size = workers ?? countCores();
  const task = await BatchRunner.of(job);
  const threads: Thread[] = [];
  let spent = 0;
  const run = async (batch: RowBatch): Promise<Result> => {
    if (size > 1 && (workers !== null || spent > STARTUP)) {
      while (threads.length < size) threads.push(new Thread(job));
    }
    const usable = threads.filter((thread) => thread.isReady || workers !== null);
    if (usable.length > 0) return usable.reduce((a, b) => (b.load < a.load ? b : a)).run(batch);
    const start = performance.now();
    const result = task.run(batch);
    spent += performance.now() - start;
    return result;
  };

  // Sending a buffer to a closed port frees it now, rather than when garbage is next collected.
  const { port1: nowhere } = new MessageChannel();
  nowhere.close();
  const underWay: Promise<void>[] = [];
  let last = Promise.resolve();
  try {
    for await (const batch of batches) {
      const result = run(batch);
      last = last.then(async () => {
        await consume(batch, await result);
        nowhere.postMessage(null, buffersOf(await result));
      });
      // Either may fail before it is awaited. The first failure in the input's order is reported.
      for (const promise of [result, last]) promise.catch(() => {});
      underWay.push(last);
      while (underWay.length > 2 * threads.length + 1) await underWay.shift();
    }
  } finally {
    await last.finally(() => Promise.all(threads.map((thread) => thread.stop())));
  }
}

class Thread {
  isReady = false;
  private failure?: unknown;
  private readonly worker: Worker;
  private readonly waiting: { resolve(result: Result): void; reject(error: unknown): void }[] = [];

  constructor(job: Job) {
    this.worker = new Worker(new URL('./worker.js', import.meta.url), {
      workerData: job,
      // The flags of the main script, such as --input-type, need not suit this one.
      execArgv: [],
      // Little outlives a row. Left alone, this space would go on growing through a long run.
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    this.worker.on('message', (reply: Reply) => {
      if (reply === 'ready') this.isReady = true;
      else if (Array.isArray(reply)) this.waiting.shift()?.reject(new FileError(...reply));
      else this.waiting.shift()?.resolve(reply);
    });
    this.worker.on('error', (error) => {
      this.failure = error;
      for (const { reject } of this.waiting.splice(0)) reject(error);
    });
  }

  get load(): number {
    return this.waiting.length;
  }

  run(batch: RowBatch): Promise<Result> {
    if (this.failure) throw this.failure;
    this.worker.postMessage(withOwnBytes(batch));
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}

/** Sending a view sends all that it is a view of, which for WKB is a whole page of Parquet. */
function withOwnBytes(batch: RowBatch): RowBatch {
  const views = batch.items.filter((item) => item instanceof Uint8Array);
  if (views.length === 0) return batch;
  const bytes = new Uint8Array(Buffer.concat(views));
  let at = 0;
  const items = batch.items.map((item) =>
    item instanceof Uint8Array ? bytes.subarray(at, (at += item.length)) : item,
  );
  return { ...batch, items };
}
