import { FlatGeometry } from '../../../dist/geometry/flat.js';
import { readGeometry } from '../../../dist/geometry/read.js';

/** Geometries as `PackedShapes`. */
export function pack(list) {
  const [rowEnds, pathEnds, kinds, xy] = [[], [], [], []];
  const flat = new FlatGeometry();
  for (const geometry of list) {
    readGeometry(geometry, flat);
    for (let path = 0; path < flat.pathCount; path++) {
      pathEnds.push(xy.length / 2 + flat.ends[path]);
      kinds.push(flat.kinds[path]);
    }
    rowEnds.push(pathEnds.length);
    for (let i = 0; i < 2 * flat.vertexCount; i++) xy.push(flat.xy[i]);
  }
  return {
    rowEnds: Int32Array.from(rowEnds),
    pathEnds: Int32Array.from(pathEnds),
    kinds: Uint8Array.from(kinds),
    xy: Float64Array.from(xy),
  };
}
