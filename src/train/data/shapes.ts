import { FlatGeometry } from '../../geometry/flat.js';
import type { PathKind } from '../../geometry/flat.js';
import type { ShapeList } from '../../geometry/shape-list.js';
import { Memory } from '../../context/store.js';
import { Runs } from './runs.js';

/** Shapes as plain data, which passes to a worker without being copied. */
export interface SharedShapes {
  count: number;
  chunks: Float64Array[];
  places: Int32Array;
}

/** Geometries as they were read. A run is the number of paths, each one's kind and end, then x, y, … */
export class Shapes implements ShapeList {
  count: number;
  vertexCount = 0;
  private readonly runs: Runs<Float64Array>;
  private readonly flat = new FlatGeometry();

  /** Shapes that another shared can only be read. */
  constructor(shared?: SharedShapes) {
    this.count = shared?.count ?? 0;
    this.runs = new Runs<Float64Array>(Float64Array, Memory, shared?.chunks, shared?.places);
  }

  share(): SharedShapes {
    return { count: this.count, chunks: this.runs.chunks, places: this.runs.places };
  }

  /** Some of the rows, counted from 0. */
  pick(rows: ArrayLike<number>): ShapeList {
    return { count: rows.length, get: (i) => this.get(rows[i]) };
  }

  add({ xy, kinds, ends, pathCount, vertexCount }: FlatGeometry): void {
    const run = this.runs.add(this.count++, 1 + 2 * (pathCount + vertexCount));
    run[0] = pathCount;
    for (let path = 0; path < pathCount; path++) {
      run[1 + 2 * path] = kinds[path];
      run[2 + 2 * path] = ends[path];
    }
    run.set(xy.subarray(0, 2 * vertexCount), 1 + 2 * pathCount);
    this.vertexCount += vertexCount;
  }

  /** The result holds until the next call, and may be changed. */
  get(row: number): FlatGeometry {
    const run = this.runs.get(row) as Float64Array;
    const xy = run.subarray(1 + 2 * run[0]);
    const { flat } = this;
    flat.clear();
    flat.reserve(xy.length / 2).set(xy);
    flat.vertexCount = xy.length / 2;
    flat.pathCount = run[0];
    for (let path = 0; path < flat.pathCount; path++) {
      flat.kinds[path] = run[1 + 2 * path] as PathKind;
      flat.ends[path] = run[2 + 2 * path];
    }
    return flat;
  }
}
