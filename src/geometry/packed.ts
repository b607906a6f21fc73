/**
 * Many shapes in four flat arrays, with no object for each. Row `r` has the paths from
 * `rowEnds[r - 1]` up to `rowEnds[r]`, and path `p` the vertices from `pathEnds[p - 1]` up to
 * `pathEnds[p]`; the first of each starts at 0. The paths keep the rules of `FlatGeometry`.
 */
export interface PackedShapes {
  rowEnds: Int32Array;
  pathEnds: Int32Array;
  /** A `PathKind` for each path. */
  kinds: Uint8Array;
  /** x0, y0, x1, y1, … */
  xy: Float64Array;
}
