import type { Point, Region } from '../geometry/region.js';
import type { Projection } from '../grid/projection.js';
import { boxInDegrees, boxOfCap } from './boxes.js';
import type { GeoMap } from './map.js';
import { FAN_BITS, RUN_BITS } from './store.js';

/** Asks a map's index what comes near a place in a feature's plane. */
export class Finder {
  /** The paths that the latest search found, in no order. In degrees, one may be there twice. */
  paths = new Int32Array(256);
  count = 0;

  /** Where that search looked, from the store's origin. A box in degrees may be there thrice, a turn apart. */
  private readonly boxes = new Float64Array(12);
  private end = 0;
  private projection: Projection | null = null;
  private centre: Point = [0, 0];
  private inDegrees: Point | null = null;
  private listed: Uint32Array = new Uint32Array(0);

  constructor(private readonly map: GeoMap) {}

  aim(projection: Projection | null, centre: Point): void {
    this.projection = projection;
    this.centre = centre;
    this.inDegrees = null;
  }

  /** Finds at least the paths whose boxes meet what is both within a radius of the centre, and in a box. */
  search(group: number, radius: number, box: Region): void {
    const tree = this.map.trees[group];
    const index = this.map.store.indexes[group];
    this.count = this.end = 0;
    if (!tree || !index) return;
    if (this.projection) {
      const [west, south, east, north] = this.toDegrees(this.projection, radius, box);
      for (let turn = -360; turn <= 360; turn += 360) {
        if (west + turn > tree.maxX || east + turn < tree.minX) continue;
        this.addBox(west + turn, south, east + turn, north);
      }
    } else {
      const { origin } = this.map.store;
      this.addBox(box[0] - origin[0], box[1] - origin[1], box[2] - origin[0], box[3] - origin[1]);
    }
    const { boxes } = this;
    this.listed = index.paths;
    for (let i = 0; i < this.end; i += 4) {
      tree.search(boxes[i], boxes[i + 1], boxes[i + 2], boxes[i + 3], this.note);
    }
  }

  /** For a short list, insertion is several times quicker than the built-in sort. */
  sort(): void {
    const { paths, count } = this;
    if (count > 64) return void paths.subarray(0, count).sort();
    for (let i = 1; i < count; i++) {
      const value = paths[i];
      let at = i;
      for (; at > 0 && paths[at - 1] > value; at--) paths[at] = paths[at - 1];
      paths[at] = value;
    }
  }

  /** The edges in the longest run from a vertex that misses the latest search, or 0. */
  findFarRun(vertex: number, last: number): number {
    const { runs } = this.map.store;
    const { boxes } = this;
    let longest = 0;
    for (let level = 0, bits = RUN_BITS; ; level++, bits += FAN_BITS) {
      const n = 1 << bits;
      if ((vertex & (n - 1)) !== 0 || vertex + n > last) return longest;
      const run = runs[level];
      const at = 4 * (vertex >> bits);
      for (let i = 0; i < this.end; i += 4) {
        if (run[at] > boxes[i + 2] || run[at + 1] > boxes[i + 3]) continue;
        if (run[at + 2] >= boxes[i] && run[at + 3] >= boxes[i + 1]) return longest;
      }
      longest = n;
    }
  }

  /** It refuses each item, so that the index builds no list of its own. */
  private readonly note = (item: number): boolean => {
    if (this.count === this.paths.length) {
      const larger = new Int32Array(2 * this.count);
      larger.set(this.paths);
      this.paths = larger;
    }
    this.paths[this.count++] = this.listed[item];
    return false;
  };

  private toDegrees(projection: Projection, radius: number, box: Region): Region {
    const small = boxInDegrees(projection.centre, box);
    if (small) return small;
    // The inverse is slow, and the projection's own centre is mostly as good.
    const offset = Math.hypot(...this.centre);
    if (offset < radius / 8) return boxOfCap(projection.centre, radius + offset);
    return boxOfCap((this.inDegrees ??= projection.inverse(this.centre)), radius);
  }

  private addBox(x0: number, y0: number, x1: number, y1: number): void {
    const { boxes, end } = this;
    boxes[end] = x0;
    boxes[end + 1] = y0;
    boxes[end + 2] = x1;
    boxes[end + 3] = y1;
    this.end += 4;
  }
}
