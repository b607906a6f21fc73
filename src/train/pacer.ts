import { nextTurn } from '../kernels/threads/platform.js';

/** Milliseconds between turns of the event loop. */
const SLICE = 30;

/** Lets a long computation give way to a page, a signal or other tasks. */
export class Pacer {
  private since = performance.now();

  constructor(private readonly signal?: AbortSignal) {}

  get isDue(): boolean {
    return performance.now() - this.since > SLICE;
  }

  async pause(): Promise<void> {
    await nextTurn();
    this.signal?.throwIfAborted();
    this.since = performance.now();
  }

  /** Calls `visit` for each number below `count`. */
  async each(count: number, visit: (i: number) => void): Promise<void> {
    for (let i = 0; i < count; i++) {
      visit(i);
      if (i % 16 === 15 && this.isDue) await this.pause();
    }
  }
}
