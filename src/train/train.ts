import { attempt } from './attempt.js';
import type { Attempt } from './attempt.js';
import { useTrainingBackend } from '#training-backend';
import type { LabelledFeature } from './data/cells.js';
import { assemble } from './model.js';
import { resolveTraining } from './options.js';
import type { Features, TrainOptions } from './options.js';
import { constantScoreOf, outcomeOf, scoreOf } from './outcome.js';
import { baselineOf, describe } from './recipe.js';
import type { Recipe } from './recipe.js';
import { writeReport } from './report/page.js';
import type { Findings, TrainResult } from './result.js';
import type { Score } from './score.js';
import { choose } from './search.js';
import { Study } from './study.js';
import { summarise } from './summary.js';
import { counted } from '../words.js';

/**
 * From labelled features to a model. It chooses whatever it is not told, by short trials on
 * validation rows, and scores the result on other rows, beside two baselines.
 */
export async function train<T extends LabelledFeature>(
  features: Features<T>,
  options: TrainOptions<T> = {},
): Promise<TrainResult> {
  const settings = resolveTraining(options as unknown as TrainOptions);
  await useTrainingBackend();
  const study = await Study.of(features, settings);
  const { onProgress } = settings;
  onProgress({ phase: 'reading', share: 1, message: introduce(study) });

  const { recipe, trials } = await choose(study);
  const description = describe(recipe);
  onProgress({ phase: 'trials', share: 1, message: `Chose ${description}` });
  const { training, validation, test } = study.split;
  const scored = test.length > 0 ? test : validation;
  const measures = await baselineScore(study, recipe, scored);
  const final = await attempt(study, recipe, 'final', (share, history) =>
    onProgress({ phase: 'training', share, score: history.at(-1)?.score }),
  );
  try {
    const outcome = await outcomeOf(study, final, scored);
    const findings: Findings = {
      label: study.table.label.name,
      classes: study.target.classes,
      rows: { training: training.length, validation: validation.length, test: test.length },
      split: study.settings.split,
      seed: settings.seed,
      choice: { ...choiceOf(final, recipe), description, lonLat: study.settings.lonLat },
      trials,
      history: final.fitted.history,
      scores: {
        on: test.length > 0 ? 'test' : 'validation',
        model: scoreOf(study, outcome),
        measures,
        constant: constantScoreOf(study, scored),
      },
    };
    const report = writeReport(findings, study, outcome, final);
    return { model: assemble(study, final), ...findings, summary: summarise(findings), report };
  } finally {
    // The model has its own hold on the layers.
    final.network.dispose();
  }
}

function introduce({ target, table, split, settings }: Study): string {
  const { classes } = target;
  const what = classes ? counted(classes.length, 'class', 'classes') : 'a number';
  const parts = [
    `${split.validation.length.toLocaleString('en')} for validation`,
    `${split.test.length.toLocaleString('en')} for the test`,
  ];
  const units = settings.lonLat
    ? 'Coordinates are taken as degrees, and lengths are metres'
    : 'Coordinates are taken as planar';
  return `Learning ${JSON.stringify(table.label.name)}, ${what}, from ${counted(split.training.length, 'row')}, with ${parts.join(' and ')}. ${units}`;
}

function choiceOf(
  { config }: Attempt,
  { network, augment, measures }: Recipe,
): Omit<Findings['choice'], 'description' | 'lonLat'> {
  return { grid: config as NonNullable<typeof config>, network, augment, measures };
}

async function baselineScore(
  study: Study,
  recipe: Recipe,
  rows: readonly number[],
): Promise<Score> {
  const plain = baselineOf(recipe);
  if (study.extras(true, plain.place).width === 0) return constantScoreOf(study, rows);
  const { onProgress } = study.settings;
  const baseline = await attempt(study, plain, 'baseline', (share) =>
    onProgress({ phase: 'baseline', share }),
  );
  try {
    return scoreOf(study, await outcomeOf(study, baseline, rows));
  } finally {
    baseline.network.dispose();
  }
}
