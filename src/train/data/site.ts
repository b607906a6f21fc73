import { Survey } from '../../frames/adapt.js';
import { fitsDegrees } from '../../geometry/region.js';
import type { Region } from '../../geometry/region.js';
import type { Table } from './table.js';

/** Where some rows lie. */
export function boundsOfRows(table: Table, rows: readonly number[], lonLat: boolean): Region {
  const survey = new Survey(lonLat);
  for (const row of rows) survey.add(table.shapes.get(row));
  return survey.bounds;
}

/** Whether coordinates are likely to be degrees: all in range, with shapes smaller than a degree. */
export function looksLikeDegrees(table: Table): boolean {
  const survey = new Survey(false);
  let large = 0;
  for (let row = 0; row < table.count; row++) {
    const [x0, y0, x1, y1] = survey.add(table.shapes.get(row));
    if (Math.max(x1 - x0, y1 - y0) >= 1) large++;
  }
  // Near 0, 0 there is only sea, and data that was scaled to a unit square.
  const isUnit = survey.bounds.every((value) => Math.abs(value) <= 2);
  return fitsDegrees(survey.bounds) && !isUnit && 2 * large < table.count;
}
