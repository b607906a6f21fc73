import type { FlatGeometry } from './flat.js';

/** A geometry whose vertices lie in flat arrays. It becomes nested lists only when they are asked for. */
export abstract class LazyGeometry {
  /**
   * Adds its paths to `flat`. If it is invalid, this adds none and returns false: the reader of
   * GeoJSON objects then says what is wrong, and where.
   */
  abstract appendTo(flat: FlatGeometry): boolean;

  abstract toGeoJSON(): object;

  toJSON(): object {
    return this.toGeoJSON();
  }
}
