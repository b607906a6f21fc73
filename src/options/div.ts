import { OptionError } from '../errors.js';
import { AROUND_KEYS, resolveAround } from './around.js';
import type { AroundConfig, AroundOptions } from './around.js';
import { checkLength } from './check.js';
import { checkOptions } from './config.js';
import type { Stored } from './config.js';
import { PLANE_KEYS, resolvePlane, versionOf } from './plane.js';
import type { PlaneConfig, PlaneOptions } from './plane.js';

export interface DIVOptions extends PlaneOptions, AroundOptions {
  /** The side of a tile. */
  resolution: number;
}

export interface DIVConfig extends Stored<'div'>, PlaneConfig, AroundConfig {
  resolution: number;
}

export const DIV_KEYS = [...PLANE_KEYS, 'shareFrame', 'resolution', ...AROUND_KEYS];

export function refuseSphere(options: object): void {
  if (!Object(options).sphere) return;
  const message = 'Option sphere cannot be used with DIV, whose tiles lie in a plane. Use MPP';
  throw new OptionError('INVALID_OPTION', message);
}

export function resolveDIV(options: DIVOptions): DIVConfig {
  refuseSphere(options);
  checkOptions(options, 'div', DIV_KEYS);
  const [around, implied] = resolveAround(options);
  const plane = resolvePlane({ ...options, ...implied });
  return {
    type: 'div',
    formatVersion: versionOf(plane),
    ...plane,
    resolution: checkLength('resolution', options.resolution),
    ...around,
  };
}
