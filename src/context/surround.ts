import { dissolve } from '../geometry/dissolve.js';
import type { Dissolving } from '../geometry/dissolve.js';
import { FlatGeometry } from '../geometry/flat.js';
import { placer } from '../projection/placer.js';
import { roundingIn } from '../projection/pose.js';
import type { Framing, Pose } from '../projection/pose.js';
import { Surrounded } from '../samples/channels.js';
import type { GeoMap } from './map.js';
import { Neighbours } from './neighbours.js';
import { thin } from './thin.js';
import { Zone } from './zone.js';
import type { Field } from './zone.js';

/** A cut up to this many times as wide as the last look costs less than looking again. */
const WORTH_CUTTING = 4.5;

/** What an encoder sees of the plane. */
export interface Sight {
  framing: Framing;
  field: Field;
  signed: boolean;
}

/** Takes each feature to its window, and the map's groups along with it. */
export class Surroundings {
  private readonly neighbours: Neighbours;
  private readonly frame: ReturnType<typeof placer>;
  private readonly zone: Zone;
  private readonly rough: Zone;
  private readonly firstRadius: number;
  private readonly dissolving: Dissolving;
  private readonly result = new Surrounded();
  private readonly spare = new FlatGeometry(Infinity);
  /** By channel after the first: its group in the map, or -1. */
  private readonly groups: number[];

  /** `thins` is for samples that are kept. For one encoding, the kernel drops edges more quickly. */
  constructor(
    readonly map: GeoMap,
    groups: readonly string[],
    private readonly sight: Sight,
    private readonly thins: boolean,
  ) {
    this.neighbours = new Neighbours(map);
    this.frame = placer(map.lonLat, sight.framing);
    const { field, framing } = sight;
    this.zone = new Zone(field, thins ? 24 : 8);
    // It must hold all of the finer zone's rim.
    this.rough = new Zone({ ...field, halfX: 1.01 * field.halfX, halfY: 1.01 * field.halfY }, 8);
    // A single reference point has a field of no size.
    this.firstRadius = Math.max(0.9 * this.zone.radius, field.reach / 16);
    this.dissolving = { slack: roundingIn(framing.window) };
    this.groups = groups.map((name) => map.groups.indexOf(name));
    this.result.groups = groups.map(() => new FlatGeometry(Infinity));
  }

  /** The result holds until the next call. An empty geometry is nowhere, and has no surroundings. */
  place(flat: FlatGeometry, whole?: FlatGeometry): FlatGeometry {
    if (flat.vertexCount === 0) return flat;
    const { neighbours, result } = this;
    const { signed } = this.sight;
    neighbours.leaveOut(flat);
    const { projected, projection, pose } = this.frame(flat, whole);
    neighbours.aim(projection, pose.centre, this.zone.radius);
    pose.move(result.copy(projected));
    if (signed) dissolve(result, this.dissolving);
    this.groups.forEach((group, i) => {
      const target = this.thins ? this.spare : result.groups[i];
      if (signed) this.cutSigned(group, pose, target);
      else this.cut(group, pose, target);
      if (!this.thins) return;
      this.zone.fit(target, signed);
      thin(target, this.zone, result.groups[i]);
    });
    return result;
  }

  /** Finds a few of the group's points, which bound how far the nearest edges can be, and cuts that far. */
  private cut(group: number, pose: Pose, target: FlatGeometry): void {
    const { neighbours, rough } = this;
    const { reach } = this.sight.field;
    let needed = rough.radius;
    for (let radius = this.firstRadius; reach > 0; radius *= 3) {
      needed = rough.fitPoints(pose.move(neighbours.scout(group, radius, target)));
      if (needed <= WORTH_CUTTING * radius) break;
    }
    pose.move(neighbours.cut(group, needed, target, rough.coverBefore(pose)));
  }

  /** Depth is measured to a union's boundary, on which a vertex need not lie. So whole cuts are tried. */
  private cutSigned(group: number, pose: Pose, target: FlatGeometry): void {
    const { neighbours, zone } = this;
    const widest = zone.radius + this.sight.field.reach;
    for (let radius = Math.min(widest, 2 * this.firstRadius); ;) {
      dissolve(pose.move(neighbours.cut(group, radius, target)), this.dissolving);
      const needed = radius === widest ? 0 : zone.fit(target, true);
      if (needed <= radius) return;
      radius = Math.min(widest, Math.max(needed, 1.2 * radius), 3 * radius);
    }
  }
}
