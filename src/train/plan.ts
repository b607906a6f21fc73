// Splits the user's rows, and says what is amiss with the result.
import { TrainingError, show } from '../errors.js';
import { counted, some } from '../words.js';
import type { Settings } from './options.js';
import type { Problem } from './problem.js';
import { overlapWarning } from './split/overlap.js';
import { schemeOf } from './split/scheme.js';
import type { Scheme } from './split/scheme.js';
import { LEAST_IN_CLASS } from './split/splitter.js';

export function planScheme(problem: Problem, settings: Settings): Scheme {
  const { sources, splitter, dataset } = problem;
  const { folds, given, around, onWarning } = settings;
  const [validation, test] = (['validation', 'test'] as const).map((part) => {
    const wanted = settings[part];
    return wanted === null || typeof wanted === 'number' ? wanted : sources[part];
  });
  const isSplit = !(validation instanceof Int32Array && (test === 0 || test instanceof Int32Array));
  if (isSplit) checkRareClasses(problem, onWarning);
  const isOfPlace =
    given.frame === 'region' ||
    sources.training.every((row) => dataset.shapes.get(row).vertexCount === 1);
  const isQuick = isOfPlace && !around;
  const isUnsteady = Boolean(around) && !problem.labels.plan.classes;
  const options = { folds, validation, test, isQuick, isUnsteady };
  const scheme = schemeOf(splitter, sources.training, options);

  const { rows, splits } = scheme.final;
  checkLearned(problem, scheme.folds ? rows : splits[0].training, onWarning);
  const scored = scheme.on === 'test' ? { training: rows, held: scheme.test } : splits[0];
  const name = scheme.on === 'validation' ? 'validation' : 'test';
  const overlap = around && overlapWarning(dataset.shapes, scored, name);
  if (overlap) onWarning(overlap);
  return scheme;
}

function checkRareClasses(problem: Problem, warn: Settings['onWarning']): void {
  const { sources, splitter, truths, labels } = problem;
  const rare = splitter.rareIn(sources.training).map((index) => show(labels.plan.classes?.[index]));
  if (rare.length === 0) return;
  const which = `${counted(rare.length, 'class', 'classes')} of fewer than ${LEAST_IN_CLASS} rows (${some(rare)})`;
  if (new Set(Array.from(sources.training, (row) => truths[row])).size - rare.length < 2) {
    throw new TrainingError('TOO_FEW_ROWS', `With ${which}, too few are left to score a model on`);
  }
  warn(`Too rare to split: ${which}. They stay in training, and no score speaks for them.`);
}

function checkLearned(
  { truths, labels }: Problem,
  rows: Int32Array,
  warn: Settings['onWarning'],
): void {
  const learned = new Set(Array.from(rows, (row) => truths[row]));
  const unlearned = [...(labels.plan.classes ?? []), ...labels.unknown]
    .filter((_, i) => !learned.has(i))
    .map((name) => show(name));
  if (unlearned.length > 0) {
    const which = `${counted(unlearned.length, 'class', 'classes')} (${some(unlearned)})`;
    warn(`No training row is of ${which}, which the model so cannot learn.`);
  }
  if (learned.size < 2) {
    throw new TrainingError(
      'NOTHING_TO_LEARN',
      'After the split, all training rows have one label',
    );
  }
}
