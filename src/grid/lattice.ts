import { OptionError } from '../errors.js';
import type { Point, Region } from '../geometry/region.js';
import { DEGREE, RADIANS } from '../geometry/sphere.js';
import { checkGridSize } from '../options/check.js';

/**
 * The part inside a region of an even lattice over the globe: parallels about `resolution` metres
 * apart, each with points about as far apart. They run from south to north, and eastwards.
 */
export function latticePoints([west, south, east, north]: Region, resolution: number): Point[] {
  const rows = Math.max(1, Math.round((180 * DEGREE) / resolution));
  const [firstRow, rowCount] = cellsWithin((south + 90) / 180, (north + 90) / 180, rows);
  const advice = `a lattice at resolution ${resolution}, which is in metres. Use a larger resolution`;
  checkGridSize(rowCount, advice);
  const end = east > west ? east : east + 360;
  const parallel = (row: number): [lat: number, columns: number, first: number, count: number] => {
    const lat = (180 * (firstRow + row + 0.5)) / rows - 90;
    const columns = Math.max(1, Math.round((360 * DEGREE * Math.cos(lat * RADIANS)) / resolution));
    const [first, count] = cellsWithin((west + 180) / 360, (end + 180) / 360, columns);
    return [lat, columns, first, Math.min(count, columns)];
  };

  let total = 0;
  for (let row = 0; row < rowCount; row++) checkGridSize((total += parallel(row)[3]), advice);
  if (total === 0) {
    const message = `Option resolution, ${resolution}, is too large for the region: no point of the lattice lies in it`;
    throw new OptionError('INVALID_OPTION', message);
  }
  const points: Point[] = [];
  for (let row = 0; row < rowCount; row++) {
    const [lat, columns, first, count] = parallel(row);
    for (let i = 0; i < count; i++) {
      const column = (first + i + columns) % columns;
      points.push([(360 * (column + 0.5)) / columns - 180, lat]);
    }
  }
  return points;
}

/** Of `cells` equal cells from 0 to 1, the first whose centre is in a range, and how many are. */
function cellsWithin(from: number, to: number, cells: number): [first: number, count: number] {
  const first = Math.ceil(from * cells - 0.5);
  return [first, Math.floor(to * cells - 0.5) + 1 - first];
}
