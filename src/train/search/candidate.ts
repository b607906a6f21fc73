import { coreEncoderOf } from '../../encoders/core/config.js';
import type { EncoderConfig } from '../../encoders/core/config.js';
import { LimitError } from '../../errors.js';
import { resolveAugment } from '../../options/augment.js';
import type { AugmentConfig, AugmentOptions } from '../../options/augment.js';
import type { Frame } from '../../options/plane.js';
import { counted, rounded } from '../../words.js';
import type { FeatureChoice } from '../features/preprocessor.js';
import { TRAIN_LIMITS } from '../limits.js';
import type { NetworkKind } from '../network/architecture.js';
import { movesShapes } from './grid.js';
import type { GridMaker, GridOptions, Window } from './grid.js';

/** What `train` chooses by trials, unless it is told. */
export interface Choices extends GridOptions {
  network?: NetworkKind;
  /** Random changes to the training shapes. `{}` is none. */
  augment?: AugmentOptions;
  /** Whether size, area, length and type join the encoding, as a second input. */
  measures?: boolean;
  /** Whether nearby training rows' labels are inputs. The model then stores those rows. */
  neighbours?: boolean;
  /** Whether boosted trees on the second input are blended with the networks. */
  trees?: boolean;
  /** Whether numbers are learned by their logarithm. Predictions are in the label's units either way. */
  logLabel?: boolean;
}

/** One point of the search, in terms that suit data of any size. */
export interface Hyperparameters extends Window {
  /** What the label is taken not to depend on. */
  changes: keyof typeof CHANGES;
  network: NetworkKind;
  measures: boolean;
  neighbours: boolean;
  logLabel: boolean;
}

/** Hyperparameters in the data's own units, with whatever the user gave in their place. */
export interface Candidate extends FeatureChoice {
  /** Null for a baseline, which has no encoding. */
  grid: EncoderConfig | null;
  network: NetworkKind | 'linear';
  augment: AugmentConfig | null;
  logLabel: boolean;
}

/** Shifts are in cells. */
const CHANGES = {
  none: {},
  jitter: { turn: 12, scale: 0.15, shift: 1 },
  turns: { turn: 'quarter' },
  flips: { turn: 'quarter', mirror: true },
  spin: { turn: true, mirror: true },
} satisfies Record<string, AugmentOptions>;

/** Throws if the user's options do not suit the hyperparameters. */
export function candidateOf(
  wanted: Hyperparameters,
  given: Choices,
  grids: GridMaker,
  seed: number,
): Candidate {
  const grid = grids.make(wanted);
  const { size } = coreEncoderOf(grid);
  if (size > TRAIN_LIMITS.gridSize) {
    const message = `Training takes encodings of up to ${TRAIN_LIMITS.gridSize} values, got ${size}. Use a larger resolution`;
    throw new LimitError('GRID_TOO_LARGE', message);
  }
  const changes: AugmentOptions = CHANGES[wanted.changes];
  const shift = (changes.shift ?? 0) * (grid.resolution ?? 0);
  const augment = resolveAugment('augment', given.augment ?? { ...changes, shift });
  return {
    grid,
    network: given.network ?? wanted.network,
    augment: movesShapes(augment) ? { ...augment, seed: augment.seed ?? seed } : null,
    measures: given.measures ?? wanted.measures,
    place: wanted.frame === 'region',
    neighbours: given.neighbours ?? wanted.neighbours,
    logLabel: given.logLabel ?? wanted.logLabel,
  };
}

/** A network on plain measures and the columns alone. They include the place if the model may use it. */
export function baselineOf({ place, logLabel }: Candidate, network: 'dense' | 'linear'): Candidate {
  return { grid: null, network, augment: null, measures: true, place, neighbours: false, logLabel };
}

export function isAdapted(grid: EncoderConfig | null): boolean {
  return grid?.type === 'mpp' && grid.referencePoints !== null;
}

/** Such as "shape frame, aligned, MPP 17 × 17, conv network, with quarter turns + mirrors". */
export function describe(candidate: Candidate): string {
  const { network, augment, measures, neighbours, logLabel } = candidate;
  const grid = candidate.grid as EncoderConfig & { frame: Frame; sphere?: true };
  const { frame, align, extent, resolution, lonLat, sphere, type, groups } = grid;
  const { nx, ny } = coreEncoderOf(grid);
  const length = (value: number): string => `${rounded(value, 3)}${lonLat || sphere ? ' m' : ''}`;
  const changes = augment && [
    augment.turn &&
      (augment.turn === 'quarter'
        ? 'quarter turns'
        : augment.turn < 180
          ? `turns to ${augment.turn}°`
          : 'any turns'),
    augment.mirror && 'mirrors',
    augment.shift && 'shifts',
    augment.scale && 'scalings',
  ];
  const points = isAdapted(grid)
    ? `at ${counted(nx, 'adapted point')}`
    : `${sphere ? counted(nx * ny, 'point') : `${nx} × ${ny}`}${frame === 'shape' ? '' : ` at ${length(resolution as number)}`}`;
  return [
    `${frame} frame${frame === 'local' && extent ? ` of ${length(extent)}` : ''}`,
    sphere && 'on the sphere',
    align && 'aligned',
    `${type.toUpperCase()} ${points}`,
    groups && `${counted(groups.length, 'group')} around`,
    `${network} network`,
    measures && 'with measures',
    neighbours && "with neighbours' labels",
    changes && `with ${changes.filter(Boolean).join(' + ')}`,
    logLabel && "of the label's logarithm",
  ]
    .filter(Boolean)
    .join(', ');
}
