import { wrap } from '../geometry/region.js';
import type { Point, Region } from '../geometry/region.js';
import type { Projection } from '../projection/projection.js';
import { boxOfCap, ruleWithin, squareAbout } from './boxes.js';
import type { Rule } from './boxes.js';
import type { GeoMap } from './map.js';
import { FAN_BITS, RUN_BITS } from './store.js';

/** A part of a plane: what lies both in a box and in any of some discs, each an x, a y and a radius. */
export interface Cover {
  box: Region;
  discs: Float64Array;
}

const PLANAR: Rule = { perMetreX: 1, perMetreY: 1, error: 0 };

/** Asks a map's index what comes near a place in a feature's plane. */
export class Finder {
  /** The paths that the latest search found, in no order. In degrees, one may be there twice. */
  paths = new Int32Array(256);
  count = 0;

  /** Where that search looked, from the store's origin. A box in degrees may be there thrice, a turn apart. */
  private readonly boxes = new Float64Array(12);
  private end = 0;
  /** The cover's discs there, with radii squared, or none. They are round once x is times `squeeze`. */
  private discs = new Float64Array(0);
  private discsEnd = 0;
  private squeeze = 1;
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

  /** Finds at least the paths whose boxes meet what is both within a radius of the centre, and covered. */
  search(group: number, radius: number, cover?: Cover): void {
    const { projection } = this;
    const { indexes, origin, hidden } = this.map.store;
    const tree = this.map.trees[group];
    const index = indexes[group];
    this.count = this.end = this.discsEnd = 0;
    if (!tree || !index) return;
    const box = cover?.box ?? squareAbout(this.centre, radius);
    if (!projection) {
      this.addBox(box[0] - origin[0], box[1] - origin[1], box[2] - origin[0], box[3] - origin[1]);
      if (cover) this.takeDiscs(cover.discs, -origin[0], -origin[1], PLANAR);
    } else {
      const [lon, lat] = projection.centre;
      const rule = ruleWithin(box, lat);
      const [west, south, east, north] = rule
        ? toDegrees(box, wrap(lon), lat, rule)
        : this.capAround(projection, radius);
      // If a path crosses the antimeridian, a run's box may be a turn away from the path's own.
      const crosses = tree.maxX >= 180;
      for (let turn = -360; turn <= 360; turn += 360) {
        if (west + turn > (crosses ? 360 : tree.maxX)) continue;
        if (east + turn < (crosses ? -180 : tree.minX)) continue;
        this.addBox(west + turn, south, east + turn, north);
      }
      const isPlain = this.end === 4 && this.boxes[0] === west;
      if (cover && rule && isPlain) this.takeDiscs(cover.discs, wrap(lon), lat, rule);
    }
    const { boxes } = this;
    this.listed = index.paths;
    for (let i = 0; i < this.end; i += 4) {
      tree.search(boxes[i], boxes[i + 1], boxes[i + 2], boxes[i + 3], this.note);
    }
    if (hidden) this.drop(hidden);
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
        if (run[at + 2] < boxes[i] || run[at + 3] < boxes[i + 1]) continue;
        if (this.meetsDisc(run[at], run[at + 1], run[at + 2], run[at + 3])) return longest;
      }
      longest = n;
    }
  }

  private drop(hidden: Uint8Array): void {
    const { paths, count } = this;
    this.count = 0;
    for (let i = 0; i < count; i++) if (!hidden[paths[i]]) paths[this.count++] = paths[i];
  }

  /** It refuses each item, so that the index builds no list of its own. */
  private readonly note = (
    item: number,
    x0: number,
    y0: number,
    x1: number,
    y1: number,
  ): boolean => {
    if (!this.meetsDisc(x0, y0, x1, y1)) return false;
    if (this.count === this.paths.length) {
      const larger = new Int32Array(2 * this.count);
      larger.set(this.paths);
      this.paths = larger;
    }
    this.paths[this.count++] = this.listed[item];
    return false;
  };

  /** Without discs, any box does. */
  private meetsDisc(x0: number, y0: number, x1: number, y1: number): boolean {
    const { discs, discsEnd, squeeze } = this;
    const x = (squeeze * (x0 + x1)) / 2;
    const y = (y0 + y1) / 2;
    const halfX = (squeeze * (x1 - x0)) / 2;
    const halfY = (y1 - y0) / 2;
    for (let i = 0; i < discsEnd; i += 3) {
      // Each is twice the gap along an axis, found without a branch.
      let dx = Math.abs(discs[i] - x) - halfX;
      let dy = Math.abs(discs[i + 1] - y) - halfY;
      dx += Math.abs(dx);
      dy += Math.abs(dy);
      if (dx * dx + dy * dy <= 4 * discs[i + 2]) return true;
    }
    return discsEnd === 0;
  }

  /** `x` and `y` are where the plane's origin is. */
  private takeDiscs(given: Float64Array, x: number, y: number, rule: Rule): void {
    if (this.discs.length < given.length) this.discs = new Float64Array(given.length);
    const { discs } = this;
    const { perMetreX, perMetreY, error } = rule;
    this.squeeze = perMetreY / perMetreX;
    this.discsEnd = given.length;
    for (let i = 0; i < given.length; i += 3) {
      const radius = (given[i + 2] + error) * perMetreY;
      discs[i] = x * this.squeeze + given[i] * perMetreY;
      discs[i + 1] = y + given[i + 1] * perMetreY;
      discs[i + 2] = radius * radius;
    }
  }

  private capAround(projection: Projection, radius: number): Region {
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

function toDegrees(box: Region, lon: number, lat: number, rule: Rule): Region {
  const { perMetreX, perMetreY, error } = rule;
  return [
    lon + (box[0] - error) * perMetreX,
    lat + (box[1] - error) * perMetreY,
    lon + (box[2] + error) * perMetreX,
    lat + (box[3] + error) * perMetreY,
  ];
}
