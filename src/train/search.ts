// Chooses the frame, the grid and the network. First it asks what the label depends on: place, shape
// alone, or shape and direction. Then it changes one thing at a time, and keeps what helps.
import { GeoEncodingError } from '../errors.js';
import { attempt } from './attempt.js';
import { describe, recipeOf } from './recipe.js';
import type { Idea, Recipe } from './recipe.js';
import type { Trial } from './result.js';
import type { Study } from './study.js';

const START = { steps: 16, span: 1, network: 'dense', measures: true } as const;
const PLACE: Idea = { ...START, frame: 'region', align: false, changes: 'none', steps: 24 };
const VIEWS: Idea[] = [
  { ...START, frame: 'shape', align: true, changes: 'flips' },
  // A mirror image may be another class, as S is of Z.
  { ...START, frame: 'shape', align: true, changes: 'turns' },
  { ...START, frame: 'shape', align: false, changes: 'jitter' },
];

const AROUND = { ...START, frame: 'local', steps: 8 } as const;
const SURROUNDED: Idea[] = [
  { ...AROUND, network: 'pooled', align: true, changes: 'flips' },
  { ...AROUND, network: 'conv', align: true, changes: 'flips' },
  { ...AROUND, network: 'conv', align: false, changes: 'none' },
];

/** A change must cut the error to this share, since a short trial is noisy. One that simplifies may add a little. */
const [GAIN, LOSS] = [0.97, 1.05];
/** Neighbours share their surroundings, so the validation rows are only a few blocks' worth of evidence. */
const GAIN_AROUND = 0.9;

/** Gives the change to try from the best idea so far, if there is one. */
type Step = (best: Idea) => Partial<Idea> | false;

const STEPS: [Step, number][] = [
  [({ frame }) => frame === 'shape' && { frame: 'local' }, GAIN],
  // Round and ragged shapes have no direction that is steady enough to align by.
  [({ changes }) => changes === 'flips' && { align: false, changes: 'spin' }, GAIN],
  // The label may be the very direction or size that jitter blurs.
  [({ changes }) => changes === 'jitter' && { changes: 'none' }, GAIN],
  [({ frame }) => ({ steps: frame === 'region' ? 48 : 24 }), GAIN],
  // A few far outliers leave most of a region empty.
  [({ steps }) => steps === 48 && { steps: 96 }, GAIN],
  [({ steps }) => steps === PLACE.steps && { steps: 12 }, GAIN],
  [() => ({ measures: false }), LOSS],
  // Convolutions start slowly, and gain more from the long final training.
  [({ frame }) => frame !== 'region' && { network: 'conv' }, 1.1],
];

const STEPS_AROUND: [Step, number][] = [
  [() => ({ span: 0.4 }), GAIN_AROUND],
  [({ span }) => ({ span: span < 1 ? 0.16 : 2 }), GAIN_AROUND],
  [({ align }) => align && { align: false, changes: 'spin' }, GAIN_AROUND],
];

export async function choose(study: Study): Promise<{ recipe: Recipe; trials: Trial[] }> {
  const { onProgress, given } = study.settings;
  const trials = new Map<string, Trial>();
  const firsts = firstIdeas(study);
  const steps = study.map ? STEPS_AROUND : STEPS;
  const expected = firsts.length + Math.min(steps.length, 5);
  const errorOf = async (recipe: Recipe): Promise<number> => {
    const key = JSON.stringify(recipe);
    if (!trials.has(key)) {
      const shareAt = (part: number): number => Math.min(1, (trials.size + part) / expected);
      const { network, fitted } = await attempt(study, recipe, 'trial', (part) =>
        onProgress({ phase: 'trials', share: shareAt(part) }),
      );
      network.dispose();
      const { score, error } = fitted.best;
      const description = describe(recipe);
      trials.set(key, { description, score, error });
      onProgress({
        phase: 'trials',
        share: shareAt(0),
        message: `  ${score.toFixed(3)}  ${description}`,
      });
    }
    return (trials.get(key) as Trial).error;
  };

  // A recipe is only tried once there is another to compare it with.
  let [best] = firsts;
  const consider = async (rival: Candidate | null, margin: number): Promise<void> => {
    if (!rival || JSON.stringify(rival.recipe) === JSON.stringify(best.recipe)) return;
    if (margin * (await errorOf(best.recipe)) > (await errorOf(rival.recipe))) best = rival;
  };
  for (const rival of firsts) await consider(rival, study.map ? GAIN_AROUND : GAIN);
  for (const [step, margin] of steps) {
    const change = step(best.idea);
    if (!change || (change.frame && given.frame) || (change.changes && given.augment)) continue;
    await consider(candidatesOf(study, [{ ...best.idea, ...change }]).found[0] ?? null, margin);
  }
  return { recipe: best.recipe, trials: [...trials.values()] };
}

interface Candidate {
  idea: Idea;
  recipe: Recipe;
}

/** The views that the user's options and the data leave open. */
function firstIdeas(study: Study): Candidate[] {
  const { frame, align, extent, region, resolution, scale } = study.settings.given;
  const isFramed = align || extent;
  // Lengths that the user gives are in the data's units, which the shape frame does not keep.
  const viewFrame = frame ?? (extent || resolution || scale ? 'local' : 'shape');
  const isOpen = (idea: Idea): boolean => idea.align === (align ?? idea.align);
  const views = VIEWS.filter(isOpen).map((idea) => ({ ...idea, frame: viewFrame }));
  let ideas = [...views, PLACE];
  if (study.map) ideas = SURROUNDED.filter(isOpen);
  else if (frame ? frame !== 'region' : isFramed) ideas = views;
  else if (frame || region || study.extent === 0) ideas = [PLACE];
  const { found, errors } = candidatesOf(study, ideas);
  if (found.length === 0) throw errors.at(-1);
  return found;
}

/** A resolution that the user gives may be far too fine for one frame, and right for another. */
function candidatesOf(study: Study, ideas: Idea[]): { found: Candidate[]; errors: Error[] } {
  const [found, errors] = [[] as Candidate[], [] as Error[]];
  for (const idea of ideas) {
    try {
      found.push({ idea, recipe: recipeOf(study, idea) });
    } catch (error) {
      if (!(error instanceof GeoEncodingError)) throw error;
      errors.push(error);
    }
  }
  return { found, errors };
}
