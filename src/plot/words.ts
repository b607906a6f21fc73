import type { PlaneConfig } from '../options/plane.js';

/** Drops the noise of float64 arithmetic, and keeps every digit that a user would have typed. */
export function describeCoordinate(value: number, { lonLat, extent }: PlaneConfig): string {
  return `${Number(value.toPrecision(9))}${!lonLat ? '' : extent ? ' m' : '°'}`;
}

export function describeLength(length: number, { lonLat }: { lonLat: boolean }): string {
  const [value, unit] = !lonLat
    ? [length, '']
    : length < 1e3
      ? [length, ' m']
      : [length / 1e3, ' km'];
  return `${Number(value.toPrecision(5))}${unit}`;
}
