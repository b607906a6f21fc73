import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { enableWasmTraining } from 'tfjs-geo-encodings';
import { drawExamples } from '../../models/data/examples.js';
import { PROPERTIES } from '../../models/data/properties.js';
import { RELATIONS } from '../../models/data/relations.js';
import { denseNetwork } from '../../models/training/dense-network.js';
import { boxFeatures, gridFeatures } from '../../models/training/features.js';
import { learn, score } from '../../models/training/learn.js';
import { ENCODINGS } from '../../models/training/options.js';
import { windowNetwork } from '../../models/training/window-network.js';

describe('training the models', () => {
  before(enableWasmTraining);

  function trainAndScore(task, featuresOf, options) {
    const [seen, unseen] = ['train', 'validation'].map((split) =>
      drawExamples(task, split, 600, 1),
    );
    return tf.tidy(() => {
      const model = learn(task, seen, featuresOf(seen), { steps: 150, seed: 1, ...options });
      return score(task, unseen, model.predict(featuresOf(unseen)).arraySync());
    });
  }

  it('learns a property in its own units, and the same for the same seed', () => {
    const run = (seed) =>
      trainAndScore(PROPERTIES.area, boxFeatures, { network: denseNetwork, seed });
    const first = run(1);
    assert(first > 0.7, `R² is ${first}`);
    assert.equal(run(1), first);
    assert.notEqual(run(2), first);
  });

  it('learns a relation from the encodings of two shapes', () => {
    const featuresOf = (examples) => gridFeatures(ENCODINGS.signed(12.5), examples);
    const auc = trainAndScore(RELATIONS['point in polygon'], featuresOf, {
      network: windowNetwork,
    });
    assert(auc > 0.9, `AUC is ${auc}`);
  });
});
