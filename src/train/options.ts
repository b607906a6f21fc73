import type { Source } from '../tfjs/datasets/source.js';
import { OptionError, show } from '../errors.js';
import type { OnInvalid } from '../geometry/rows.js';
import { resolveAugment } from '../options/augment.js';
import { resolveBatch } from '../options/batch.js';
import type { EncodeOptions } from '../options/batch.js';
import { checkChoice, checkCount, checkFlag, checkLength } from '../options/check.js';
import {
  checkCallback,
  checkColumns,
  checkText,
  invalidOption,
  optional,
} from '../options/check.js';
import { FRAMES } from '../options/plane.js';
import { GeoMap } from '../context/map.js';
import { countCores } from '../kernels/threads/platform.js';
import type { Around } from './data/map.js';
import type { LabelledFeature } from './data/cells.js';
import type { Task } from './columns/labels.js';
import { READING_KEYS, resolveReading } from './columns/reading.js';
import type { ColumnReading, ReadingOptions } from './columns/reading.js';
import { TRAIN_LIMITS } from './limits.js';
import { NETWORKS } from './network/architecture.js';
import type { Choices } from './search/candidate.js';
import { suitsSphere } from './search/grid.js';
import { canAdapt } from './search/space.js';

/** An array, a FeatureCollection, or a stream such as `readFeatures` gives. */
export type Features<T extends LabelledFeature = LabelledFeature> = Source<T>;

export interface TrainProgress {
  phase: 'reading' | 'trials' | 'baseline' | 'training';
  /** How much of the phase is done, from 0 to 1, or NaN. */
  share: number;
  /** While reading, the rows so far. */
  rows?: number;
  /** While training, the latest accuracy or R² on the validation rows. */
  score?: number;
  /** A line worth keeping, such as the result of a trial. */
  message?: string;
}

export interface TrainOptions<T extends LabelledFeature = LabelledFeature>
  extends Choices, EncodeOptions, ReadingOptions {
  /** The column to learn, by default `label`, or a function that gives each feature's label. */
  label?: string | ((feature: T, row: number) => unknown);
  /** By default, text and a few whole values are classes, and other numbers are numbers. */
  task?: Task;
  /** Other columns that join as inputs, or `'all'` for every one that is usable. */
  features?: readonly string[] | 'all';
  /** Those of them whose numbers are codes. */
  categorical?: readonly string[];
  /** A `GeoMap`, or the features to make one of. The model then sees each shape in its surroundings. */
  around?: Around | null;
  /** The property that groups those features. By default, the type of their geometry does. */
  by?: string | null;
  /** Coordinates are degrees. By default they are if they look so. */
  lonLat?: boolean;
  /** The folds of the cross-validation on which choices are made. The model has a network for each. */
  folds?: number;
  /** A column whose rows of one value stay in one fold, such as a station or a farm. */
  group?: string;
  /** In place of folds, one share of the rows on which choices are made, or rows of their own. */
  validation?: number | Features<T>;
  /**
   * The share that is kept for the score, or rows of their own. By default it is 0.1, but under 1,000
   * rows the score comes from nested cross-validation, and the model learns from every row.
   */
  test?: number | Features<T>;
  /** `'blocks'` sets whole areas aside, which tells how the model does in another place. */
  split?: 'random' | 'blocks';
  /** The side of a block. It implies `split: 'blocks'`. */
  blockSize?: number;
  /** Multiplies the work of the trials and the training. The default, 1, takes up to a minute or two. */
  effort?: number;
  /** The most passes through the rows in the final training, in place of what `effort` gives. */
  epochs?: number;
  /** The same seed gives the same model, on any number of threads. The default is 1. */
  seed?: number;
  /** In Node, the networks that train at once. The default is one for each core, up to 8. */
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (progress: TrainProgress) => void;
  /** Takes the place of `console.warn`. */
  onWarning?: (message: string) => void;
}

export interface Settings {
  given: Choices;
  label: NonNullable<TrainOptions['label']>;
  task: Task | null;
  features: string[];
  takesAll: boolean;
  reading: ColumnReading;
  categorical: string[];
  around: Around | null;
  by: string | null;
  lonLat: boolean | null;
  folds: number | null;
  group: string | null;
  validation: number | Features | null;
  test: number | Features | null;
  split: 'random' | 'blocks' | null;
  blockSize: number | null;
  effort: number;
  epochs: number | null;
  seed: number;
  threads: number;
  onInvalid: OnInvalid;
  signal?: AbortSignal;
  onProgress: (progress: TrainProgress) => void;
  onWarning: (message: string) => void;
}

type Checker = (name: string, value: unknown) => unknown;
const oneOf =
  (choices: readonly string[]): Checker =>
  (name, value) =>
    checkChoice(name, value, choices);
/** The encoder checks these itself. */
const asGiven: Checker = (_, value) => value;

const CHOICES: Record<keyof Choices, Checker> = {
  method: oneOf(['mpp', 'div']),
  frame: oneOf(FRAMES),
  align: checkFlag,
  region: asGiven,
  extent: checkLength,
  resolution: checkLength,
  scale: asGiven,
  center: checkFlag,
  floor: asGiven,
  signed: checkFlag,
  network: oneOf(NETWORKS),
  augment: resolveAugment,
  measures: checkFlag,
  sphere: checkFlag,
  points: oneOf(['even', 'adapted']),
  neighbours: checkFlag,
  logLabel: checkFlag,
  trees: checkFlag,
};
const KEYS = [
  ...['label', 'task', 'features', 'categorical', 'lonLat', 'validation', 'test', 'split'],
  ...['blockSize', 'effort', 'epochs', 'seed', 'onInvalid', 'signal', 'onProgress', 'onWarning'],
  ...['around', 'by', 'folds', 'group', 'threads', ...READING_KEYS, ...Object.keys(CHOICES)],
];

