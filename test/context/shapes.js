import { FlatGeometry } from '../../dist/geometry/flat.js';
import { RowReader } from '../../dist/geometry/rows.js';

export const flatOf = (geometry) =>
  new FlatGeometry().copy(new RowReader([], 'raise').read(geometry, 0));

/** A `ShapeList` that reuses one buffer, as real ones do. */
export function listOf(geometries) {
  const reader = new RowReader([], 'raise');
  return { count: geometries.length, get: (i) => reader.read(geometries[i], i) };
}
