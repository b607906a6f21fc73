// What coordinates show of how they were stored.
import type { FlatGeometry } from '../geometry/flat.js';

/** Whole thousands are the coarsest rounding that is looked for. */
const FEWEST_DECIMALS = -3;
/** A float64 with more digits than this has them by chance. */
const MOST_DIGITS = 1e14;
const POWERS = Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));

export interface Rounding {
  /** The fewest that write every coordinate. Infinity if they show no rounding. */
  decimals: number;
  /** Whether every coordinate is a float32, perhaps written with those decimals. */
  isFloat32: boolean;
}

export function roundingOf({ xy, vertexCount }: FlatGeometry): Rounding {
  let decimals = FEWEST_DECIMALS;
  for (let i = 0; i < 2 * vertexCount && decimals < Infinity; i++) {
    while (round(xy[i], decimals) !== xy[i] && decimals < Infinity) {
      const next = POWERS[Math.max(0, ++decimals)];
      if (!(Math.abs(xy[i]) * next < MOST_DIGITS)) decimals = Infinity;
    }
  }
  let isFloat32 = true;
  for (let i = 0; i < 2 * vertexCount && isFloat32; i++) {
    const single = Math.fround(xy[i]);
    isFloat32 = single === xy[i] || round(single, decimals) === xy[i];
  }
  return { decimals, isFloat32 };
}

/** The farthest that rounding, up or down, moves a coordinate of some size. It is less than a step. */
export function errorOf({ decimals, isFloat32 }: Rounding, size: number): number {
  const ofFloat32 = isFloat32 ? 2 ** (Math.floor(Math.log2(size)) - 23) : 0;
  const step = Math.max(10 ** -decimals, ofFloat32);
  return Math.max(0, step - 4 * Number.EPSILON * Math.max(size, step));
}

function round(value: number, decimals: number): number {
  if (decimals === Infinity) return value;
  const power = POWERS[Math.abs(decimals)];
  return decimals < 0 ? Math.round(value / power) * power : Math.round(value * power) / power;
}
