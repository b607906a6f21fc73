import { dissolve } from '../geometry/dissolve.js';
import { FlatGeometry } from '../geometry/flat.js';
import { placer } from '../grid/placer.js';
import type { Framing, Pose } from '../grid/pose.js';
import { Surrounded } from '../samples/channels.js';
import type { GeoMap } from './map.js';
import { Neighbours } from './neighbours.js';
import { thin } from './thin.js';
import { Zone } from './zone.js';
import type { Field } from './zone.js';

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
  private readonly result = new Surrounded();
  private readonly spare = new FlatGeometry(Infinity);
  /** By channel after the first: its group in the map, or -1, and its buffer. */
  private readonly groups: number[];
  private readonly buffers: FlatGeometry[];

  /** `thins` is for samples that are kept. For one encoding, the kernel drops edges more quickly. */
  constructor(
    readonly map: GeoMap,
    groups: readonly string[],
    private readonly sight: Sight,
    private readonly thins: boolean,
  ) {
    this.neighbours = new Neighbours(map);
    this.frame = placer(map.lonLat, sight.framing);
    this.zone = new Zone(sight.field, thins ? 24 : 8);
    this.groups = groups.map((name) => map.groups.indexOf(name));
    this.buffers = groups.map(() => new FlatGeometry(Infinity));
  }

  /** The result holds until the next call. An empty geometry is nowhere, and has no surroundings. */
  place(flat: FlatGeometry, whole?: FlatGeometry): FlatGeometry {
    if (flat.vertexCount === 0) return flat;
    const { neighbours, result } = this;
    neighbours.leaveOut(flat);
    const { projected, projection, pose } = this.frame(flat, whole);
    neighbours.aim(projection, pose.centre, this.zone.radius);
    pose.move(result.copy(projected));
    if (this.sight.signed) dissolve(result);
    result.groups = this.groups.map((group, i) => this.gather(group, pose, this.buffers[i]));
    return result;
  }

  /** Cuts ever more widely, until the cut holds all that what is in it leaves room for. */
  private gather(group: number, pose: Pose, buffer: FlatGeometry): FlatGeometry {
    const { neighbours, zone, thins } = this;
    const { signed, field } = this.sight;
    const widest = zone.radius + field.reach;
    // A single reference point has a field of no size.
    const first = Math.max(1.7 * zone.radius, field.reach / 16);
    for (let radius = Math.min(widest, first); ;) {
      const flat = pose.move(neighbours.cut(group, radius, thins ? this.spare : buffer));
      if (signed) dissolve(flat);
      if (radius === widest && !thins) return flat;
      const needed = zone.fit(flat, signed, thins);
      if (radius === widest || needed <= radius) return thins ? thin(flat, zone, buffer) : flat;
      radius = Math.min(widest, Math.max(needed, 1.2 * radius), 3 * radius);
    }
  }
}
