/** Bounds on input, each checked before the memory for that input is allocated. */
export const LIMITS = Object.freeze({
  /** Values in one encoding: reference points times scales, or tiles. */
  gridSize: 2 ** 22,
  /** Values in one dense batch, and stored values in a sparse one. */
  valuesPerBatch: 2 ** 28,
  /** Samples in one tensor, padding included. */
  samplesPerBatch: 2 ** 26,
  samplesPerGeometry: 2 ** 24,
  verticesPerGeometry: 10_000_000,
  /** Numbers, texts, lists and objects in one row of JSON, besides its vertices. */
  valuesPerRow: 2 ** 23,
  /** The same in a whole TopoJSON file, and its arcs. */
  valuesPerTopology: 2 ** 25,
  /** In one object of JSON, and cells in one line of CSV. */
  membersPerObject: 2 ** 22,
  verticesPerMap: 2 ** 27,
  /** In the shapes among which nearest neighbours are sought. */
  verticesPerSearch: 2 ** 25,
  /** Groups in a map, each of which is a channel. */
  groups: 128,
  /** From one call of `tiles`. */
  tiles: 2 ** 28,
  /** From one call of `adaptPoints`, in all its levels. */
  adaptedPoints: 2 ** 16,
  /** Cells in a predicted surface. */
  surfaceCells: 100_000_000,
  /** The bytes of its values, which must fit a classic TIFF file. */
  surfaceBytes: 4_000_000_000,
  /** Collections inside collections. */
  nesting: 100,
  /** The largest coordinate or length. Its square must fit a float32. */
  coordinate: 1e15,
  /** The smallest resolution or scale, for the same reason. */
  length: 1e-9,
});
