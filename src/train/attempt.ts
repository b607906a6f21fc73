import * as tf from '@tensorflow/tfjs';
import { coreEncoderOf } from '../encoders/core/config.js';
import type { EncoderConfig } from '../encoders/core/config.js';
import { seededRandom } from '../samples/augment.js';
import { Feed } from './feed.js';
import { BATCH, fit } from './fit.js';
import type { Course, Fitted } from './fit.js';
import { Network } from './network.js';
import type { Recipe } from './recipe.js';
import type { Study } from './study.js';

/** A network, trained by one recipe. The caller disposes of it. */
export interface Attempt {
  config: EncoderConfig | null;
  feed: Feed;
  network: Network;
  fitted: Fitted;
}

/**
 * How long each kind of run is, at an effort of 1: so many epochs, but within so many steps, and within
 * so much work. Work is reckoned, not timed, so that a seed gives the same model on a busy machine. Its
 * unit is about a second on one core.
 */
const LENGTHS = {
  trial: { epochs: 30, steps: [200, 600], work: 10, checks: 2 },
  baseline: { epochs: 100, steps: [600, 3000], work: 10, checks: 12 },
  final: { epochs: 150, steps: [1000, Infinity], work: 45, checks: 30 },
};
/** However large the data, the final training has work enough for this many epochs. */
const LEAST_EPOCHS = 3;

export async function attempt(
  study: Study,
  recipe: Recipe,
  kind: keyof typeof LENGTHS,
  onStep: Course['onStep'],
): Promise<Attempt> {
  const { seed, effort, epochs } = study.settings;
  const { grid: config, augment } = recipe;
  const encoder = config && coreEncoderOf(config);
  if (study.map) encoder?.useMap(study.map);
  const feed = new Feed(study, encoder, study.extras(recipe.measures, recipe.place), augment);
  const some = study.split.training.slice(0, BATCH);
  const network = new Network(
    recipe.network,
    study.outputs,
    seededRandom(seed + 0.25),
    feed.meanOf(some),
  );
  try {
    tf.tidy(() => void network.apply(feed.batch(some)));
    const length = LENGTHS[kind];
    const perEpoch = study.split.training.length / some.length;
    const wanted = Math.min(Math.max(length.epochs * perEpoch, length.steps[0]), length.steps[1]);
    const affordable = length.work / workOfStep(feed, network, some);
    const least = kind === 'final' ? LEAST_EPOCHS * perEpoch : 50;
    const steps = Math.ceil(
      kind === 'final' && epochs
        ? epochs * perEpoch
        : effort * Math.min(wanted, Math.max(affordable, least)),
    );
    const checks = Math.min(length.checks, Math.ceil(steps / 10));
    return {
      config,
      feed,
      network,
      fitted: await fit(study, feed, network, { steps, checks, augment, onStep }),
    };
  } catch (error) {
    network.dispose();
    throw error;
  }
}

function workOfStep(feed: Feed, network: Network, rows: readonly number[]): number {
  const samples = feed.encoder
    ? rows.reduce((sum, row) => sum + feed.samplesAt(row).length / 3, 0)
    : 0;
  const values = rows.length * (feed.encoder?.size ?? 0);
  return (
    1e-3 +
    rows.length * (2e-10 * network.products + 1e-8 * network.values) +
    2e-8 * values +
    2e-7 * samples
  );
}
