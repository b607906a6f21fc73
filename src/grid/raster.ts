// The cells of a north-up raster over a region, and their centres.
import { METRES_PER_DEGREE, wrap } from '../geometry/region.js';
import type { Point, Region } from '../geometry/region.js';

export interface Raster {
  /** The outer corner of the first cell. In degrees, the east edge may lie beyond 180. */
  west: number;
  north: number;
  cellWidth: number;
  cellHeight: number;
  columns: number;
  rows: number;
}

export type CellSize = [width: number, height: number];

/** Data that crosses the antimeridian and spans more degrees than this is taken for the whole Earth. */
const WORLDWIDE = 270;
/** A side that exceeds a whole number of cells by this share of one does so by rounding. */
const ROUNDING = 1e-6;

/**
 * Whole cells from the north-west corner, which may reach past the east and south edges. In degrees
 * they stay on the globe: they are moved back, or else made a little smaller.
 */
export function rasterOver(region: Region, [width, height]: CellSize, isDegrees: boolean): Raster {
  const [x0, y0, x1, y1] = region;
  let [longitudes, latitudes] = [Infinity, Infinity].map((end) => [-end, end]);
  if (isDegrees) {
    longitudes = x0 >= -180 && x1 <= 180 ? [-180, 180] : [x0, x0 + 360];
    latitudes = [-90, 90];
  }
  const [west, cellWidth, columns] = divide(x0, x1, width, longitudes);
  // Rows run south, which is up the negated axis.
  const [top, cellHeight, rows] = divide(-y1, -y0, height, latitudes);
  return { west, north: 0 - top, cellWidth, cellHeight, columns, rows };
}

function divide(
  from: number,
  to: number,
  size: number,
  [least, most]: number[],
): [start: number, size: number, count: number] {
  const count = Math.max(1, Math.ceil((to - from) / size - ROUNDING));
  if (count * size > most - least) return [least, (most - least) / count, count];
  const start = from === to ? from - size / 2 : from;
  return [Math.max(least, Math.min(start, most - count * size)), size, count];
}

/** Row by row from the north-west. In degrees, a longitude may exceed 180: see `wrap`. */
export function* cellCentres(raster: Raster): Generator<Point> {
  const { west, north, cellWidth, cellHeight, columns, rows } = raster;
  for (let row = 0; row < rows; row++) {
    const y = north - (row + 0.5) * cellHeight;
    for (let column = 0; column < columns; column++) yield [west + (column + 0.5) * cellWidth, y];
  }
}

/** The degrees of a cell that is about `metres` wide and high at the region's middle latitude. */
export function cellInDegrees(metres: number, [, south, , north]: Region): CellSize {
  const height = metres / METRES_PER_DEGREE;
  return [height / Math.max(0.01, Math.cos(((south + north) * Math.PI) / 360)), height];
}

/** A box in degrees with its west from -180 to 180, and its east beyond that, so perhaps beyond 180. */
export function eastwards([west, south, east, north]: Region): Region {
  const shift = west >= -180 && west < 180 ? 0 : wrap(west) - west;
  return [west + shift, south, east + shift + (east < west ? 360 : 0), north];
}

/** What to draw for data with these bounds in degrees. The world is cut at the antimeridian. */
export function mapRegionOf(bounds: Region): Region {
  const [west, south, east, north] = eastwards(bounds);
  return east > 180 && east - west > WORLDWIDE
    ? [-180, south, 180, north]
    : [west, south, east, north];
}
