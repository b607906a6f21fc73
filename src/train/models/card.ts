import type * as tf from '@tensorflow/tfjs';
import { TrainingError, show } from '../../errors.js';
import type { Region } from '../../geometry/region.js';
import { checkVersion } from '../../options/config.js';
import type { ColumnPlan } from '../columns/encoder.js';
import type { ClassName, LabelPlan } from '../columns/labels.js';
import type { FactPlan, FactScaler } from '../features/facts.js';
import type { ShapeKind } from '../features/site.js';
import type { IntervalPlan } from '../heads/intervals.js';
import type { StoredNeighbours } from './stored-neighbours.js';
import type { StoredForest } from './stored-trees.js';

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
  /** The second input, if there is one: some facts, then the columns, then any neighbours' labels. */
  extras: { facts: FactScaler; columns: ColumnPlan[] };
  /** The box around the training data. */
  bounds: Region;
  /** The least and the greatest size of the training shapes that had one. */
  sizes: [number, number] | null;
  /** The code or the definition of the coordinate system that the command's training files declared. */
  crs: string | null;
  /** The rest came with format 3. How labels are read, beside their classes. */
  labels?: Omit<LabelPlan, 'classes'>;
  /** The kinds of geometry that training had. */
  kinds?: ShapeKind[];
  /** Whether the groups of the surroundings tell the labels. */
  mapTells?: boolean;
  neighbours?: StoredNeighbours | null;
  /** Each fold's boosted trees. Their mean outputs for the rest of the second input come last in it. */
  trees?: StoredForest[] | null;
  intervals?: IntervalPlan | null;
  /** Of all the rest but `crs`. */
  checksum?: string;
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

/** The card of a model that can be trusted to mean what it says. */
export function checkedCardOf(model: tf.LayersModel): ModelCard {
  const card = cardOf(model);
  const outputs = model.outputs[0].shape.at(-1);
  const hasChecksum = card.formatVersion >= 3 || card.checksum !== undefined;
  let problem: string | undefined;
  if (outputs !== (card.classes?.length ?? 1)) {
    problem = `it has ${outputs} outputs, but lists ${card.classes?.length ?? 'no'} classes`;
  } else if (hasChecksum && card.checksum !== checksumOf(card)) {
    problem = 'its classes, columns or other notes no longer match their checksum';
  }
  if (!problem) return card;
  const message = `The model was edited or damaged: ${problem}. Restore model.json, or train again`;
  throw new TrainingError('DAMAGED_MODEL', message);
}

/** FNV-1a. It finds accidents, and is no defence against a forger. Keys may come in any order. */
export function checksumOf(card: ModelCard): string {
  const sorted = (_: string, value: unknown): unknown =>
    Object(value) === value && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value as object).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  const text = JSON.stringify({ ...card, crs: undefined, checksum: undefined }, sorted);
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
