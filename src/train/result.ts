import type * as tf from '@tensorflow/tfjs';
import type { EncoderConfig } from '../encoders/core/config.js';
import type { AugmentOptions } from '../options/augment.js';
import type { ClassName } from './data/target.js';
import type { Check } from './fit.js';
import type { NetworkKind } from './network.js';
import type { Score } from './score.js';

export interface Choice {
  /** All of it in words. */
  description: string;
  grid: EncoderConfig;
  network: NetworkKind;
  augment: AugmentOptions | null;
  measures: boolean;
  lonLat: boolean;
}

export interface Trial {
  description: string;
  /** Accuracy or R² on the validation rows. */
  score: number;
  /** What the choice is made on. Lower is better. */
  error: number;
}

export interface Scores {
  /** `'validation'` only if there were no test rows. Choices were made on those, so they flatter. */
  on: 'test' | 'validation';
  model: Score;
  /** A network on plain measures and the `features` columns, with no encoding. */
  measures: Score;
  /** Always the commonest class, or the mean, of the training rows. */
  constant: Score;
}

/** What a training run found, as plain data. */
export interface Findings {
  label: string;
  /** In the order of the model's outputs, or null if it gives a number. */
  classes: ClassName[] | null;
  rows: { training: number; validation: number; test: number };
  split: 'random' | 'blocks';
  seed: number;
  choice: Choice;
  trials: Trial[];
  history: Check[];
  scores: Scores;
}

export interface TrainResult extends Findings {
  /** An ordinary tfjs model, which also holds all that `predict` needs. */
  model: tf.LayersModel;
  /** The scores beside their baselines, in a few lines. */
  summary: string;
  /** A whole HTML page: the learning curve, the confusion matrix or residuals, and the worst mistakes. */
  report: string;
}
