import type { Done, Job, OnStep, Trainer } from './trainer.js';

/** Shares jobs out among trainers, in the order in which they come. */
export class Pool {
  private readonly all: Trainer[] = [];
  private readonly idle: Trainer[] = [];
  private readonly waiting: ((trainer: Trainer) => void)[] = [];
  private stopped?: { reason: unknown };

  constructor(
    private readonly size: number,
    private readonly open: () => Trainer,
  ) {}

  /** The job is made only once a trainer is free, since its inputs may be large. */
  async run<J extends Job>(makeJob: () => Promise<J>, onStep: OnStep = () => {}): Promise<Done<J>> {
    const trainer = await this.take();
    try {
      if (this.stopped) throw this.stopped.reason;
      const job = await makeJob();
      if (this.stopped) throw (this.stopped as { reason: unknown }).reason;
      return (await trainer.run(job, onStep)) as Done<J>;
    } finally {
      const next = this.waiting.shift();
      if (next) next(trainer);
      else this.idle.push(trainer);
    }
  }

  /** Fails every job, now and later. */
  async stop(reason: unknown): Promise<void> {
    this.stopped ??= { reason };
    await Promise.all(this.all.map((trainer) => trainer.stop(reason)));
  }

  private take(): Trainer | Promise<Trainer> {
    if (this.stopped) throw this.stopped.reason;
    if (this.idle.length > 0) return this.idle.pop() as Trainer;
    if (this.all.length < this.size) return this.all[this.all.push(this.open()) - 1];
    return new Promise((resolve) => this.waiting.push(resolve));
  }
}
