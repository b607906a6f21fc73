import { randomNormal } from 'd3-random';
import { combine, dot, vectorIn, withLength } from '../../geometry/space.js';
import type { Vector } from '../../geometry/space.js';
import type { Places } from './places.js';

/** A made-up disc with no training rows. */
export interface Gap {
  holds(i: number): boolean;
  /** From the row that it was drawn around to its rim. */
  clearance: number;
}

/** The row lies anywhere in the disc. As in a real gap, its nearest neighbours are then all to one side. */
export function drawGap(places: Places, row: number, radius: number, random: () => number): Gap {
  const { centres, lonLat } = places;
  const own = vectorIn(centres, 3 * row);
  const up: Vector = lonLat ? withLength(own, 1) : [0, 0, 1];
  const normal = randomNormal.source(random)();
  const any: Vector = [normal(), normal(), normal()];
  const offset = radius * random();
  const [x, y, z] = combine(1, own, offset, withLength(combine(1, any, -dot(any, up), up), 1));
  return {
    holds: (i) =>
      (centres[3 * i] - x) ** 2 + (centres[3 * i + 1] - y) ** 2 + (centres[3 * i + 2] - z) ** 2 <
      radius ** 2,
    clearance: radius - offset,
  };
}
