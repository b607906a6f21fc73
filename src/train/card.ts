import type * as tf from '@tensorflow/tfjs';
import { TrainingError, show } from '../errors.js';
import type { Region } from '../geometry/region.js';
import { checkVersion } from '../options/config.js';
import type { ClassName } from './data/target.js';
import type { ExtrasPlan } from './inputs/extras.js';
import type { FactPlan } from './inputs/facts.js';

/** The key in a model's `userDefinedMetadata`, where tfjs leaves text as it is, unlike in a layer's config. */
export const CARD_KEY = 'geoEncodings';
export const ENCODING_LAYER = 'encoding';

/** All that `predict` needs beside the layers. */
export interface ModelCard {
  formatVersion: number;
  /** The column that was learned. */
  label: string;
  /** In the order of the model's outputs, or null if it gives a number. */
  classes: ClassName[] | null;
  /** To be added to that number. It is 0 unless the labels are too far from 0 for a float32. */
  offset: number;
  facts: FactPlan;
  /** The second input, which a model without facts and columns does not have. */
  extras: ExtrasPlan;
  /** The box around the training data. */
  bounds: Region;
  /** The least and the greatest size of the training shapes that had one. */
  sizes: [number, number] | null;
  /** The code or the definition of the coordinate system that the command's training files declared. */
  crs: string | null;
}

export function cardOf(model: tf.LayersModel): ModelCard {
  if (typeof Object(model).getUserDefinedMetadata !== 'function') {
    const message = `Expected a tfjs model, such as the "model" of train's result, got ${show(model)}`;
    throw new TrainingError('NOT_TRAINED', message);
  }
  const card: ModelCard | undefined = Object(model.getUserDefinedMetadata())[CARD_KEY];
  if (!card) {
    const message = 'The model was not made by train, so it does not say what its outputs mean';
    throw new TrainingError('NOT_TRAINED', message);
  }
  checkVersion(card.formatVersion);
  return card;
}
