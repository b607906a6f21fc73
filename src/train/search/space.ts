// Where the search starts, and the changes that it tries. First it asks what the label depends on:
// place, shape alone, or shape and direction. Then it changes one thing at a time.
import type { Site } from '../features/site.js';
import type { Choices, Hyperparameters } from './candidate.js';
import { LEVELS, movesShapes } from './grid.js';

/** What a change must do to be kept. */
export interface Bar {
  /** It cuts the error to this share. One that simplifies may add a little. */
  share: number;
  /** Its gain is at least this many standard errors, so that few rows cannot win by luck. */
  errors?: number;
  /** And at least this much, since two candidates that are all but perfect differ by luck. */
  least?: number;
}

export interface Space {
  starts: Hyperparameters[];
  bar: Bar;
  /** Each gives the change to try from the best so far, if there is one. */
  steps: [(best: Hyperparameters) => Partial<Hyperparameters> | false, Bar][];
}

/** What the data leaves open. */
export interface Openings {
  site: Site;
  isNumber: boolean;
  /** Whether the model has room for the training rows, and whether a logarithm might suit the label. */
  neighbours: boolean;
  logLabel: boolean;
}

const START = {
  steps: 16,
  span: 1,
  levels: 0,
  network: 'dense',
  measures: true,
  neighbours: false,
  logLabel: false,
} as const;
const EVEN: Hyperparameters = {
  ...START,
  frame: 'region',
  align: false,
  changes: 'none',
  steps: 24,
};
const VIEWS: Hyperparameters[] = [
  { ...START, frame: 'shape', align: true, changes: 'flips' },
  // A mirror image may be another class, as S is of Z.
  { ...START, frame: 'shape', align: true, changes: 'turns' },
  { ...START, frame: 'shape', align: false, changes: 'jitter' },
];
const AROUND = { ...START, frame: 'local', steps: 8 } as const;
const SURROUNDED: Hyperparameters[] = [
  { ...AROUND, network: 'pooled', align: true, changes: 'flips' },
  { ...AROUND, network: 'conv', align: true, changes: 'flips' },
  { ...AROUND, network: 'conv', align: false, changes: 'none' },
];

/** Numbers of levels of adapted points. */
const [COARSE, FINE] = [2, 4];

/** A short trial of shapes is noisy. Trials of place share their folds and most of their errors. */
const [GAIN, CLEAR_GAIN, NO_LOSS] = [
  { share: 0.97, least: 0.001 },
  { share: 0.995, errors: 1 },
  { share: 1 },
];
/** Neighbours share their surroundings, so the validation rows are only a few blocks' worth of evidence. */
const GAIN_AROUND = { share: 0.9 };

export function spaceOf(given: Choices, open: Openings): Space {
  const { site } = open;
  const isOpen = ({ align }: Hyperparameters): boolean => align === (given.align ?? align);
  const logLabel: Space['steps'][0] = [() => open.logLabel && { logLabel: true }, NO_LOSS];
  if (site.facts.around) {
    // A number of an area tells of all that it holds, which a smaller window would not see.
    const mayShrink = !open.isNumber || site.kinds.some((kind) => kind !== 'polygons');
    const steps: Space['steps'] = [
      [() => mayShrink && { span: 0.4 }, GAIN_AROUND],
      [({ span }) => ({ span: span < 1 ? 0.16 : 2 }), GAIN_AROUND],
      [({ align }) => align && !given.augment && { align: false, changes: 'spin' }, GAIN_AROUND],
      [logLabel[0], GAIN_AROUND],
    ];
    // The first has the benefit of the doubt. An amount depends on where things lie, a kind on what meets.
    const [pooled, conv, upright] = SURROUNDED;
    const starts = open.isNumber ? [conv, pooled, upright] : SURROUNDED;
    return { starts: starts.filter(isOpen), bar: GAIN_AROUND, steps };
  }

  const { frame, align, extent, region, resolution, scale } = given;
  const mayAdapt = canAdapt(given);
  const levelsFor = (rows: number): number => LEVELS.filter((size) => size <= rows).length || 1;
  const rows = site.shapes.count;
  const fine = mayAdapt ? Math.min(FINE, levelsFor(rows / 4)) : 0;
  // Whoever fixes the model's inputs expects no others.
  const neighbours = given.neighbours ?? (open.neighbours && given.measures !== false);
  // Neighbours tell what is near. Fine points beside them mostly help to learn the rows by heart.
  const place = { ...EVEN, neighbours, levels: neighbours ? Math.min(COARSE, fine) : fine };
  // Lengths that the user gives are in the data's units, which the shape frame does not keep.
  const viewFrame = frame ?? (extent || resolution || scale ? 'local' : 'shape');
  const views = VIEWS.filter(isOpen).map((view) => ({ ...view, frame: viewFrame }));
  let starts = [...views, place];
  if (frame ? frame !== 'region' : align || extent) starts = views;
  else if (frame || region || given.sphere || given.points || site.extent === 0) starts = [place];

  const isPlace = (best: Hyperparameters): boolean => best.frame === 'region';
  const isShape = (best: Hyperparameters): boolean => !isPlace(best);
  const isEven = (best: Hyperparameters): boolean => isPlace(best) && best.levels === 0;
  const mayChange = !given.augment;
  const steps: Space['steps'] = [
    logLabel,
    [(best) => isPlace(best) && !given.neighbours && { neighbours: false, levels: fine }, NO_LOSS],
    [
      (best) => best.levels > 0 && { levels: best.levels < fine ? fine : levelsFor(rows / 1.5) },
      CLEAR_GAIN,
    ],
    [(best) => best.levels > 0 && !given.points && { levels: 0 }, CLEAR_GAIN],
    [(best) => isEven(best) && { steps: 48 }, GAIN],
    // A few far outliers leave most of a region empty.
    [(best) => best.steps === 48 && !mayAdapt && { steps: 96 }, GAIN],
    [(best) => isEven(best) && best.steps === EVEN.steps && { steps: 12 }, GAIN],

    [(best) => best.frame === 'shape' && !frame && { frame: 'local' }, GAIN],
    // Round and ragged shapes have no direction that is steady enough to align by.
    [({ changes }) => changes === 'flips' && mayChange && { align: false, changes: 'spin' }, GAIN],
    // The label may be the very direction or size that jitter blurs.
    [({ changes }) => changes === 'jitter' && mayChange && { changes: 'none' }, GAIN],
    [(best) => isShape(best) && { steps: 24 }, GAIN],
    // A label of shape may also cluster by place, but a model that leans on that does not travel.
    [
      (best) => isShape(best) && starts.includes(place) && { neighbours },
      { share: 0.9, errors: 3, least: 0.005 },
    ],
    [(best) => isShape(best) && !best.neighbours && { measures: false }, { share: 1.05 }],
    // Convolutions start slowly, and gain more from the long final training.
    [(best) => isShape(best) && { network: 'conv' }, { share: 1.1 }],
  ];
  return { starts, bar: GAIN, steps };
}

/** Adapted points have no rows and columns, and bring their own region and scales. */
export function canAdapt(given: Choices): boolean {
  const { method, region, resolution, scale, center, points, network = 'dense', augment } = given;
  const isEven = method === 'div' || region || resolution || scale || center || points === 'even';
  return !isEven && network === 'dense' && !movesShapes(augment);
}
