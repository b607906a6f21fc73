/** What a model says of some rows. */
export interface Answers {
  /** Numbers, or the indices of classes. */
  guesses: Float64Array;
  /** For classes, the probability of each guess. */
  probabilities?: Float64Array;
}

/** All that differs between classes and numbers, from the labels to the network and back. */
export interface Head {
  /** The numbers that a network gives for a row. */
  readonly outputs: number;
  /** What a network learns to give for a label. */
  targetOf(label: number): number;
  /** A head that corrects the outputs, by what they were for rows that the networks had not seen. */
  calibrate(outputs: Float32Array, labels: ArrayLike<number>): Head;
  answer(outputs: Float32Array): Answers;
  /** Each row's squared error: of the probabilities, or of the number in the labels' variances. */
  errorsOf(outputs: Float32Array, labels: ArrayLike<number>): Float64Array;
  /** The steps from the networks' mean output to the model's. */
  steps(): OutputStep[];
}

export type OutputStep =
  | { scale: number; offset: number }
  /** Holds values between 0 and this. */
  | { clip: number }
  | { activation: 'softmax' | 'sigmoid' };
