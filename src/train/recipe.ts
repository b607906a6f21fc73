import { coreEncoderOf } from '../encoders/core/config.js';
import type { EncoderConfig } from '../encoders/core/config.js';
import { LimitError, OptionError } from '../errors.js';
import { gridOver } from '../frames/adapt.js';
import { resolveAugment } from '../options/augment.js';
import type { AugmentConfig, AugmentOptions } from '../options/augment.js';
import { resolveDIV } from '../options/div.js';
import type { DIVOptions } from '../options/div.js';
import { resolveMPP } from '../options/mpp.js';
import type { MPPOptions } from '../options/mpp.js';
import { MAX_LON_LAT_EXTENT } from '../options/plane.js';
import type { Frame } from '../options/plane.js';
import { TRAIN_LIMITS } from './limits.js';
import type { NetworkKind } from './network.js';
import type { Study } from './study.js';
import { counted, rounded } from '../words.js';

/** A way to see the data, in terms that suit data of any size. */
export interface Idea {
  frame: Frame;
  align: boolean;
  /** Cells along the window's longer side. */
  steps: number;
  /** A local window's side, as a multiple of what holds most shapes. */
  span: number;
  /** What the label is taken not to depend on. */
  changes: keyof typeof CHANGES;
  network: NetworkKind;
  measures: boolean;
}

/** An idea in the data's own units, with whatever the user gave in place of its own choices. */
export interface Recipe {
  /** Null for a baseline, which has no encoding. */
  grid: EncoderConfig | null;
  network: NetworkKind;
  augment: AugmentConfig | null;
  measures: boolean;
  /** Whether the place counts among the measures. */
  place: boolean;
}

/** Shifts are in cells. */
const CHANGES = {
  none: {},
  jitter: { turn: 12, scale: 0.15, shift: 1 },
  turns: { turn: 'quarter' },
  flips: { turn: 'quarter', mirror: true },
  spin: { turn: true, mirror: true },
} satisfies Record<string, AugmentOptions>;

/** Throws if the user's options do not suit the idea. */
export function recipeOf(study: Study, idea: Idea): Recipe {
  const { given, seed } = study.settings;
  const {
    method = 'mpp',
    network = idea.network,
    augment,
    measures = idea.measures,
    ...options
  } = given;
  const { map } = study;
  const window = {
    ...windowOf(study, idea),
    ...(map && { groups: map.groups, by: map.by }),
    ...options,
  };
  const resolution = window.resolution as number;
  // With surroundings, a small scale tells a neighbour that touches from one that is only near.
  const values = map
    ? { scale: [resolution / 4, resolution] }
    : { scale: 1.5 * resolution, signed: idea.frame !== 'region' && study.hasPolygons };
  const grid =
    method === 'div' ? resolveDIV(window as DIVOptions) : resolveMPP({ ...values, ...window });
  const { size } = coreEncoderOf(grid);
  if (size > TRAIN_LIMITS.gridSize) {
    const message = `Training takes encodings of up to ${TRAIN_LIMITS.gridSize} values, got ${size}. Use a larger resolution`;
    throw new LimitError('GRID_TOO_LARGE', message);
  }
  const changes: AugmentOptions = CHANGES[idea.changes];
  const chosen = resolveAugment(
    'augment',
    augment ?? { ...changes, shift: (changes.shift ?? 0) * resolution },
  );
  const acts = chosen.turn || chosen.mirror || chosen.shift || chosen.scale;
  return {
    grid,
    network,
    augment: acts ? { ...chosen, seed: chosen.seed ?? seed } : null,
    measures,
    place: idea.frame === 'region',
  };
}

/** Plain measures alone. They include the place if the model may use it. */
export function baselineOf({ place }: Recipe): Recipe {
  return { grid: null, network: 'dense', augment: null, measures: true, place };
}

function windowOf(study: Study, { frame, align, steps, span }: Idea): MPPOptions {
  const { given, lonLat } = study.settings;
  if (frame === 'region') {
    const [x0, y0, x1, y1] = resolveMPP({
      region: given.region ?? [0, 0, 1, 1],
      lonLat,
      resolution: 1,
    }).region;
    const box = given.region ? ([x0, y0, x1 < x0 ? x1 + 360 : x1, y1] as const) : study.bounds;
    try {
      return { frame, lonLat, ...gridOver([...box], lonLat, steps) };
    } catch (error) {
      // No one projection holds a continent, but degrees themselves tell place well enough.
      if (!(error instanceof OptionError) || given.region || given.resolution || given.scale)
        throw error;
      return { frame, lonLat: false, ...gridOver(study.plainBounds, false, steps) };
    }
  }
  if (given.region) return { ...windowOf(study, { frame: 'region', steps } as Idea), frame, align };
  const fitted = steps * (given.resolution ?? 1);
  const extent =
    given.extent ??
    (frame === 'shape'
      ? fitted
      : Math.min(span * study.extent, lonLat ? MAX_LON_LAT_EXTENT : Infinity) || fitted);
  return { frame, align, lonLat, extent, resolution: extent / steps };
}

/** Such as "shape frame, aligned, MPP 17 × 17, signed, conv network, turned and mirrored". */
export function describe({ grid, network, augment, measures }: Recipe): string {
  const { frame, align, extent, resolution, lonLat, type, groups } = grid as EncoderConfig;
  const { nx, ny } = coreEncoderOf(grid as EncoderConfig);
  const length = (value: number): string => `${rounded(value, 3)}${lonLat ? ' m' : ''}`;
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
  return [
    `${frame} frame${frame === 'local' && extent ? ` of ${length(extent)}` : ''}`,
    align && 'aligned',
    `${type.toUpperCase()} ${nx} × ${ny}${frame === 'shape' ? '' : ` at ${length(resolution as number)}`}`,
    groups && `${counted(groups.length, 'group')} around`,
    `${network} network`,
    measures && 'with measures',
    changes && `with ${changes.filter(Boolean).join(' + ')}`,
  ]
    .filter(Boolean)
    .join(', ');
}
