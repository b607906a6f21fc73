// How a map lies in memory: a few flat arrays, which threads can share.
import type { FlatGeometry, PathKind } from '../geometry/flat.js';
import type { Region } from '../geometry/region.js';

/** The edges in the shortest run, and how many runs make one of the next level, as powers of 2. */
export const [RUN_BITS, FAN_BITS] = [3, 2];

/** A page has shared memory only if it is isolated. */
export const Memory = globalThis.SharedArrayBuffer ?? ArrayBuffer;

/** A map as plain data. It passes through `postMessage`, and its arrays are not copied if shared. */
export interface SharedMap {
  by: string | null;
  lonLat: boolean;
  groups: string[];
  size: number;
  ungrouped: number;
  /** @internal */
  store: Store;
}

/** A path is a point, a line or a ring, and a member is a feature's paths, which are consecutive. */
export interface Store {
  xy: Float64Array;
  /** By path, with one more at the end: its first vertex. */
  starts: Uint32Array;
  /** By path: its `PathKind`. */
  kinds: Uint8Array;
  /** By path: the first path of its member, and the member's `hashShape`. */
  members: Uint32Array;
  hashes: Int32Array;
  /** Boxes are float32, rounded outwards, and count from here. */
  origin: [x: number, y: number];
  /**
   * By level, the boxes of runs of edges. With n edges to a run, run i goes from vertex i·n to vertex
   * (i + 1)·n of `xy`. It has a box only if both are in one path.
   */
  runs: Float32Array[];
  /** By group: its paths in ascending order, and a Flatbush of their boxes. Null if it has none. */
  indexes: ({ paths: Uint32Array; tree: ArrayBufferLike } | null)[];
  /** Around every path. */
  bounds: Region;
  /** In a view of a map, by path: 1 if nothing is to see it. */
  hidden?: Uint8Array;
}

/** Makes `target` the member that starts at a path. */
export function readMember(store: Store, member: number, target: FlatGeometry): FlatGeometry {
  const { xy, starts, kinds, members } = store;
  target.clear();
  for (let path = member; members[path] === member; path++) {
    for (let i = starts[path]; i < starts[path + 1]; i++) target.add(xy[2 * i], xy[2 * i + 1]);
    target.endPath(kinds[path] as PathKind);
  }
  return target;
}
