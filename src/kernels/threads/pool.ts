import { getMachine } from '../cpu/machine.js';
import type { ThreadTask } from '../kernel.js';
import type { Job } from './job.js';
import { startWorker } from './platform.js';
import type { Port } from './platform.js';

/** A thread has up to this many jobs waiting, so that it is busy while the caller's thread is too. */
const QUEUE = 4;
/** A thread with no job for this long ends, which frees its memory. */
const IDLE_MS = 10_000;

/** What a thread answers: see `Job`. It is null if the thread failed. */
type Answer = Float32Array | 0 | null;

const threads = new Set<Thread>();
/** Once a thread has failed to start, as under a page's security policy, no other is tried. */
let isBarred = false;

/** A worker with its own instance of the kernel. It keeps the process alive only while it has jobs. */
export class Thread {
  isReady = false;
  readonly waiting: ((answer: Answer) => void)[] = [];
  private readonly port: Port;
  private task?: ThreadTask;
  private timer?: ReturnType<typeof setTimeout>;

  constructor() {
    this.port = startWorker(
      (message) => this.receive(message as Answer),
      () => this.end(),
    );
    this.port.unref?.();
    this.post(getMachine().module);
  }

  run(task: ThreadTask, job: Job): Promise<Answer> {
    if (task !== this.task) job.task = this.task = task;
    clearTimeout(this.timer);
    this.port.ref?.();
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      this.post(job, isShared(job.out) ? [] : [job.out.buffer as ArrayBuffer]);
    });
  }

  private post(message: unknown, transfer?: ArrayBuffer[]): void {
    try {
      this.port.postMessage(message, transfer);
    } catch {
      this.end();
    }
  }

  private receive(answer: Answer): void {
    this.isReady = true;
    this.waiting.shift()?.(answer);
    if (this.waiting.length > 0) return;
    this.port.unref?.();
    this.timer = setTimeout(() => this.end(), IDLE_MS);
    this.timer.unref?.();
  }

  private end(): void {
    isBarred ||= !this.isReady;
    threads.delete(this);
    this.port.terminate();
    for (const resolve of this.waiting.splice(0)) resolve(null);
  }
}

export function isShared(array: Float32Array): boolean {
  return Object.prototype.toString.call(array.buffer) === '[object SharedArrayBuffer]';
}

/** The least busy of the first `count` threads, if one has room. Those that are missing are started. */
export function findThread(count: number): Thread | undefined {
  try {
    while (threads.size < count && !isBarred) threads.add(new Thread());
  } catch {
    isBarred = true;
  }
  let best: Thread | undefined;
  for (const thread of threads) {
    if (count-- <= 0) break;
    if (thread.isReady && thread.waiting.length < (best?.waiting.length ?? QUEUE)) best = thread;
  }
  return best;
}
