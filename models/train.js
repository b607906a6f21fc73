// `npm run generate -- models`: trains the shipped models, or those named after `--`, and scores their cards.
import path from 'node:path';
import * as tf from '@tensorflow/tfjs';
import { saveModel, useFastestBackend } from 'tfjs-geo-encodings/node';
import { drawExamples } from './data/examples.js';
import { SEED, SHIPPED, predict, testExamplesOf } from './shipped.js';
import { gridFeatures, layerOf } from './training/features.js';
import { learn, score } from './training/learn.js';
import { mean, rSquared } from './training/metrics.js';
import { markdownTable, writeSection } from './training/report.js';

const TRAINING_EXAMPLES = 60000;

/** Puts the encoding in front of a trained network, so that the saved model takes samples. */
function assemble(trained, { encoding, activation }, shapes) {
  const layer = layerOf({ ...encoding, name: 'encoding' });
  const last = tf.layers.activation({ activation });
  if (shapes === 1) return tf.sequential({ layers: [layer, trained, last] });
  const inputs = Array.from({ length: shapes }, () => tf.input({ shape: [null, 3] }));
  const grids = tf.layers.concatenate().apply(inputs.map((input) => layer.apply(input)));
  return tf.model({ inputs, outputs: last.apply(trained.apply(grids)) });
}

function scoresOf(model, { task, outputs }) {
  const examples = testExamplesOf(task);
  const rows = examples.map(({ shapes }) => shapes);
  const predictions = predict(model, rows);
  if (task.isRelation) {
    const isRight = examples.map(({ label }, row) => Math.round(predictions[row][0]) === label[0]);
    const auc = score(task, examples, predictions);
    return [{ Output: outputs[0], 'ROC AUC': auc, 'Accuracy at 0.5': mean(isRight) }];
  }
  const labels = examples.map(({ label }) => label);
  return rSquared(labels, predictions).map((value, i) => ({
    Output: outputs[i],
    'R²': value,
    'Mean absolute error': mean(
      labels.map((label, row) => Math.abs(label[i] - predictions[row][i])),
    ),
  }));
}

async function train(name) {
  const recipe = SHIPPED[name];
  const examples = drawExamples(recipe.task, 'train', TRAINING_EXAMPLES, SEED);
  const features = gridFeatures(recipe.encoding, examples);
  const trained = learn(recipe.task, examples, features, { ...recipe, seed: SEED });
  features.dispose();

  const model = assemble(trained, recipe, examples[0].shapes.length);
  const folder = path.join(import.meta.dirname, name);
  await saveModel(model, folder);
  const table = markdownTable(scoresOf(model, recipe));
  console.log(`${name}\n\n${table}\n`);
  await writeSection(path.join(folder, 'README.md'), 'scores', table);
}

const known = Object.keys(SHIPPED);
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown === undefined) {
  await useFastestBackend();
  for (const name of names) await train(name);
} else {
  console.error(`Unknown model "${unknown}". The models are ${known.join(', ')}`);
  process.exitCode = 2;
}
