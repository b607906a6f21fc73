// One whole run on some rows: preprocessors, the search, the folds' networks and their calibration.
// It is given only those rows' labels, so it can be repeated without others, to score it on them.
import { mean } from 'd3-array';
import { OptionError, TrainingError } from '../errors.js';
import { counted } from '../words.js';
import type { Material } from './features/preprocessor.js';
import { Preprocessor } from './features/preprocessor.js';
import { ClassHead } from './heads/classes.js';
import type { Head } from './heads/head.js';
import { NumberHead, isSkewed } from './heads/numbers.js';
import { TRAIN_LIMITS } from './limits.js';
import { headlineOf, scoreOf } from './metrics/scores.js';
import type { Architecture } from './network/architecture.js';
import type { Pool } from './network/pool.js';
import type { Settings } from './options.js';
import type { Trial } from './result.js';
import { blend } from './search/blend.js';
import { candidateOf, describe } from './search/candidate.js';
import type { Candidate } from './search/candidate.js';
import { CrossValidation, heldOutputsOf } from './search/cross-validation.js';
import type { HeldOutputs, Member } from './search/cross-validation.js';
import { GridMaker } from './search/grid.js';
import type { Allowance } from './search/schedule.js';
import { search } from './search/search.js';
import { spaceOf } from './search/space.js';
import type { Space } from './search/space.js';
import { FEW_ROWS } from './split/scheme.js';
import type { Run } from './split/scheme.js';

export interface Lesson extends Run {
  material: Material;
  /** Throws for a row that is not the run's. */
  labelOf(row: number): number;
  /** Their number, or null for numbers. */
  classes: number | null;
  /** What the run may take at an effort of 1, in the units of `search/schedule.ts`. */
  work: number;
}

export interface Learned {
  candidate: Candidate;
  members: Member[];
  /** The head that the networks were trained with, and the same once it is calibrated. */
  head: Head;
  calibrated: Head;
  held: HeldOutputs;
  trials: Trial[];
  preprocessor: Preprocessor;
  validation: CrossValidation;
}

/** The shares of a run's work for each trial, for the final networks, and for their trees. */
const [TRIAL, FINAL, TREES] = [0.04, 0.5, 0.12];
/** Trials use folds enough for this many held rows. */
const TRIAL_ROWS = 3000;
const EXPECTED_TRIALS = 7;

type LearnSettings = Pick<Settings, 'given' | 'effort' | 'epochs' | 'seed' | 'onProgress'>;

/** What the stages of a run share. */
interface Context extends Pick<Learned, 'preprocessor' | 'validation'> {
  lesson: Lesson;
  settings: LearnSettings;
  headOf(candidate: Candidate): Head;
}

/** The search's winner. It has `networks` if its trial was a whole training. */
interface Chosen extends Pick<Learned, 'candidate' | 'trials'> {
  final: Omit<Allowance, 'rows'>;
  networks?: Member[];
}

export async function learn(lesson: Lesson, settings: LearnSettings, pool: Pool): Promise<Learned> {
  const { material, rows, splits, labelOf, classes } = lesson;
  const { given, seed, onProgress } = settings;
  const preprocessor = new Preprocessor(material, rows, labelOf);
  const validation = new CrossValidation(
    material.shapes,
    labelOf,
    preprocessor,
    splits,
    pool,
    seed,
  );
  const labels = Float64Array.from(rows, labelOf);
  const headOf = headsFor(labels, classes, given.logLabel);
  const context = { lesson, settings, preprocessor, validation, headOf };
  const space = spaceOf(given, {
    site: preprocessor.site,
    isNumber: classes === null,
    neighbours: hasRoomForNeighbours(lesson, given.neighbours),
    logLabel: classes === null && isSkewed(labels),
  });

  const chosen = await choose(context, space);
  const { candidate, trials, final } = chosen;
  const head = headOf(candidate);
  const networks =
    chosen.networks ??
    (await validation.fit(candidate, head, [...splits.keys()], final, (share, score) =>
      onProgress({ phase: 'training', share, score }),
    ));
  const members = await addTrees(context, chosen, networks);
  onProgress({ phase: 'training', share: 1, score: mean(members, ({ best }) => best.score) });
  return {
    ...{ candidate, trials, members, head, preprocessor, validation },
    ...calibrate(head, members, labelOf),
  };
}

