import type { EncoderConfig } from '../../encoders/core/config.js';
import { GeoMap } from '../../surroundings/map.js';
import type { SharedMap } from '../../surroundings/store.js';
import { Shapes } from '../data/shapes.js';
import type { SharedShapes } from '../data/shapes.js';
import { Pacer } from '../pacer.js';
import { Encodings } from './encodings.js';
import { fit } from './fit.js';
import type { Fitted, Fitting } from './fit.js';

/** One network to train, in a form that passes to another thread. */
export interface Job extends Fitting {
  shapes: SharedShapes;
  grid: EncoderConfig | null;
  /** Maps of one `id` are the same. */
  map: { id: number; shared: SharedMap } | null;
}

export type OnStep = (share: number, score?: number) => void;

/** Trains the networks of one dataset, one at a time. */
export interface Trainer {
  run(job: Job, onStep: OnStep): Promise<Fitted>;
  /** Fails the job that is running. */
  stop(reason: unknown): void | Promise<unknown>;
}

/** Trains in the thread that calls it. */
export class LocalTrainer implements Trainer {
  private readonly stopping = new AbortController();
  /** The folds of one candidate share their samples. */
  private last?: { key: string; encodings: Encodings };

  async run(job: Job, onStep: OnStep): Promise<Fitted> {
    this.stopping.signal.throwIfAborted();
    const pacer = new Pacer(this.stopping.signal);
    const steps = fit(job, this.encodingsFor(job));
    try {
      for (;;) {
        const { done, value } = steps.next();
        if (done) return value;
        if (!pacer.isDue) continue;
        onStep(value.share, value.score);
        await pacer.pause();
      }
    } finally {
      steps.return(undefined as never);
    }
  }

  stop(reason: unknown): void {
    this.stopping.abort(reason);
  }

  private encodingsFor({ shapes, grid, map, augment, architecture }: Job): Encodings | null {
    if (!grid) return null;
    const { isSparse } = architecture;
    const key = JSON.stringify([grid, augment, map?.id, isSparse]);
    if (this.last?.key !== key) {
      const around = map && GeoMap.fromShared(map.shared);
      const encodings = new Encodings(new Shapes(shapes), grid, around, augment, isSparse);
      this.last = { key, encodings };
    }
    return this.last.encodings;
  }
}
