import type { ShapeList } from '../../geometry/shape-list.js';
import type { Column } from '../columns/column.js';

const NAMES =
  /^(decimal|point)?(lon|lng|long|longitude|lat|latitude|[xy](coord)?|easting|northing)([([].*)?$/;
const SAMPLE = 50;

/** Whether a column is one of those from which a table's points were made. The place is an input anyway. */
export function isCoordinateColumn(column: Column, shapes: ShapeList, rows: Int32Array): boolean {
  const some = Array.from(rows.subarray(0, SAMPLE));
  if (some.some((row) => shapes.get(row).vertexCount > 1)) return false;
  // The name serves for points that have been reprojected.
  if (NAMES.test(column.name.toLowerCase().replace(/[\s_.#-]/g, ''))) return true;
  const valueAt = (row: number): number => Number(String(column.cellAt(row)).replace(',', '.'));
  return [0, 1].some((axis) => some.every((row) => valueAt(row) === shapes.get(row).xy[axis]));
}
