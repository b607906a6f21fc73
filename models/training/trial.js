// One cell of a table: a task, an encoding and a network, trained and then scored on held-out shapes.
import * as tf from '@tensorflow/tfjs';
import { drawExamples } from '../data/examples.js';
import { PROPERTIES } from '../data/properties.js';
import { RELATIONS } from '../data/relations.js';
import { denseNetwork } from './dense-network.js';
import { boxFeatures, gridFeatures } from './features.js';
import { learn, score } from './learn.js';
import { windowNetwork } from './window-network.js';

const SEED = 1;
const TRAINING_EXAMPLES = 24000;
const HELD_OUT_EXAMPLES = 4000;
const STEPS = 2500;
/** These depend on a whole shape. The other tasks turn on details, which suit the window network. */
const DENSE_TASKS = ['length', 'area', 'orientation'];

export const TASKS = Object.fromEntries(
  Object.entries({ ...PROPERTIES, ...RELATIONS }).map(([name, task]) => [
    name,
    { ...task, network: DENSE_TASKS.includes(name) ? denseNetwork : windowNetwork },
  ]),
);

/**
 * Draws a task's examples once, and gives a function that tries an encoding on them, or with null
 * the baseline. Every encoding gets the same examples, network, batches and steps.
 */
export function trialsOf(name) {
  const task = TASKS[name];
  const training = drawExamples(task, 'train', TRAINING_EXAMPLES, SEED);
  const heldOut = drawExamples(task, 'test', HELD_OUT_EXAMPLES, SEED);

  return (encoding, network = encoding ? task.network : denseNetwork) => {
    const [seen, unseen] = [training, heldOut].map((examples) =>
      encoding ? gridFeatures(encoding, examples) : boxFeatures(examples),
    );
    const model = learn(task, training, seen, { network, steps: STEPS, seed: SEED });
    const predictions = tf.tidy(() => model.predict(unseen).arraySync());
    tf.dispose([seen, unseen]);
    model.dispose();

    return score(task, heldOut, predictions);
  };
}
