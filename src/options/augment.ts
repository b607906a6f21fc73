import { OptionError } from '../errors.js';
import { checkFlag, checkKeys, checkLength, invalidOption } from './check.js';

/** Random changes to each row, about the window's centre, that a layer makes in training only. */
export interface AugmentOptions {
  /** Up to this many degrees either way. `true` is any angle, and `'quarter'` any right angle. */
  turn?: boolean | number | 'quarter';
  /** Mirrors left to right, and top to bottom, each half of the time. */
  mirror?: boolean;
  /** Moves by up to this length along each axis. */
  shift?: number;
  /** Grows or shrinks by a factor of up to 1 plus this. */
  scale?: number;
  /** Makes the changes repeatable. */
  seed?: number | null;
}

export interface AugmentConfig extends Required<AugmentOptions> {
  turn: number | 'quarter';
}

export function resolveAugment(name: string, value: unknown): AugmentConfig {
  if (typeof value !== 'object' || Array.isArray(value)) {
    throw invalidOption(name, 'an object such as { turn: true, mirror: true }', value);
  }
  try {
    checkKeys(value, ['turn', 'mirror', 'shift', 'scale', 'seed']);
  } catch (error) {
    throw new OptionError('UNKNOWN_OPTION', `In ${name}: ${(error as Error).message}`);
  }
  const { turn = 0, mirror, shift = 0, scale = 0, seed = null } = value as AugmentOptions;
  const angle = typeof turn === 'boolean' ? 180 * Number(turn) : turn;
  if (angle !== 'quarter' && !(typeof angle === 'number' && angle >= 0 && angle <= 180)) {
    throw invalidOption(`${name}.turn`, 'true, "quarter" or degrees from 0 to 180', turn);
  }
  if (!(typeof scale === 'number' && scale >= 0 && scale <= 9)) {
    throw invalidOption(`${name}.scale`, 'a number from 0 to 9', scale);
  }
  if (seed !== null && !Number.isFinite(seed)) {
    throw invalidOption(`${name}.seed`, 'a number', seed);
  }
  return {
    turn: angle,
    mirror: checkFlag(`${name}.mirror`, mirror),
    shift: shift === 0 ? 0 : checkLength(`${name}.shift`, shift),
    scale,
    seed,
  };
}
