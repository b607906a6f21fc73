import type * as tf from '@tensorflow/tfjs';
import { openSource } from '../tfjs/datasets/source.js';
import type { Source } from '../tfjs/datasets/source.js';
import { TrainingError, show } from '../errors.js';
import { FlatGeometry } from '../geometry/flat.js';
import { RowReader } from '../geometry/rows.js';
import { resolveBatch } from '../options/batch.js';
import { checkText } from '../options/check.js';
import { MapCopies } from '../context/copies.js';
import { isSameShape } from '../context/equal.js';
import type { GeoMap } from '../context/map.js';
import { counted, some } from '../words.js';
import { toCell } from './columns/column.js';
import { resolveReading } from './columns/reading.js';
import { columnOf, columnsOf, placeOf } from './data/cells.js';
import type { LabelledFeature } from './data/cells.js';
import { Labels } from './data/labels.js';
import { scaleLabel } from './heads/numbers.js';
import { intervalOf } from './metrics/bootstrap.js';
import type { Interval } from './metrics/bootstrap.js';
import { scoreOf } from './metrics/scores.js';
import type { Score } from './metrics/scores.js';
import { cardOf } from './models/card.js';
import type { ModelCard } from './models/card.js';
import { openNeighbours } from './models/stored-neighbours.js';
import { PREDICT_KEYS, mapFor, predict, warnerOf } from './predict.js';
import type { PredictOptions } from './predict.js';
import { scoreText } from './summary.js';

export interface EvaluateOptions<T = LabelledFeature> extends Omit<
  PredictOptions,
  'probabilities'
> {
  /** The column of true labels, or a function that gives each. By default, the column that was learned. */
  label?: string | ((feature: T, row: number) => unknown);
}

export interface Evaluation {
  /** Those that had a label and a valid geometry. */
  rows: number;
  score: Score;
  /** Of the accuracy or R², with 95% confidence. */
  interval: Interval;
  /** With the option `interval`, the share of rows whose bounds held the truth. */
  coverage?: number;
  /** All of it in a few lines. */
  summary: string;
}

/** So many rows are looked up among those that the model stores. */
const LOOKED_UP = 200;

/** Scores a model that `train` made on labelled features. */
export async function evaluate<T extends LabelledFeature>(
  model: tf.LayersModel,
  features: Source<T>,
  options: EvaluateOptions<T> = {},
): Promise<Evaluation> {
  resolveBatch(options, [...PREDICT_KEYS.filter((key) => key !== 'probabilities'), 'label']);
  const card = cardOf(model);
  const { label = card.label, ...predicting } = options;
  const name = typeof label === 'function' ? card.label : checkText('label', label);
  const warn = warnerOf(options);
  const labels = new Labels({ ...card.labels, name, classes: card.classes });
  const readLabel = labels.reader(resolveReading(options));
  const indices = new Map(card.classes?.map((each, i) => [each, i]));
  const [source, around] = await hideFromMap(card, features, await mapFor(model, options));

  const [guesses, truths]: number[][] = [[], []];
  let [row, covered, stored, hasColumn] = [0, 0, 0, false];
  let [first, leftOut]: [unknown, string?] = [undefined];
  for await (const answer of predict(model, source, { ...predicting, around })) {
    const { feature, prediction, lower, upper } = answer;
    const place = (): string => placeOf(feature, row);
    const value =
      typeof label === 'function' ? (label(feature, row) ?? null) : columnOf(feature, name);
    first ??= feature;
    hasColumn ||= value !== undefined;
    const truth = readLabel(toCell(value, name, place), place);
    if (Number.isNaN(truth) || prediction === null) leftOut ??= place();
    else {
      if (truths.push(truth) <= LOOKED_UP && isStored(card, feature, truth)) stored++;
      guesses.push(indices.get(prediction) ?? (prediction as number));
      if (truth >= (lower as number) && truth <= (upper as number)) covered++;
    }
    row++;
  }

  const rows = truths.length;
  if (row > 0 && !hasColumn) {
    const names = columnsOf(first).map((each) => show(each));
    const message = `No row has the label's column, ${show(name)}. The first has ${names.join(', ') || 'none'}`;
    throw new TrainingError('MISSING_COLUMN', message);
  }
  if (rows === 0)
    throw new TrainingError('TOO_FEW_ROWS', 'No row has a label and a valid geometry');
  if (leftOut) {
    warn(
      `Leaving out ${counted(row - rows, 'row')} without a label or a valid geometry. The first is: ${leftOut}.`,
    );
  }
  if (labels.unknown.length > 0) {
    const names = some(labels.unknown.map((each) => show(each)));
    warn(
      `The model does not know ${counted(labels.unknown.length, 'class', 'classes')} (${names}). Those rows count as mistakes.`,
    );
  }
  if (2 * stored > Math.min(rows, LOOKED_UP)) {
    warn(
      'The model stores most of these rows with their labels, so the score is too high. Evaluate it on rows that it was not trained on.',
    );
  }
  const isClasses = card.classes !== null;
  const score = scoreOf(isClasses, guesses, truths);
  const interval = intervalOf({ isClasses, truths, groups: [...truths.keys()] }, guesses);
  const coverage = options.interval ? covered / rows : undefined;
  const lines = [`On ${counted(rows, 'row')}: ${scoreText(score, interval)}`];
  if (coverage !== undefined)
    lines.push(`The intervals hold ${(100 * coverage).toFixed(1)}% of the labels.`);
  return {
    rows,
    score,
    interval,
    ...(coverage !== undefined && { coverage }),
    summary: lines.join('\n'),
  };
}

/** Rows that are scored must not tell each other their labels through the map. That takes all of them at once. */
async function hideFromMap<T extends LabelledFeature>(
  { mapTells, facts, label }: ModelCard,
  features: Source<T>,
  map: GeoMap | null,
): Promise<[Source<T>, GeoMap | null]> {
  if (!map || !(mapTells ?? facts.around?.by === label)) return [features, map];
  const all: T[] = [];
  for await (const feature of openSource(features, (feature) => feature)()) all.push(feature);
  const [copies, reader] = [new MapCopies(map), new RowReader([], 'ignore')];
  return [all, map.without(all.flatMap((feature, row) => copies.of(reader.read(feature, row))))];
}

/** Whether the model's neighbours include this very row. */
function isStored(
  { neighbours, facts, intervals }: ModelCard,
  feature: unknown,
  truth: number,
): boolean {
  if (!neighbours) return false;
  const { places, targets } = openNeighbours(neighbours, facts.lonLat);
  const flat = new FlatGeometry().copy(new RowReader([], 'ignore').read(feature, 0));
  const target = intervals ? scaleLabel(intervals.scale, truth) : truth;
  const { count, indices } = places.index.nearest(flat, 10);
  return indices
    .subarray(0, count)
    .some((i) => Math.abs(targets[i] - target) < 1e-5 && isSameShape(flat, places.shapes.get(i)));
}
