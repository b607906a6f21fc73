import { boundsOf } from '../geometry/region.js';
import type { Region } from '../geometry/region.js';

/** What is learnt about the data on its way through, for choosing a region and for warnings. */
export interface Tally {
  /** Rows with a valid geometry that is not empty. */
  shapes: number;
  /** Shapes whose box misses the region. */
  outside: number;
  /** Those of them whose box would meet it with x and y swapped. */
  swapped: number;
  /** The box around all shapes, in the input's coordinates. */
  bounds: Region;
  /** The same with longitudes from 0 to 360, which is narrower for data around the antimeridian. */
  eastward: Region;
  /** For each kept column, whether any row has it. */
  found: boolean[];
}

export function emptyTally(): Tally {
  return {
    shapes: 0,
    outside: 0,
    swapped: 0,
    bounds: boundsOf([]),
    eastward: boundsOf([]),
    found: [],
  };
}

export function addTally(total: Tally, part: Tally): void {
  total.shapes += part.shapes;
  total.outside += part.outside;
  total.swapped += part.swapped;
  widen(total.bounds, part.bounds);
  widen(total.eastward, part.eastward);
  part.found.forEach((isFound, i) => (total.found[i] ||= isFound));
}

export function widen(bounds: Region, box: Region): void {
  bounds[0] = Math.min(bounds[0], box[0]);
  bounds[1] = Math.min(bounds[1], box[1]);
  bounds[2] = Math.max(bounds[2], box[2]);
  bounds[3] = Math.max(bounds[3], box[3]);
}

export function meets(a: Region, b: Region): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}
