import { Survey } from '../../grid/adapt.js';
import { fitsDegrees } from '../../geometry/region.js';
import type { ShapeList } from '../../geometry/shape-list.js';

/** Whether coordinates are likely to be degrees: all in range, and laid out as on a map. */
export function looksLikeDegrees(shapes: ShapeList): boolean {
  const survey = new Survey(false);
  const sizes = Float64Array.from({ length: shapes.count }, (_, i) => {
    const [x0, y0, x1, y1] = survey.add(shapes.get(i));
    return Math.max(x1 - x0, y1 - y0);
  }).sort();
  const size = sizes[sizes.length >> 1];
  const [west, , east] = survey.bounds;
  // Near 0, 0 there is only sea, and data that was scaled to a unit square.
  const isUnit = survey.bounds.every((value) => Math.abs(value) <= 2);
  // Larger shapes may be drawings, unless x alone goes far past the range of a latitude.
  const isMap = size < 1 || ((west < -100 || east > 120) && size < (east - west) / 5);
  return fitsDegrees(survey.bounds) && !isUnit && isMap;
}
