import type { FlatGeometry } from './flat.js';

/** Shapes by number, however they are stored. */
export interface ShapeList {
  count: number;
  /** The result holds only until the next call. */
  get(i: number): FlatGeometry;
}
