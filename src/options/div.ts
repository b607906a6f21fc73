import { checkLength } from './check.js';
import { checkOptions } from './config.js';
import type { Stored } from './config.js';
import { PLANE_KEYS, resolvePlane, versionOf } from './plane.js';
import type { PlaneConfig, PlaneOptions } from './plane.js';

export interface DIVOptions extends PlaneOptions {
  /** The side of a tile. */
  resolution: number;
}

export interface DIVConfig extends Stored<'div'>, PlaneConfig {
  resolution: number;
}

export const DIV_KEYS = [...PLANE_KEYS, 'resolution'];

export function resolveDIV(options: DIVOptions): DIVConfig {
  checkOptions(options, 'div', DIV_KEYS);
  const plane = resolvePlane(options);
  return {
    type: 'div',
    formatVersion: versionOf(plane),
    ...plane,
    resolution: checkLength('resolution', options.resolution),
  };
}
