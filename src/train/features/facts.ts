// Plain numbers about a geometry, which join its encoding as a second input, and alone are a baseline.
import { deviation, mean } from 'd3-array';
import { MEASURE_NAMES, measureShape, toLogs } from '../../projection/measures.js';
import type { FlatGeometry } from '../../geometry/flat.js';
import { wrap } from '../../geometry/region.js';
import { contactsIn } from '../../context/contacts.js';
import { centreOf } from '../../context/shape-index.js';
import type { GeoMap } from '../../context/map.js';

/** How facts are found. It is stored with a model. */
export interface FactPlan {
  lonLat: boolean;
  /** A length that is small beside the training shapes. */
  unit: number;
  /** The middle of the training region, from which places are counted. */
  origin: [number, number];
  /** The groups of the surroundings, for each of which there are four more facts. */
  around: { by: string | null; groups: string[] } | null;
  /** Lines and polygons that have no surroundings get the four sides of their box too. */
  box?: true;
  /** The data fits no plane, so three last facts give the place on the globe. */
  sphere?: true;
}

/** The first facts are the x and y of the geometry's middle. Only a frame that keeps place gets them. */
const PLACE_FACTS = 2;
/** Where the logarithm of the size stands. */
export const SIZE_FACT = PLACE_FACTS + MEASURE_NAMES.indexOf('size');

/** An input is held to this many deviations from its mean, so that one outlier cannot swamp the rest. */
const MAX_SCORE = 8;

/** A group further away than this many units, or absent, counts as being this far. */
const HORIZON = 1e5;

/**
 * Place, then the measures, then the distance to each group and how many of it are touched, and then
 * how much of each is inside. Models store a fact's place in this list, so a new one goes last.
 */
export function factFinder(
  { lonLat, unit, origin, around, box, sphere }: FactPlan,
  map: GeoMap | null,
): (flat: FlatGeometry) => number[] {
  const contactsOf = map && around && contactsIn(map, around.groups);
  return (flat) => {
    const [x0, y0, x1, y1] = flat.bounds();
    const isAcross = lonLat && x1 - x0 > 180;
    const x = (x0 + x1) / 2 + (isAcross ? 180 : 0) - origin[0];
    const facts = [
      lonLat ? wrap(x) : x,
      (y0 + y1) / 2 - origin[1],
      ...toLogs(measureShape(flat, lonLat), unit),
    ];
    const { distances = [], touches = [], lengths = [], covers = [] } = contactsOf?.(flat) ?? {};
    distances.forEach((distance, i) =>
      facts.push(Math.log1p(Math.min(distance / unit, HORIZON)), Math.log1p(touches[i])),
    );
    // No logarithms here: what is counted in a tile tends to grow in step with these.
    lengths.forEach((length, i) => facts.push(length / unit, covers[i]));
    if (box) {
      const half = isAcross ? 0 : (x1 - x0) / 2;
      facts.push(facts[0] - half, y0 - origin[1], facts[0] + half, y1 - origin[1]);
    }
    if (sphere) facts.push(...centreOf(flat, true));
    return facts;
  };
}

/** The facts that a model takes, each with what standardises it. */
export type FactScaler = { index: number; mean: number; deviation: number }[];

/** Takes the facts of some training rows. */
export function fitFactScaler(
  { box, sphere }: FactPlan,
  rows: readonly ArrayLike<number>[],
  takesPlace: boolean,
): FactScaler {
  const count = rows[0].length;
  const firstOfPlace = count - (box ? 4 : 0) - (sphere ? 3 : 0);
  const isWanted = (index: number): boolean =>
    index < PLACE_FACTS ? takesPlace && !sphere : takesPlace || index < firstOfPlace;
  return (
    Array.from({ length: count }, (_, index) => ({
      index,
      mean: mean(rows, (facts) => facts[index]) as number,
      deviation: deviation(rows, (facts) => facts[index]) as number,
    }))
      // What varies by rounding alone would be blown up to noise.
      .filter(({ index, deviation }) => isWanted(index) && deviation > 1e-7)
  );
}

export function scaleFacts(
  scaler: FactScaler,
  facts: ArrayLike<number>,
  out: Float32Array,
  at: number,
): void {
  for (const { index, mean, deviation } of scaler) {
    out[at++] = Math.max(-MAX_SCORE, Math.min(MAX_SCORE, (facts[index] - mean) / deviation));
  }
}
