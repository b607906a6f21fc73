import { FlatGeometry, HOLE, LINE, POINTS, SHELL } from '../geometry/flat.js';
import type { PathKind } from '../geometry/flat.js';
import type { Point } from '../geometry/region.js';
import type { Projection } from '../projection/projection.js';
import { squareAbout } from './boxes.js';
import { hashShape, isSameShape } from './equal.js';
import { Finder } from './finder.js';
import type { Cover } from './finder.js';
import type { GeoMap } from './map.js';
import { RUN_BITS, readMember } from './store.js';

/** No two points on Earth are further apart. */
const HALF_ROUND = 20_100_000;
const RUN = 1 << RUN_BITS;
/** `scout` takes one vertex in this many. It divides a run. */
const SCOUT_STEP = 4;

/** Cuts out of a map what lies near one feature at a time, in that feature's plane. */
export class Neighbours {
  /** By path of the latest cut: a number that the paths of one map feature share. */
  readonly members: number[] = [];

  private readonly finder: Finder;
  private readonly own = new FlatGeometry();
  private readonly other = new FlatGeometry(Infinity);
  private readonly inDegrees = new FlatGeometry(Infinity);
  private projection: Projection | null = null;
  private centre: Point = [0, 0];
  private hash = 0;
  /** The last member that was compared with the feature, and the result. */
  private compared = -1;
  private isEqual = false;
  /** On a map that hides near copies, the feature's own. */
  private nearCopies: Set<number> | null = null;

  constructor(readonly map: GeoMap) {
    this.finder = new Finder(map);
  }

  /** Leaves a feature's equals out of the cuts that follow. */
  leaveOut(flat: FlatGeometry): void {
    this.own.copy(flat);
    this.hash = hashShape(flat);
    this.compared = -1;
    if (this.map.copies) this.nearCopies = new Set(this.map.copies.of(flat));
  }

  /** Sets the plane, the point in it that cuts are about, and how far from it edges must be true. */
  aim(projection: Projection | null, centre: Point, radius: number): void {
    this.projection = projection;
    this.centre = centre;
    this.finder.aim(projection, centre);
    if (projection) projection.bounds = squareAbout(centre, radius);
  }

  /** A radius that takes in the whole map. */
  get horizon(): number {
    if (this.projection) return 2 * HALF_ROUND;
    const [x0, y0, x1, y1] = this.map.store.bounds;
    const [x, y] = this.centre;
    return Math.hypot(Math.max(x - x0, x1 - x), Math.max(y - y0, y1 - y));
  }

  /**
   * Makes `target` the same as the group, less the feature's equals, wherever is both within a radius
   * and covered. Elsewhere, lines break off and rings take short cuts.
   */
  cut(group: number, radius: number, target: FlatGeometry, cover?: Cover): FlatGeometry {
    const { kinds, members, hashes } = this.map.store;
    const { finder, projection, nearCopies } = this;
    finder.search(group, radius, cover);
    // Holes must follow their shells.
    finder.sort();
    const { paths, count } = finder;
    const cut = projection ? this.inDegrees : target;
    cut.clear();
    let shell = -1;
    for (let i = 0; i < count; i++) {
      const path = paths[i];
      if (i > 0 && path === paths[i - 1]) continue;
      if (hashes[path] === this.hash && this.isOwn(members[path])) continue;
      if (nearCopies?.has(members[path])) continue;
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

  /** Makes `target` some of the group's vertices near the centre, as points. That is quicker than a cut. */
  scout(group: number, radius: number, target: FlatGeometry): FlatGeometry {
    const { xy, starts, members, hashes } = this.map.store;
    const { finder, projection, nearCopies } = this;
    finder.search(group, radius);
    const { paths, count } = finder;
    const points = projection ? this.inDegrees : target;
    points.clear();
    for (let k = 0; k < count; k++) {
      const path = paths[k];
      if (hashes[path] === this.hash && this.isOwn(members[path])) continue;
      if (nearCopies?.has(members[path])) continue;
      const last = starts[path + 1] - 1;
      for (let i = starts[path]; i <= last; i = (i | (SCOUT_STEP - 1)) + 1) {
        if (i + 4 * RUN < last) i += finder.findFarRun(i, last);
        points.add(xy[2 * i], xy[2 * i + 1]);
      }
    }
    points.endPath(POINTS);
    return projection?.project(points, target) ?? target;
  }

  private copyPath(path: number, kind: PathKind, target: FlatGeometry): void {
    const { xy, starts } = this.map.store;
    const last = starts[path + 1] - 1;
    for (let i = starts[path]; ;) {
      // Up to the next vertex at which a run starts, if there is room for one.
      const next = (i + RUN - 1) & -RUN;
      const stop = next + RUN > last ? last : next;
      const out = target.reserve(stop - i + 1);
      let at = 2 * target.vertexCount;
      for (let from = 2 * i; from <= 2 * stop; from += 2, at += 2) {
        out[at] = xy[from];
        out[at + 1] = xy[from + 1];
      }
      target.vertexCount = at >> 1;
      if (stop === last) break;
      const skipped = this.finder.findFarRun(stop, last);
      if (skipped && kind === LINE) target.endPath(LINE);
      i = stop + (skipped || 1);
    }
    target.endPath(kind);
  }

  private isOwn(member: number): boolean {
    if (member === this.compared) return this.isEqual;
    const other = readMember(this.map.store, member, this.other);
    this.compared = member;
    return (this.isEqual = isSameShape(this.own, other));
  }
}
