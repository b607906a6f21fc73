import type { Region } from '../geometry/region.js';
import { resolveAugment } from '../options/augment.js';
import type { AugmentOptions } from '../options/augment.js';
import type { Field } from './zone.js';

/** What may still happen to samples, or to what reads them, after they are made. */
export interface Leeway {
  augment?: AugmentOptions | null;
  /** How far a reference point may move along each axis, and by what factor a scale may grow. */
  move?: number;
  growth?: number;
}

/** Everywhere that values may come to be read, when `box`, from the window's origin, is at first. */
export function fieldOf(window: Region, box: Region, reach: number, leeway: Leeway): Field {
  const { turn, shift, scale } = resolveAugment('augment', leeway.augment ?? {});
  const { move = 0, growth = 1 } = leeway;
  const [x, y] = [(window[2] - window[0]) / 2, (window[3] - window[1]) / 2];
  const half = (centre: number, low: number, high: number): number =>
    (Math.max(centre - low, high - centre) + move + shift) * (1 + scale);
  const halves = [half(x, box[0], box[2]), half(y, box[1], box[3])];
  if (turn === 'quarter') halves.fill(Math.max(...halves));
  return {
    x: window[0] + x,
    y: window[1] + y,
    halfX: halves[0],
    halfY: halves[1],
    turns: turn !== 'quarter' && turn > 0,
    reach: reach * growth * (1 + scale),
  };
}
