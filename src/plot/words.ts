import type { PlaneConfig } from '../options/plane.js';
import { takesDegrees } from '../options/sphere.js';

/** Drops the noise of float64 arithmetic, and keeps every digit that a user would have typed. */
export function describeCoordinate(value: number, config: PlaneConfig): string {
  return `${Number(value.toPrecision(9))}${!takesDegrees(config) ? '' : config.extent ? ' m' : '°'}`;
}

export function describeLength(length: number, config: { lonLat: boolean }): string {
  const [value, unit] = !takesDegrees(config)
    ? [length, '']
    : length < 1e3
      ? [length, ' m']
      : [length / 1e3, ' km'];
  return `${Number(value.toPrecision(5))}${unit}`;
}
