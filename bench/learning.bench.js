// `npm run bench -- learning`: a fixed grid against a learned one, on the county task.
import * as tf from '@tensorflow/tfjs';
import { mppLayer } from 'tfjs-geo-encodings';
import { REGION, accuracy, buildModel, labelOf, shuffled, split } from './county-task.js';
import { printTable, useOneWasmThread } from './measure.js';
import { timeEach } from './timing.js';

const SEEDS = [1, 2, 3];
const EPOCHS = 40;
const LEARNING_RATE = 0.03;
const LEARN = { learnScale: true, learnReferencePoints: true };

/** The centres of side × side cells. The scale is the side of a square of a cell's area. */
function gridOf(side) {
  const [width, height] = [REGION[2] / side, REGION[3] / side];
  const referencePoints = Array.from({ length: side * side }, (_, i) => [
    ((i % side) + 0.5) * width,
    (Math.floor(i / side) + 0.5) * height,
  ]);
  return { region: REGION, referencePoints, scale: Math.sqrt(width * height) };
}

const tensorsOf = (model, examples) => [
  model.layers[0].densify(examples),
  tf.tensor(examples.map(labelOf)),
];

async function stepRatio(...options) {
  const tasks = options.map((each) => {
    const model = buildModel(mppLayer(each), 1, LEARNING_RATE);
    const [xs, ys] = tensorsOf(model, split(1).train);
    return () => model.fit(xs, ys, { verbose: 0 });
  });
  const [fixed, learned] = await timeEach(tasks, 15, 1);
  return learned / fixed;
}

async function score(options) {
  const scores = [];
  for (const seed of SEEDS) {
    const { train, test } = split(seed);
    const model = buildModel(mppLayer(options), seed, LEARNING_RATE);
    for (let epoch = 0; epoch < EPOCHS; epoch++) {
      model.optimizer.learningRate = LEARNING_RATE * (1 - epoch / EPOCHS);
      // fit's own shuffle has no seed.
      const tensors = tensorsOf(model, shuffled(train, 1000 * seed + epoch));
      await model.fit(...tensors, { shuffle: false, verbose: 0 });
      tf.dispose(tensors);
    }
    scores.push(accuracy(model, test));
  }
  const mean = scores.reduce((a, b) => a + b) / scores.length;
  return `${mean.toFixed(3)} (${scores.map((each) => each.toFixed(3)).join(', ')})`;
}

await useOneWasmThread();
const rows = [];
for (const side of [4, 6, 8]) {
  const [fixed, learned] = [gridOf(side), { ...gridOf(side), ...LEARN }];
  rows.push({
    points: side * side,
    fixed: await score(fixed),
    learned: await score(learned),
    'fixed, four times the points': await score(gridOf(2 * side)),
    'learning step, times': await stepRatio(fixed, learned),
  });
}
printTable(`Held-out accuracy after ${EPOCHS} epochs: the mean, and each seed`, rows);
