import { FlatGeometry, HOLE, LINE, SHELL } from '../geometry/flat.js';
import type { PathKind } from '../geometry/flat.js';
import type { Point, Region } from '../geometry/region.js';
import type { Projection } from '../grid/projection.js';
import { boxOfCap } from './boxes.js';
import { hashShape, isSameShape } from './equal.js';
import type { GeoMap } from './map.js';
import { FAN_BITS, RUN_BITS } from './store.js';

/** No two points on Earth are further apart. */
const HALF_ROUND = 20_100_000;

/** Cuts out of a map what lies near one feature at a time, in that feature's plane. */
export class Neighbours {
  /** By path of the latest cut: a number that the paths of one map feature share. */
  readonly members: number[] = [];

  private readonly own = new FlatGeometry();
  private readonly other = new FlatGeometry(Infinity);
  private readonly inDegrees = new FlatGeometry(Infinity);
  private projection: Projection | null = null;
  private hash = 0;
  /** The last member that was compared with the feature, and the result. */
  private compared = -1;
  private isEqual = false;
  /** Where to cut, from the store's origin. A box in degrees is also looked for a turn away. */
  private boxes: Region[] = [];
  private centre: Point = [0, 0];
  private offset = 0;

  constructor(readonly map: GeoMap) {}

  /** Leaves a feature's equals out of the cuts that follow. */
  leaveOut(flat: FlatGeometry): void {
    this.own.copy(flat);
    this.hash = hashShape(flat);
    this.compared = -1;
  }

  /** Sets the plane, the point in it that cuts are about, and how far from it edges must be true. */
  aim(projection: Projection | null, [x, y]: Point, radius: number): void {
    this.projection = projection;
    if (!projection) return void (this.centre = [x, y]);
    projection.bounds = [x - radius, y - radius, x + radius, y + radius];
    // The inverse is slow, and the projection's own centre is mostly as good.
    const offset = Math.hypot(x, y);
    this.offset = offset < radius / 8 ? offset : 0;
    this.centre = offset < radius / 8 ? projection.centre : projection.inverse([x, y]);
  }

  /** A radius that takes in the whole map. */
  get horizon(): number {
    if (this.projection) return 2 * HALF_ROUND;
    const [x0, y0, x1, y1] = this.map.store.bounds;
    const [x, y] = this.centre;
    return Math.hypot(Math.max(x - x0, x1 - x), Math.max(y - y0, y1 - y));
  }

  /**
   * Gives a geometry that is the same as the group, less the feature's equals, within a radius.
   * Beyond that, lines break off and rings take short cuts.
   */
  cut(group: number, radius: number, target: FlatGeometry): FlatGeometry {
    const { kinds, members, hashes } = this.map.store;
    const paths = this.search(group, radius);
    const { projection } = this;
    const cut = projection ? this.inDegrees : target;
    cut.clear();
    let shell = -1;
    for (let i = 0; i < paths.length; i++) {
      const path = paths[i];
      if (i > 0 && path === paths[i - 1]) continue;
      if (hashes[path] === this.hash && this.isOwn(members[path])) continue;
      let kind = kinds[path] as PathKind;
      if (kind === SHELL) shell = path;
      // Only a hole that strays outside its shell is found without it.
      else if (kind === HOLE && kinds.lastIndexOf(SHELL, path) !== shell) kind = LINE;
      const first = cut.pathCount;
      this.copyPath(path, kind, cut);
      for (let made = first; made < cut.pathCount; made++) this.members[made] = members[path];
    }
    return projection?.project(cut, target) ?? target;
  }

  /** In ascending order, so that holes follow their shells. */
  private search(group: number, radius: number): number[] {
    const { indexes, origin } = this.map.store;
    const tree = this.map.trees[group];
    const index = indexes[group];
    if (!tree || !index) return [];
    if (this.projection) {
      const [west, south, east, north] = boxOfCap(this.centre, radius + this.offset);
      this.boxes = [];
      for (let turn = -360; turn <= 360; turn += 360) {
        if (west + turn > tree.maxX || east + turn < tree.minX) continue;
        this.boxes.push([west + turn, south, east + turn, north]);
      }
    } else {
      const [x, y] = [this.centre[0] - origin[0], this.centre[1] - origin[1]];
      this.boxes = [[x - radius, y - radius, x + radius, y + radius]];
    }
    let found: number[] = [];
    for (const box of this.boxes) {
      const more = tree.search(box[0], box[1], box[2], box[3]);
      found = found.length ? found.concat(more) : more;
    }
    for (let i = 0; i < found.length; i++) found[i] = index.paths[found[i]];
    return sort(found);
  }

  private copyPath(path: number, kind: PathKind, target: FlatGeometry): void {
    const { xy, starts } = this.map.store;
    const last = starts[path + 1] - 1;
    for (let i = starts[path]; ;) {
      // Up to the next vertex at which a run starts.
      const stop = Math.min(last, ((i + (1 << RUN_BITS) - 1) >> RUN_BITS) << RUN_BITS);
      const out = target.reserve(stop - i + 1);
      let at = 2 * target.vertexCount;
      for (let from = 2 * i; from <= 2 * stop + 1;) out[at++] = xy[from++];
      target.vertexCount = at / 2;
      if (stop === last) break;
      const skipped = this.findFarRun(stop, last);
      if (skipped && kind === LINE) target.endPath(LINE);
      i = stop + (skipped || 1);
    }
    target.endPath(kind);
  }

  /** The edges in the longest run from a vertex that misses the boxes, or 0. */
  private findFarRun(vertex: number, last: number): number {
    const { runs } = this.map.store;
    let longest = 0;
    for (let level = 0, bits = RUN_BITS; ; level++, bits += FAN_BITS) {
      const n = 1 << bits;
      if ((vertex & (n - 1)) !== 0 || vertex + n > last) return longest;
      const run = runs[level];
      const at = 4 * (vertex >> bits);
      for (let i = 0; i < this.boxes.length; i++) {
        const box = this.boxes[i];
        if (run[at] > box[2] || run[at + 1] > box[3]) continue;
        if (run[at + 2] >= box[0] && run[at + 3] >= box[1]) return longest;
      }
      longest = n;
    }
  }

  private isOwn(member: number): boolean {
    if (member === this.compared) return this.isEqual;
    const { xy, starts, kinds, members } = this.map.store;
    const { other } = this;
    other.clear();
    for (let path = member; members[path] === member; path++) {
      for (let i = starts[path]; i < starts[path + 1]; i++) other.add(xy[2 * i], xy[2 * i + 1]);
      other.endPath(kinds[path] as PathKind);
    }
    this.compared = member;
    return (this.isEqual = isSameShape(this.own, other));
  }
}

/** For a short list, insertion is several times quicker than the built-in sort. */
function sort(list: number[]): number[] {
  if (list.length > 64) return list.sort((a, b) => a - b);
  for (let i = 1; i < list.length; i++) {
    const value = list[i];
    let at = i;
    for (; at > 0 && list[at - 1] > value; at--) list[at] = list[at - 1];
    list[at] = value;
  }
  return list;
}
