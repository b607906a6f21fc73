import type { FlatGeometry } from '../../geometry/flat.js';
import type { ShapeList } from '../../geometry/shape-list.js';
import { ShapeIndex, centreOf } from '../../context/shape-index.js';
import type { NearestOptions, NearestShapes } from '../../context/shape-index.js';

/** Each thinner index holds this many times fewer rows, down to this many. */
const [THINNING, FEWEST] = [12, 40];
/** `spreadAround` takes so many rows from the whole index, and so many from each thinner one. */
const [NEAR, FAR] = [16, 5];
export const MOST_AROUND = NEAR + 4 * FAR;

/** Training geometries under an index. They must be in random order. It knows no labels. */
export class Places {
  readonly index: ShapeIndex;
  /** x, y, z, … */
  readonly centres: Float64Array;
  /** Of ever fewer of the first rows. */
  private readonly thinner: ShapeIndex[] = [];
  private readonly around = new Int32Array(MOST_AROUND);

  constructor(
    readonly shapes: ShapeList,
    readonly lonLat: boolean,
  ) {
    this.index = new ShapeIndex(shapes, lonLat);
    this.centres = new Float64Array(3 * shapes.count);
    for (let i = 0; i < shapes.count; i++) this.centres.set(centreOf(shapes.get(i), lonLat), 3 * i);
    for (let count = shapes.count; count >= THINNING * FEWEST && this.thinner.length < 4;) {
      count = Math.floor(count / THINNING);
      this.thinner.push(new ShapeIndex({ count, get: (i) => shapes.get(i) }, lonLat));
    }
  }

  /**
   * The nearest rows, and some at each greater distance. In a gap the nearest all lie at one spot of
   * its rim, and tell nothing of the other side. The result holds until the next call.
   */
  spreadAround(flat: FlatGeometry, nearest: NearestShapes, options?: NearestOptions): Int32Array {
    const { around, thinner } = this;
    let count = Math.min(nearest.count, thinner.length > 0 ? NEAR : NEAR + 2 * FAR);
    around.set(nearest.indices.subarray(0, count));
    for (const index of thinner) {
      const found = index.nearest(flat, FAR, options);
      for (let i = 0; i < found.count; i++) {
        const row = found.indices[i];
        if (around.lastIndexOf(row, count - 1) < 0) around[count++] = row;
      }
    }
    return around.subarray(0, count);
  }
}
