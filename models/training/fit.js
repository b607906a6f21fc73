// One seeded training loop for every network and encoding.
import * as tf from '@tensorflow/tfjs';
import { randomInt, randomLcg } from 'd3-random';

const BATCH_SIZE = 64;
const WARM_UP_STEPS = 50;

/** Runs Adam on random batches, at a rate that falls to zero. `model.fit` shuffles with no seed. */
export function fit({ model, learningRate }, features, labels, { loss, steps, seed }) {
  const optimizer = tf.train.adam(learningRate);
  const weights = model.trainableWeights.map((weight) => weight.read());
  const randomRow = randomInt.source(randomLcg(seed))(features.shape[0]);
  for (let step = 0; step < steps; step++) {
    optimizer.learningRate = learningRate * Math.min((step + 1) / WARM_UP_STEPS, 1 - step / steps);
    tf.tidy(() => {
      const rows = Array.from({ length: BATCH_SIZE }, randomRow);
      const [batch, wanted] = [features, labels].map((all) => tf.gather(all, rows));
      optimizer.minimize(() => loss(wanted, model.apply(batch)), false, weights);
    });
  }
  optimizer.dispose();
}
