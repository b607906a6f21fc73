import type * as tf from '@tensorflow/tfjs';
import type { EncoderConfig } from '../encoders/core/config.js';
import type { AugmentOptions } from '../options/augment.js';
import type { ColumnType } from './columns/describe.js';
import type { ClassName } from './columns/labels.js';
import type { Interval } from './metrics/bootstrap.js';
import type { Score } from './metrics/scores.js';
import type { NetworkKind } from './network/architecture.js';
import type { Check } from './network/fit.js';

export interface Choice {
  /** All of it in words. */
  description: string;
  grid: EncoderConfig;
  network: NetworkKind;
  augment: AugmentOptions | null;
  measures: boolean;
  /** Whether the model stores the training rows' geometries and labels. */
  neighbours: boolean;
  logLabel: boolean;
  /** The share of the answer that boosted trees give, or 0. */
  trees: number;
  lonLat: boolean;
}

export interface Trial {
  description: string;
  /** Accuracy or R² on the folds' held rows. */
  score: number;
  /** What the choice is made on. Lower is better. */
  error: number;
  isChosen: boolean;
}

export type BaselineName = 'neighbours' | 'linear' | 'measures' | 'constant';

export interface Scores {
  /**
   * `'folds'` is nested cross-validation. `'validation'` is for a run with no test rows: choices
   * were made on the rows that it is scored on, so they flatter.
   */
  on: 'test' | 'folds' | 'validation';
  /** The number of rows that were scored. */
  rows: number;
  model: Score;
  /** Of the model's accuracy or R², with 95% confidence. */
  interval: Interval;
  /** The nearest training rows' labels, weighted by distance. */
  neighbours: Score;
  /** A linear model, and a network, on plain measures and the `features` columns, with no encoding. */
  linear: Score;
  measures: Score;
  /** Always the commonest class, or the mean, of the training rows. */
  constant: Score;
  /** The best of those four, and the interval of the model's lead over it. */
  rival: { name: BaselineName; lead: Interval };
}

export interface Importance {
  /** A column's name, or null for the geometry with all that follows from it. */
  column: string | null;
  /** What the accuracy or R² loses when this input is taken from another row. */
  loss: number;
}

/** What a training run found, as plain data. */
export interface Findings {
  label: string;
  /** In the order of the model's outputs, or null if it gives a number. */
  classes: ClassName[] | null;
  /** The columns that the model takes, as they were read. */
  columns: { name: string; type: ColumnType; description: string }[];
  /** With folds, every training row is held out in turn, and `validation` is 0. */
  rows: { training: number; validation: number; test: number };
  /** 0 if there was one split. */
  folds: number;
  split: 'random' | 'blocks';
  group: string | null;
  seed: number;
  choice: Choice;
  trials: Trial[];
  /** Of the first fold's network. */
  history: Check[];
  scores: Scores;
  /** From the most important input down. */
  importance: Importance[];
}

/** A row that was scored, and what was said of it by a model that had not learned from it. */
export interface HeldOutRow {
  /** The features that were given first, or the option that gave rows of its own. */
  source: 'features' | 'validation' | 'test';
  /** In that source, from 0. Rows that were left out are counted. */
  index: number;
  label: ClassName;
  prediction: ClassName;
  /** For classes, that of the class predicted. */
  probability?: number;
}

export interface TrainResult extends Findings {
  /** An ordinary tfjs model, which also holds all that `predict` needs. */
  model: tf.LayersModel;
  /** The rows that `scores` are of. */
  heldOut: HeldOutRow[];
  /** One sentence on whether the model beats its baselines. */
  verdict: string;
  /** The scores beside their baselines, and the verdict, in a few lines. */
  summary: string;
  /** A whole HTML page: the verdict, what matters, where the errors are, and the worst of them. */
  report: string;
}
