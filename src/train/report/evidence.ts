import type * as tf from '@tensorflow/tfjs';
import type { Dataset } from '../data/dataset.js';

/** What a report shows beyond the findings. Classes are given by their indices. */
export interface Evidence {
  model: tf.LayersModel;
  dataset: Dataset;
  /** The rows of the dataset that were scored, and for each its label and what was said of it. */
  rows: Int32Array;
  truths: Float64Array;
  guesses: Float64Array;
  /** For classes, the probability of each guess. */
  probabilities: Float64Array;
  /** The model's classes, and then any that only scored rows have. Null for numbers. */
  names: string[] | null;
  /** When the first fold's network had the weights that were kept. */
  keptEpoch: number;
}
