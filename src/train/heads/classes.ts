import type { Answers, Head, OutputStep } from './head.js';
import { bestTemperature, brierScores, indexOfGreatest, softmax } from './probabilities.js';

export class ClassHead implements Head {
  constructor(
    readonly outputs: number,
    readonly temperature: number = 1,
  ) {}

  targetOf(label: number): number {
    return label;
  }

  calibrate(outputs: Float32Array, labels: ArrayLike<number>): ClassHead {
    return new ClassHead(this.outputs, bestTemperature(outputs, labels).temperature);
  }

  answer(outputs: Float32Array): Answers {
    const width = this.outputs;
    const guesses = new Float64Array(outputs.length / width);
    const probabilities = guesses.map((_, i) => {
      const row = softmax(outputs.subarray(i * width, (i + 1) * width), this.temperature);
      return row[(guesses[i] = indexOfGreatest(row))];
    });
    return { guesses, probabilities };
  }

  errorsOf(outputs: Float32Array, labels: ArrayLike<number>): Float64Array {
    return brierScores(outputs, labels, this.temperature);
  }

  steps(): OutputStep[] {
    return [{ scale: 1 / this.temperature, offset: 0 }, { activation: 'softmax' }];
  }
}
