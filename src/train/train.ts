import type * as tf from '@tensorflow/tfjs';
import { openPool, useTrainingBackend } from '#training-backend';
import { show } from '../errors.js';
import { counted } from '../words.js';
import { assess, joinOutcomes } from './assess.js';
import type { Outcome } from './assess.js';
import type { LabelledFeature } from './data/cells.js';
import { importanceOf, scoresOf } from './findings.js';
import { learn } from './learn.js';
import type { Learned } from './learn.js';
import { prepareLesson } from './lesson.js';
import type { Prepared } from './lesson.js';
import { assemble } from './models/assemble.js';
import { makeCard } from './models/make-card.js';
import type { Pool } from './network/pool.js';
import { resolveTraining } from './options.js';
import type { Features, Settings, TrainOptions } from './options.js';
import { planScheme } from './plan.js';
import { readProblem } from './problem.js';
import type { Problem } from './problem.js';
import { listHeldOut } from './report/held-out.js';
import { writeReport } from './report/page.js';
import type { Choice, Findings, TrainResult } from './result.js';
import { describe } from './search/candidate.js';
import { FEW_ROWS } from './split/scheme.js';
import type { Scheme } from './split/scheme.js';
import { summarise, verdictOf } from './summary.js';

/** The work of all the runs together at an effort of 1, in about seconds of one core. */
const [WORK, WORK_ON_FEW_ROWS] = [120, 15];

/**
 * From labelled features to a model. It chooses whatever it is not told by cross-validation, and
 * scores the result on rows that had no part in that, beside four baselines.
 */
export async function train<T extends LabelledFeature>(
  features: Features<T>,
  options: TrainOptions<T> = {},
): Promise<TrainResult> {
  const settings = resolveTraining(options as unknown as TrainOptions);
  await useTrainingBackend();
  const problem = await readProblem(features, settings);
  const scheme = planScheme(problem, settings);
  const isFew = scheme.final.rows.length < FEW_ROWS;
  const work = (isFew ? WORK_ON_FEW_ROWS : WORK) / (1 + scheme.outer.length);
  const prepared = await prepareLesson(problem, { ...scheme.final, work }, settings);
  for (const message of introduce(problem, scheme, prepared)) {
    settings.onProgress({ phase: 'reading', share: 1, message });
  }

  const { signal } = settings;
  const pool = openPool(settings.threads);
  const abort = (): void => void pool.stop(signal?.reason);
  signal?.addEventListener('abort', abort);
  try {
    signal?.throwIfAborted();
    const [learned, outcome] = await runAll(problem, scheme, prepared, settings, pool);
    const findings = findingsOf(problem, scheme, prepared, learned, outcome, settings);
    const card = await makeCard(problem, prepared, learned);
    signal?.throwIfAborted();
    const result = await finish(assemble(learned, card), findings, problem, learned, outcome);
    return { ...result, heldOut: listHeldOut(problem, outcome) };
  } finally {
    signal?.removeEventListener('abort', abort);
    await pool.stop(new Error('Training has ended'));
  }
}

/** The run that gives the model, and beside it any that give its score. */
async function runAll(
  problem: Problem,
  scheme: Scheme,
  final: Prepared,
  settings: Settings,
  pool: Pool,
): Promise<[Learned, Outcome]> {
  const { effort, onProgress } = settings;
  const quiet = { ...settings, onProgress() {}, onWarning() {} };
  const outer = scheme.outer.map(async (run) => {
    const { lesson, widths } = await prepareLesson(
      problem,
      { ...run, work: final.lesson.work },
      quiet,
      final,
    );
    return assess(lesson, await learn(lesson, quiet, pool), run.scored, {
      columns: widths,
      effort,
    });
  });
  const own = async (): Promise<[Learned, Outcome[]]> => {
    const { lesson, widths: columns } = final;
    const learned = await learn(lesson, settings, pool);
    onProgress({ phase: 'baseline', share: NaN });
    if (scheme.on === 'folds') return [learned, []];
    if (scheme.on === 'test')
      return [learned, [await assess(lesson, learned, scheme.test, { columns, effort })]];
    const outcomes = [];
    for (const [fold, split] of [...new Set(lesson.splits)].entries())
      outcomes.push(await assess(lesson, learned, split.held, { fold, columns, effort }));
    return [learned, outcomes];
  };
  const [[learned, outcomes], ...others] = await Promise.all([own(), ...outer]);
  return [learned, joinOutcomes([...outcomes, ...others])];
}

function findingsOf(
  { dataset, labels, truths, splitter, split, lonLat }: Problem,
  { final, test, folds, on }: Scheme,
  { columns }: Prepared,
  { candidate, trials, members }: Learned,
  outcome: Outcome,
  { group, seed }: Settings,
): Findings {
  const { classes } = labels.plan;
  const truth = {
    isClasses: classes !== null,
    labelOf: (row: number) => truths[row],
    groupOf: (row: number) => splitter.groups.of(row),
  };
  const validation = folds ? 0 : final.splits[0].held.length;
  const { grid, network, augment, measures, neighbours, logLabel } = candidate;
  const choice = { grid, network, augment, measures, neighbours, logLabel, lonLat };
  const trees = members[0].trees?.share ?? 0;
  return {
    label: dataset.label.name,
    classes,
    columns: columns.fitted.map(({ column: { name }, encoder: { type, description } }) => ({
      name,
      type,
      description,
    })),
    rows: { training: final.rows.length - validation, validation, test: test.length },
    ...{ folds, split, group, seed, trials },
    choice: {
      ...choice,
      trees,
      description: describe(candidate) + (trees ? ', blended with boosted trees' : ''),
    } as Choice,
    history: members[0].history,
    scores: scoresOf(outcome, on, truth),
    importance: importanceOf(outcome, truth),
  };
}

async function finish(
  model: tf.LayersModel,
  findings: Findings,
  { dataset, labels, truths }: Problem,
  { members }: Learned,
  { rows, guesses, probabilities }: Outcome,
): Promise<Omit<TrainResult, 'heldOut'>> {
  try {
    const report = await writeReport(findings, {
      ...{ model, dataset, rows, guesses, probabilities },
      truths: Float64Array.from(rows, (row) => truths[row]),
      names: labels.plan.classes && [...labels.plan.classes, ...labels.unknown].map(String),
      keptEpoch: members[0].best.epoch,
    });
    const [verdict, summary] = [verdictOf(findings), summarise(findings)];
    return { model, ...findings, verdict, summary, report };
  } catch (error) {
    model.dispose();
    throw error;
  }
}

function introduce(
  { dataset, labels, lonLat }: Problem,
  { final, test, folds, on }: Scheme,
  { columns }: Prepared,
): string[] {
  const { classes } = labels.plan;
  const what = classes ? counted(classes.length, 'class', 'classes') : 'a number';
  const [{ training, held }] = final.splits;
  const rows = folds
    ? `${counted(final.rows.length, 'row')}, holding out ${folds} folds of about ${held.length.toLocaleString('en')} in turn`
    : `${counted(training.length, 'row')}, with ${held.length.toLocaleString('en')} for validation`;
  const scoring = {
    test: `, and ${test.length.toLocaleString('en')} for the test`,
    folds: ', scored by nested cross-validation',
    validation: '',
  }[on];
  const units = lonLat ? 'degrees, and lengths are metres' : 'planar';
  return [
    `Learning ${JSON.stringify(dataset.label.name)}, ${what}, from ${rows}${scoring}. Coordinates are taken as ${units}`,
    ...columns.fitted.map(
      ({ column, encoder }) => `  ${show(column.name)}: ${encoder.description}`,
    ),
  ];
}
