import type { Source } from '../datasets/source.js';
import { OptionError, show } from '../errors.js';
import type { OnInvalid } from '../geometry/rows.js';
import { resolveAugment } from '../options/augment.js';
import type { AugmentOptions } from '../options/augment.js';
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
import type { Frame } from '../options/plane.js';
import { GeoMap } from '../surroundings/map.js';
import type { Around } from './data/map.js';
import type { LabelledFeature } from './data/cells.js';
import type { Task } from './data/target.js';
import { TRAIN_LIMITS } from './limits.js';
import { NETWORKS } from './network.js';
import type { NetworkKind } from './network.js';

/** An array, a FeatureCollection, or a stream such as `readFeatures` gives. */
export type Features<T extends LabelledFeature = LabelledFeature> = Source<T>;

/** What `train` chooses by trials, unless it is told. The grid's options are those of the encoders. */
export interface Choices {
  method?: 'mpp' | 'div';
  frame?: Frame;
  align?: boolean;
  region?: readonly number[];
  extent?: number;
  resolution?: number;
  scale?: number | readonly number[];
  center?: boolean;
  floor?: number;
  signed?: boolean;
  network?: NetworkKind;
  /** Random changes to the training shapes. `{}` is none. */
  augment?: AugmentOptions;
  /** Whether size, area, length and type join the encoding, as a second input. */
  measures?: boolean;
}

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
  extends Choices, EncodeOptions {
  /** The column to learn, by default `label`, or a function that gives each feature's label. */
  label?: string | ((feature: T, row: number) => unknown);
  /** By default, text and a few whole values are classes, and other numbers are numbers. */
  task?: Task;
  /** Other columns that join as inputs. */
  features?: readonly string[];
  /** Those of them whose numbers are codes. */
  categorical?: readonly string[];
  /** A `GeoMap`, or the features to make one of. The model then sees each shape in its surroundings. */
  around?: Around | null;
  /** The property that groups those features. By default, the type of their geometry does. */
  by?: string | null;
  /** Coordinates are degrees. By default they are if they look so. */
  lonLat?: boolean;
  /** The share of the rows on which choices are made, 0.15 by default, or rows of their own. */
  validation?: number | Features<T>;
  /** The share that is kept for the score, 0.1 by default, or rows of their own. */
  test?: number | Features<T>;
  /** `'blocks'` sets whole areas aside, which tells how the model does in another place. */
  split?: 'random' | 'blocks';
  /** The side of a block. It implies `split: 'blocks'`. */
  blockSize?: number;
  /** Multiplies the work of the trials and the training. The default, 1, takes a minute or two. */
  effort?: number;
  /** The most passes through the rows in the final training, in place of what `effort` gives. */
  epochs?: number;
  /** The same seed gives the same model, on the same backend. The default is 1. */
  seed?: number;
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
  categorical: string[];
  around: Around | null;
  by: string | null;
  lonLat: boolean | null;
  validation: number | Features;
  test: number | Features;
  split: 'random' | 'blocks';
  blockSize: number | null;
  effort: number;
  epochs: number | null;
  seed: number;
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
};
const KEYS = [
  ...['label', 'task', 'features', 'categorical', 'lonLat', 'validation', 'test', 'split'],
  ...['blockSize', 'effort', 'epochs', 'seed', 'onInvalid', 'signal', 'onProgress', 'onWarning'],
  ...['around', 'by', ...Object.keys(CHOICES)],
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
  const features = [
    ...new Set([...checkColumns(options.features ?? [], 'features'), ...categorical]),
  ];
  if (features.includes(label as string)) {
    throw new OptionError(
      'INVALID_OPTION',
      `Option features holds the label, ${show(label)}, which would be its own answer`,
    );
  }
  if (features.length > TRAIN_LIMITS.features) {
    throw invalidOption('features', `at most ${TRAIN_LIMITS.features} columns`, features);
  }
  const validation = checkPart('validation', options.validation ?? 0.15);
  const test = options.test === 0 ? 0 : checkPart('test', options.test ?? 0.1);
  if (typeof validation === 'number' && typeof test === 'number' && validation + test > 0.9) {
    throw new OptionError(
      'INVALID_OPTION',
      'The shares of validation and test leave too little to train on',
    );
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
  // Neighbours share their surroundings, so with a random split a model could learn the places by heart.
  const splits = blockSize
    ? (['blocks'] as const)
    : around
      ? (['blocks', 'random'] as const)
      : (['random', 'blocks'] as const);
  const given = Object.entries(CHOICES)
    .map(([name, check]) => [name, optional(check, name, options[name as keyof Choices])])
    .filter(([, value]) => value !== null);
  return {
    ...{
      label,
      features,
      categorical,
      validation,
      test,
      blockSize,
      effort,
      seed,
      onInvalid,
      signal,
    },
    given: Object.fromEntries(given),
    task: optional(oneOf(['classes', 'numbers']), 'task', options.task) as Task | null,
    ...{ around, by },
    lonLat: optional(checkFlag, 'lonLat', options.lonLat ?? map?.lonLat),
    split: checkChoice('split', options.split, splits),
    epochs: optional(checkCount, 'epochs', options.epochs),
    onProgress: checkCallback('onProgress', options.onProgress, () => {}),
    onWarning: checkCallback('onWarning', options.onWarning, (message) => console.warn(message)),
  };
}

function checkPart(name: string, value: number | Features): number | Features {
  if (typeof value === 'number' ? value > 0 && value <= 0.8 : typeof value !== 'string')
    return value;
  throw invalidOption(name, 'a share above 0 and up to 0.8, or features', value);
}
