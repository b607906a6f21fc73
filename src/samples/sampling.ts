import type { Region } from '../geometry/region.js';
import type { Transform } from '../geometry/rows.js';

/** How an encoder or a layer wants its geometries sampled. */
export interface Sampling {
  bounds: Region;
  transforms: readonly Transform[];
  /** These throw what the transforms would of a geometry as read, and change nothing. */
  checks: readonly Transform[];
  /** These two are used when a call gives none. */
  spacing: number | null;
  shareFrame?: boolean;
  /** Samples are degrees, and edges are great-circle arcs. `bounds` is then in degrees too. */
  sphere?: boolean;
}
