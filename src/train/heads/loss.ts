import { scoreClasses, scoreNumbers } from '../metrics/scores.js';
import { bestTemperature, indexOfGreatest, softmax } from './probabilities.js';

/** What a network is trained on. Outputs are `[rows, width]` in one array. */
export interface Loss {
  /** Returns the mean loss, and writes its gradient by the outputs. */
  gradient(outputs: Float32Array, targets: Float32Array, out: Float32Array): number;
  /** The error on which choices are made, and the accuracy or R². */
  check(outputs: Float32Array, targets: Float32Array): { error: number; score: number };
}

/** The share of each label that is spread over all classes, so that no score is driven without end. */
export const SMOOTHING = 0.05;

const crossEntropy: Loss = {
  gradient(outputs, targets, out) {
    const rows = targets.length;
    const width = outputs.length / rows;
    let loss = 0;
    targets.forEach((target, i) => {
      const row = out.subarray(i * width, (i + 1) * width);
      softmax(outputs.subarray(i * width, (i + 1) * width), 1, row);
      loss -= Math.log(row[target] + 1e-30);
      row[target] -= 1 - SMOOTHING;
      for (let j = 0; j < width; j++) row[j] = (row[j] - SMOOTHING / width) / rows;
    });
    return loss / rows;
  },
  check(outputs, targets) {
    const width = outputs.length / targets.length;
    const guesses = targets.map((_, i) =>
      indexOfGreatest(outputs.subarray(i * width, (i + 1) * width)),
    );
    const { error } = bestTemperature(outputs, targets);
    return { error, score: scoreClasses(guesses, targets).accuracy };
  },
};

const squaredError: Loss = {
  gradient(outputs, targets, out) {
    let loss = 0;
    targets.forEach((target, i) => {
      loss += (outputs[i] - target) ** 2;
      out[i] = (2 * (outputs[i] - target)) / targets.length;
    });
    return loss / targets.length;
  },
  check(outputs, targets) {
    const { r2, rootMeanSquaredError } = scoreNumbers(outputs, targets);
    return { error: rootMeanSquaredError ** 2, score: r2 };
  },
};

/** One output is a number, and more are the scores of classes. */
export function lossFor(outputs: number): Loss {
  return outputs === 1 ? squaredError : crossEntropy;
}