async function choose(context: Context, space: Space): Promise<Chosen> {
  const { lesson, settings, preprocessor, validation, headOf } = context;
  const { rows, splits, labelOf, classes, work } = lesson;
  const { given, effort, epochs, seed, onProgress } = settings;
  const isOfPlace = space.starts.every(({ frame }) => frame === 'region');
  // On few rows of place a whole training is quick, so the winner's trial is the model.
  const isWhole = isOfPlace && rows.length < FEW_ROWS && epochs === null;
  const wanted = isOfPlace ? Math.ceil(TRIAL_ROWS / splits[0].held.length) : 0;
  const folds = [...splits.keys()].slice(0, isWhole ? undefined : Math.max(2, wanted));
  const share = isWhole ? 1 / EXPECTED_TRIALS : FINAL;
  const final = { stage: 'final' as const, work: share * work, effort, epochs };
  const allowance = isWhole
    ? final
    : { stage: 'trial' as const, work: TRIAL * work, effort, epochs: null };

  const hasNeighbours = given.neighbours ?? space.starts.some(({ neighbours }) => neighbours);
  const tried = new Map<Candidate, { trial: Omit<Trial, 'isChosen'>; members?: Member[] }>();
  const grids = new GridMaker(preprocessor.site, given, seed);
  const shareAt = (part: number): number => Math.min(1, (tried.size + part) / EXPECTED_TRIALS);
  const candidate = await search(
    space,
    (hyperparameters) => candidateOf(hyperparameters, given, grids, seed),
    async (each) => {
      const members = await validation.fit(each, headOf(each), folds, allowance, (part) =>
        onProgress({ phase: 'trials', share: shareAt(part) }),
      );
      const { calibrated, held, truths } = calibrate(headOf(each), members, labelOf);
      // Only a candidate with neighbours meets the made-up gaps, so all are compared on the other rows.
      const isFair = (_: number, i: number): boolean =>
        !hasNeighbours || !preprocessor.fitter.isInGap(held.rows[i]);
      const errors = calibrated.errorsOf(held.outputs, truths).filter(isFair);
      const guesses = calibrated.answer(held.outputs).guesses.filter(isFair);
      const score = headlineOf(scoreOf(classes !== null, guesses, truths.filter(isFair)));
      const trial = { description: describe(each), score, error: mean(errors) as number };
      tried.set(each, { trial, ...(isWhole && { members }) });
      const message = `  ${score.toFixed(3)}  ${trial.description}`;
      onProgress({ phase: 'trials', share: shareAt(0), message });
      return { errors };
    },
  );
  onProgress({ phase: 'trials', share: 1, message: `Chose ${describe(candidate)}` });
  const trials = Array.from(tried, ([each, { trial }]) => ({
    ...trial,
    isChosen: each === candidate,
  }));
  return { candidate, trials, final, networks: tried.get(candidate)?.members };
}

/** Blends boosted trees with the networks, if that helps. */
async function addTrees(
  { lesson, settings, preprocessor, validation, headOf }: Context,
  { candidate, final }: Chosen,
  networks: Member[],
): Promise<Member[]> {
  const { given, onProgress } = settings;
  // Beside the encoding of a shape, its measures alone leave trees nothing to add.
  const hasTable =
    candidate.place || preprocessor.map !== null || lesson.material.columns.width > 0;
  const isWanted = given.trees ?? (hasTable ? undefined : false);
  if (!mayBoost(networks[0].architecture, isWanted)) return networks;
  const head = headOf(candidate);
  const boosted = await validation.boost(candidate, head, { ...final, work: TREES * lesson.work });
  const errorsOf = (each: Member[]): Float64Array => {
    const { calibrated, held, truths } = calibrate(head, each, lesson.labelOf);
    return calibrated.errorsOf(held.outputs, truths);
  };
  const members = blend(networks, boosted, errorsOf, given.trees === true);
  const { trees } = members[0];
  const message =
    trees && `Boosted trees help, and give ${Math.round(100 * trees.share)}% of the answer`;
  onProgress({ phase: 'training', share: 1, message });
  return members;
}

export function calibrate(
  head: Head,
  members: readonly Member[],
  labelOf: (row: number) => number,
): { calibrated: Head; held: HeldOutputs; truths: Float64Array } {
  const held = heldOutputsOf(members);
  const truths = Float64Array.from(held.rows, labelOf);
  return { calibrated: head.calibrate(held.outputs, truths), held, truths };
}

function mayBoost({ extras, outputs }: Architecture, isWanted?: boolean): boolean {
  const isPossible = extras > 0 && outputs <= TRAIN_LIMITS.treeClasses;
  if (isPossible || !isWanted) return isPossible && isWanted !== false;
  const message = `Option trees needs features, measures or neighbours, and at most ${TRAIN_LIMITS.treeClasses} classes`;
  throw new OptionError('INVALID_OPTION', message);
}

function headsFor(
  labels: Float64Array,
  classes: number | null,
  logLabel?: boolean,
): (candidate: Candidate) => Head {
  if (logLabel && (classes !== null || labels.some((label) => label < 0))) {
    const message = 'Option logLabel needs a label of numbers, none of which is negative';
    throw new OptionError('INVALID_OPTION', message);
  }
  const heads: Head[] = [];
  return ({ logLabel: takesLog }) =>
    (heads[Number(takesLog)] ??=
      classes === null ? NumberHead.fit(labels, takesLog) : new ClassHead(classes));
}

function hasRoomForNeighbours({ material, rows, classes }: Lesson, isWanted?: boolean): boolean {
  const { neighbourVertices, neighbourClasses } = TRAIN_LIMITS;
  const vertices = rows.reduce((sum, row) => sum + material.shapes.get(row).vertexCount, 0);
  const hasRoom = vertices <= neighbourVertices && (classes ?? 0) <= neighbourClasses;
  if (hasRoom || !isWanted) return hasRoom;
  const limits = `${counted(neighbourVertices, 'vertex', 'vertices')} and ${neighbourClasses} classes`;
  throw new TrainingError(
    'TOO_MUCH_DATA',
    `A model stores neighbours' labels for at most ${limits}`,
  );
}
