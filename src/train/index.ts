// Registers the layers, so that a script that only loads a model needs no other import.
import '../index.js';

export { TrainingError } from '../errors.js';
export type { ClassName, Task } from './columns/labels.js';
export type { ReadingOptions } from './columns/reading.js';
export type { LabelledFeature } from './data/cells.js';
export { evaluate } from './evaluate.js';
export type { EvaluateOptions, Evaluation } from './evaluate.js';
export { TRAIN_LIMITS } from './limits.js';
export type { ClassScore, NumberScore, Score } from './metrics/scores.js';
export { cardOf } from './models/card.js';
export type { ModelCard } from './models/card.js';
export type { NetworkKind } from './network/architecture.js';
export type { Check } from './network/fit.js';
export type { Features, TrainOptions, TrainProgress } from './options.js';
export { inputsFor, predict } from './predict.js';
export type { PredictOptions, Prediction } from './predict.js';
export { scoreboardOf } from './report/scoreboard.js';
export type { Scoreboard } from './report/scoreboard.js';
export type {
  Choice,
  Findings,
  HeldOutRow,
  Importance,
  Scores,
  TrainResult,
  Trial,
} from './result.js';
export type { Choices } from './search/candidate.js';
export { train } from './train.js';
