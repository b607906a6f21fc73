// Plain numbers about a geometry, which join its encoding as a second input, and alone are a baseline.
import { MEASURE_NAMES, measureShape, toLogs } from '../../frames/measures.js';
import type { FlatGeometry } from '../../geometry/flat.js';
import { wrap } from '../../geometry/region.js';
import { contactsIn } from '../../surroundings/contacts.js';
import type { GeoMap } from '../../surroundings/map.js';

/** How facts are found. It is stored with a model. */
export interface FactPlan {
  lonLat: boolean;
  /** A length that is small beside the training shapes. */
  unit: number;
  /** The middle of the training region, from which places are counted. */
  origin: [number, number];
  /** The groups of the surroundings, for each of which there are four more facts. */
  around: { by: string | null; groups: string[] } | null;
}

/** The first facts are the x and y of the geometry's middle. Only a frame that keeps place gets them. */
export const PLACE_FACTS = 2;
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
  { lonLat, unit, origin, around }: FactPlan,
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
    return facts;
  };
}

export function standardise(value: number, mean: number, deviation: number): number {
  return deviation > 0 ? Math.max(-MAX_SCORE, Math.min(MAX_SCORE, (value - mean) / deviation)) : 0;
}
