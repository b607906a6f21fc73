import type { FlatGeometry, PathKind } from './flat.js';
import type { PackedShapes } from './packed.js';

/** The vertices in the rows before `row`. */
export function verticesBefore({ rowEnds, pathEnds }: PackedShapes, row: number): number {
  return row > 0 && rowEnds[row - 1] > 0 ? pathEnds[rowEnds[row - 1] - 1] : 0;
}

/** Replaces the contents of `flat` with one row. */
export function unpack(packed: PackedShapes, row: number, flat: FlatGeometry): FlatGeometry {
  const { rowEnds, pathEnds, kinds, xy } = packed;
  const first = verticesBefore(packed, row);
  const count = verticesBefore(packed, row + 1) - first;
  flat.clear();
  const to = flat.reserve(count);
  for (let i = 0; i < 2 * count; i++) to[i] = xy[2 * first + i];
  for (let path = row > 0 ? rowEnds[row - 1] : 0; path < rowEnds[row]; path++) {
    flat.vertexCount = pathEnds[path] - first;
    flat.endPath(kinds[path] as PathKind);
  }
  return flat;
}
