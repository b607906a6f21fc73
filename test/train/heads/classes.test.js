import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { mean } from 'd3-array';
import { ClassHead } from '../../../dist/train/heads/classes.js';
import { SMOOTHING, lossFor } from '../../../dist/train/heads/loss.js';
import { close, read } from '../../conformance/assertions.js';
import { draws, upTo, vectors } from '../pieces.js';
import { throughSteps } from './steps.js';

const { scores, truths, temperature, brier, logLoss } = vectors.probabilities;
const outputs = Float32Array.from(scores.flat());

describe('the head for classes', () => {
  it('finds the temperature by which scores are too bold or too shy', () => {
    const { uniform, normal } = draws(1);
    const odds = Array.from(upTo(3000), () => 2 * normal());
    const labels = odds.map((each) => Number(uniform() < 1 / (1 + Math.exp(-each))));
    for (const factor of [0.6, 1, 3]) {
      const given = Float32Array.from(odds.flatMap((each) => [0, factor * each]));
      const head = new ClassHead(2).calibrate(given, labels);
      close(head.temperature / factor, 1, 0.2);
      const { guesses, probabilities } = head.answer(given);
      const accuracy = mean(labels, (label, i) => Number(label === guesses[i]));
      close(mean(probabilities), accuracy, 0.025);
    }
  });

  it("judges by scikit-learn's Brier score", () => {
    close(mean(new ClassHead(3, temperature).errorsOf(outputs, truths)), brier, 1e-6);
  });

  it('answers as its steps do in tfjs', async () => {
    const head = new ClassHead(3, temperature);
    const rows = await throughSteps(head, outputs);
    const { guesses, probabilities } = head.answer(outputs);
    const best = rows.map((row) => Math.max(...row));
    close(probabilities, best, 1e-6);
    assert.deepEqual(
      [...guesses],
      rows.map((row, i) => row.indexOf(best[i])),
    );
  });
});

describe('the losses', () => {
  it("of classes are scikit-learn's log loss, with tfjs's gradient", async () => {
    const gradient = outputs.slice();
    close(lossFor(3).gradient(outputs, Float32Array.from(truths), gradient), logLoss, 1e-5);
    const loss = (x) => tf.losses.softmaxCrossEntropy(tf.oneHot(truths, 3), x, 1, SMOOTHING);
    close(gradient, await read(() => tf.grad(loss)(tf.tensor(scores))), 1e-6);
  });

  it("of numbers are scikit-learn's squared error, with tfjs's gradient", async () => {
    const [{ guesses, truths, score }] = vectors.numbers;
    const [given, targets] = [guesses, truths].map((each) => Float32Array.from(each));
    const gradient = given.slice();
    close(lossFor(1).gradient(given, targets, gradient), score.rootMeanSquaredError ** 2, 1e-6);
    const loss = (x) => tf.losses.meanSquaredError(targets, x);
    close(gradient, await read(() => tf.grad(loss)(tf.tensor(given))), 1e-6);
  });
});
