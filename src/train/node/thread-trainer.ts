import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { LocalTrainer } from '../network/trainer.js';
import type { Done, Job, OnStep, Trainer } from '../network/trainer.js';
import type { Reply } from './training-worker.js';

/** A path that no bundler follows. In a bundle the file is missing, and the caller's thread trains. */
const SCRIPT = ['.', 'training-worker.js'].join('/');

/** Trains on a worker thread. */
export class ThreadTrainer implements Trainer {
  private readonly local = new LocalTrainer();
  private worker?: Worker;
  private readonly started = this.start().catch(() => null);

  async run(job: Job, onStep: OnStep): Promise<Done> {
    const worker = await this.started;
    const done = worker && worker.threadId >= 0 && (await runOn(worker, job, onStep));
    // A job that failed there fails here too, with an error of the right class.
    return done || this.local.run(job, onStep);
  }

  async stop(reason: unknown): Promise<void> {
    await this.local.stop(reason);
    await this.worker?.terminate();
  }

  private async start(): Promise<Worker | null> {
    // Nothing that a step makes outlives it, so a small young generation costs no time.
    const resourceLimits = { maxYoungGenerationSizeMb: 8 };
    const url = new URL(SCRIPT, import.meta.url);
    const worker = (this.worker = new Worker(url, { execArgv: [], resourceLimits }));
    worker.on('error', () => {});
    const ready = once(worker, 'message').then(() => worker);
    return Promise.race([ready, once(worker, 'exit').then(() => null)]);
  }
}

/** Null if the job failed, or the thread ended. */
function runOn(worker: Worker, job: Job, onStep: OnStep): Promise<Done | null> {
  return new Promise((resolve, reject) => {
    const finish = (done: Done | null): void => {
      worker.off('message', onMessage).off('exit', onExit);
      resolve(done);
    };
    const onExit = (): void => finish(null);
    const onMessage = (reply: Reply): void => {
      if ('done' in reply) return finish(reply.done);
      try {
        onStep(reply.share, reply.score);
      } catch (error) {
        reject(error);
      }
    };
    worker.on('message', onMessage).on('exit', onExit).postMessage(job);
  });
}
