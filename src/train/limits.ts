/** Bounds on what `train` holds, each checked as the rows are read. */
export const TRAIN_LIMITS = Object.freeze({
  rows: 2_000_000,
  /** In all the geometries together, at 16 bytes each. */
  vertices: 100_000_000,
  /** For one grid, at 12 bytes each. */
  samples: 200_000_000,
  classes: 10_000,
  /** Columns that join as inputs. */
  features: 256,
  /** The commonest values of a column that get an input of their own. */
  categories: 256,
  /** Rows times the inputs that their columns become, at 4 bytes each. */
  inputs: 1_000_000_000,
  folds: 20,
  threads: 64,
  /** A model stores its training rows as neighbours only up to this many vertices and classes. */
  neighbourVertices: 4_000_000,
  neighbourClasses: 100,
  /** Boosted trees are tried for up to this many classes. */
  treeClasses: 20,
  /** Values in one encoding. */
  gridSize: 2 ** 16,
});
