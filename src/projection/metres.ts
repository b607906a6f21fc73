import type { Geometry as GeoJsonGeometry } from 'geojson';
import type { FlatGeometry } from '../geometry/flat.js';
import type { Geometry } from '../geometry/read.js';
import type { Point } from '../geometry/region.js';
import { RowReader } from '../geometry/rows.js';
import { toGeoJson } from '../geometry/to-geojson.js';
import { Projection } from './projection.js';
import { checkCoordinates, checkKeys, invalidOption } from '../options/check.js';

export interface LocalMetresOptions {
  /** `[longitude, latitude]` of the origin. Shapes that are to be compared need the same one. */
  origin?: readonly number[];
}

/**
 * Projects a geometry in degrees as the encoders do, to GeoJSON in metres east and north of an
 * origin, by default the middle of its own box. The toolkit can then measure it.
 */
export function toLocalMetres(
  geometry: Geometry,
  options: LocalMetresOptions = {},
): GeoJsonGeometry {
  checkKeys(options, ['origin']);
  const form = '[longitude, latitude]';
  const origin = options.origin && (checkCoordinates('origin', options.origin, 2, form) as Point);
  if (origin && (Math.abs(origin[0]) > 360 || Math.abs(origin[1]) > 90)) {
    throw invalidOption('origin', `${form} in degrees`, origin);
  }
  const project = (flat: FlatGeometry): FlatGeometry =>
    (origin ? Projection.about(origin) : Projection.ofGeometry(flat)).project(flat);
  return toGeoJson(new RowReader([project], 'raise').read(geometry, 0));
}
