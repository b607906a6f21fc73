// Registers the layers, so that a script that only loads a model needs no other import.
import '../index.js';

export { TrainingError } from '../errors.js';
export { cardOf } from './card.js';
export type { ModelCard } from './card.js';
export type { LabelledFeature } from './data/cells.js';
export type { ClassName, Task } from './data/target.js';
export type { Check } from './fit.js';
export { TRAIN_LIMITS } from './limits.js';
export type { NetworkKind } from './network.js';
export type { Choices, Features, TrainOptions, TrainProgress } from './options.js';
export { inputsFor, predict } from './predict.js';
export type { PredictOptions, Prediction } from './predict.js';
export type { Choice, Findings, Scores, TrainResult, Trial } from './result.js';
export type { ClassScore, NumberScore, Score } from './score.js';
export { train } from './train.js';