export function resolveTraining(options: TrainOptions): Settings {
  const { onInvalid } = resolveBatch(options, KEYS);
  const { label = 'label', effort = 1, seed = 1, signal } = options;
  if (typeof label !== 'function') checkText('label', label);
  if (!(typeof effort === 'number' && effort >= 0.001 && effort <= 1000)) {
    throw invalidOption('effort', 'a number from 0.001 to 1000', effort);
  }
  if (!Number.isSafeInteger(seed)) throw invalidOption('seed', 'a whole number', seed);
  const categorical = checkColumns(options.categorical ?? [], 'categorical');
  const takesAll = options.features === 'all';
  const named = takesAll ? [] : checkColumns(options.features ?? [], 'features');
  const features = [...new Set([...named, ...categorical])];
  if (features.includes(label as string)) {
    throw new OptionError(
      'INVALID_OPTION',
      `Option features holds the label, ${show(label)}, which would be its own answer`,
    );
  }
  if (features.length > TRAIN_LIMITS.features) {
    throw invalidOption('features', `at most ${TRAIN_LIMITS.features} columns`, features);
  }
  const validation = optional(checkPart, 'validation', options.validation);
  const test = options.test === 0 ? 0 : optional(checkPart, 'test', options.test);
  if (typeof validation === 'number' && typeof test === 'number' && validation + test > 0.9) {
    throw new OptionError(
      'INVALID_OPTION',
      'The shares of validation and test leave too little to train on',
    );
  }
  const folds = optional(between(2, TRAIN_LIMITS.folds), 'folds', options.folds);
  if (folds && validation) {
    const message = 'Option folds takes the place of validation rows, so give one of the two';
    throw new OptionError('INVALID_OPTION', message);
  }
  const group = optional(checkText, 'group', options.group);
  if (group === label) {
    const message =
      'Option group is the label, so no fold could learn the labels that it is scored on';
    throw new OptionError('INVALID_OPTION', message);
  }
  const blockSize = optional(checkLength, 'blockSize', options.blockSize);
  const around = options.around ?? null;
  const map = around instanceof GeoMap ? around : null;
  const by = optional(checkText, 'by', options.by);
  if (by !== null && (!around || (map && map.by !== by))) {
    throw new OptionError(
      'INVALID_OPTION',
      'Option by groups the features given as the surroundings, so it needs those',
    );
  }
  const splits = blockSize ? ['blocks'] : ['random', 'blocks'];
  const given: Choices = Object.fromEntries(
    Object.entries(CHOICES)
      .map(([name, check]) => [name, optional(check, name, options[name as keyof Choices])])
      .filter(([, value]) => value !== null),
  );
  const lonLat = optional(checkFlag, 'lonLat', options.lonLat ?? map?.lonLat);
  checkChoices(given, lonLat, around !== null);
  const threads = optional(between(1, TRAIN_LIMITS.threads), 'threads', options.threads);
  return {
    ...{ label, features, takesAll, categorical, folds, group, validation, test, blockSize },
    ...{ effort, seed, onInvalid, signal, given },
    reading: resolveReading(options),
    threads: threads ?? Math.min(countCores(), 8),
    task: optional(oneOf(['classes', 'numbers']), 'task', options.task) as Task | null,
    ...{ around, by },
    lonLat: given.sphere || lonLat,
    split: optional(oneOf(splits), 'split', options.split ?? (blockSize && 'blocks')) as never,
    epochs: optional(checkCount, 'epochs', options.epochs),
    onProgress: checkCallback('onProgress', options.onProgress, () => {}),
    onWarning: checkCallback('onWarning', options.onWarning, (message) => console.warn(message)),
  };
}

function checkPart(name: string, value: unknown): number | Features {
  if (typeof value === 'number' ? value > 0 && value <= 0.8 : typeof value !== 'string')
    return value as number | Features;
  throw invalidOption(name, 'a share above 0 and up to 0.8, or features', value);
}

function between(least: number, most: number): (name: string, value: unknown) => number {
  return (name, value) => {
    if (Number.isInteger(value) && Number(value) >= least && Number(value) <= most)
      return value as number;
    throw invalidOption(name, `a whole number from ${least} to ${most}`, value);
  };
}

function checkChoices(given: Choices, lonLat: boolean | null, hasMap: boolean): void {
  const isFramed = hasMap || (given.frame ?? 'region') !== 'region' || given.align || given.extent;
  let problem: string | undefined;
  if (given.points === 'adapted' && (isFramed || !canAdapt(given))) {
    problem =
      'points cannot be "adapted" with a frame, surroundings, DIV, augmentation, convolutions, or a region, resolution, scale or center of your own';
  } else if (given.sphere && (isFramed || !suitsSphere(given) || lonLat === false)) {
    problem =
      'sphere is MPP of places in degrees, so it takes no frame, surroundings, DIV, signed, center, augment or planar data';
  }
  if (problem) throw new OptionError('INVALID_OPTION', `Option ${problem}`);
}
