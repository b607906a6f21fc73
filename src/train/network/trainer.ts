import type { EncoderConfig } from '../../encoders/core/config.js';
import { withoutNearCopies } from '../../context/copies.js';
import { GeoMap } from '../../context/map.js';
import type { SharedMap } from '../../context/store.js';
import { Shapes } from '../data/shapes.js';
import type { SharedShapes } from '../data/shapes.js';
import { Pacer } from '../pacer.js';
import { boost } from '../trees/boost.js';
import type { Boosted, Boosting } from '../trees/boost.js';
import { Encodings } from './encodings.js';
import { fit } from './fit.js';
import type { Fitted, Fitting } from './fit.js';

/** One network to train, in a form that passes to another thread. */
export interface NetworkJob extends Fitting {
  shapes: SharedShapes;
  grid: EncoderConfig | null;
  /** Maps of one `id` are the same. */
  map: { id: number; shared: SharedMap; hidesCopies: boolean } | null;
}

export type Job = NetworkJob | Boosting;
export type Done<J extends Job = Job> = J extends NetworkJob ? Fitted : Boosted;

export type OnStep = (share: number, score?: number) => void;

/** Trains the networks and trees of one dataset, one at a time. */
export interface Trainer {
  run(job: Job, onStep: OnStep): Promise<Done>;
  /** Fails the job that is running. */
  stop(reason: unknown): Promise<void>;
}

/** Trains in the thread that calls it. */
export class LocalTrainer implements Trainer {
  private readonly stopping = new AbortController();
  /** The folds of one candidate share their samples. */
  private last?: { key: string; encodings: Encodings };

  async run(job: Job, onStep: OnStep): Promise<Done> {
    this.stopping.signal.throwIfAborted();
    const pacer = new Pacer(this.stopping.signal);
    const steps: Generator<{ share: number; score?: number }, Done> =
      'mostTrees' in job ? boost(job) : fit(job, this.encodingsFor(job));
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

  async stop(reason: unknown): Promise<void> {
    this.stopping.abort(reason);
  }

  private encodingsFor({ shapes, grid, map, augment, architecture }: NetworkJob): Encodings | null {
    if (!grid) return null;
    const { isSparse } = architecture;
    const key = JSON.stringify([grid, augment, map?.id, isSparse]);
    if (this.last?.key !== key) {
      const whole = map && GeoMap.fromShared(map.shared);
      const around = whole && map.hidesCopies ? withoutNearCopies(whole) : whole;
      const encodings = new Encodings(new Shapes(shapes), grid, around, augment, isSparse);
      this.last = { key, encodings };
    }
    return this.last.encodings;
  }
}
