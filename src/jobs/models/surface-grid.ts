// The options `grid` and `region` of a surface: their units, their limits and the raster they give.
import { LimitError, OptionError, show } from '../../errors.js';
import type { Region } from '../../geometry/region.js';
import { cellInDegrees, eastwards, mapRegionOf, rasterOver } from '../../grid/raster.js';
import type { CellSize, Raster } from '../../grid/raster.js';
import { LIMITS } from '../../limits.js';
import { checkCoordinates, checkLength, invalidOption } from '../../options/check.js';
import { projectionOf } from '../../io/crs/projection.js';
import type { Crs } from '../../io/crs/crs.js';
import type { ModelCard } from '../../train/models/card.js';
import { rounded } from '../../words.js';

export interface SurfaceGrid {
  raster: Raster;
  /** The number of cells and their size, with the unit that was taken. */
  description: string;
}

/** A null unit is the data's own. */
interface Length {
  value: number;
  unit: 'metre' | 'degree' | null;
}

const SIZE = /^\s*([\d.]+(?:e[+-]?\d+)?)\s*(m|km|deg|degrees?|°)?\s*$/i;

/** `crs` is the system that the surface will be in, if that is known. */
export function surfaceGridOf(
  size: unknown,
  givenRegion: unknown,
  { bounds, facts: { lonLat } }: ModelCard,
  crs: Crs | null,
): SurfaceGrid {
  const isDegrees = lonLat || (crs?.kind === 'geographic' && !crs.unit);
  const given = parseSize(size);
  const { value } = given;
  const unit = given.unit ?? (lonLat ? 'metre' : isDegrees ? 'degree' : null);
  const region = givenRegion
    ? checkRegion(givenRegion, isDegrees, lonLat)
    : lonLat
      ? mapRegionOf(bounds)
      : bounds;

  let cell: CellSize = [value, value];
  if (isDegrees && unit === 'metre') cell = cellInDegrees(value, region);
  if (!isDegrees && unit) cell = cell.fill(value / metresInUnit(size, unit, crs)) as CellSize;
  const raster = rasterOver(region, cell, isDegrees);

  const { columns, rows, cellWidth, cellHeight } = raster;
  const side = unit ? `${value}${unit === 'metre' ? ' m' : '°'}` : `${value} ${unitOf(crs)}`;
  const cells = `${columns.toLocaleString('en')} by ${rows.toLocaleString('en')} cells of ${side}`;
  const mayBeDegrees = lonLat && !given.unit && value < Math.max(...sidesOf(region));
  const inDegrees = `A plain size is in metres. For degrees, give ${value}deg`;
  if (columns * rows > LIMITS.surfaceCells) {
    const advice = mayBeDegrees ? inDegrees : 'Give a larger size, or a smaller --region';
    const message = `Option grid gives ${cells}, but the limit is ${LIMITS.surfaceCells.toLocaleString('en')} cells. ${advice}`;
    throw new LimitError('GRID_TOO_LARGE', message);
  }
  if (lonLat && !given.unit && value < 1) {
    const message = `Option grid, ${value}, looks like degrees. ${inDegrees}, and for metres ${value}m`;
    throw new OptionError('INVALID_OPTION', message);
  }
  const [width, height] = sidesOf(region);
  if (cell[0] > width && cell[1] > height && width + height > 0) {
    const advice = unit === 'degree' ? `. For metres, give ${value}m` : '';
    const message = `Option grid, ${side}, is larger than the whole region, which is ${rounded(width)} by ${rounded(height)} ${isDegrees ? 'degrees' : unitOf(crs)}${advice}`;
    throw new OptionError('INVALID_OPTION', message);
  }
  const isAsGiven = unit === 'degree' && cellWidth === value && cellHeight === value;
  const degrees = ` (${rounded(cellWidth)}° by ${rounded(cellHeight)}°)`;
  return { raster, description: isDegrees && !isAsGiven ? cells + degrees : cells };
}

function parseSize(size: unknown): Length {
  if (typeof size === 'number') return { value: checkLength('grid', size), unit: null };
  const [, digits, suffix = ''] = (typeof size === 'string' && SIZE.exec(size)) || [];
  if (!(Number(digits) > 0)) {
    throw invalidOption('grid', 'a positive size, such as 250, 250m, 5km or 0.1deg', size);
  }
  const value = checkLength(
    'grid',
    Number(/km/i.test(suffix) ? (1000 * Number(digits)).toPrecision(15) : digits),
  );
  return { value, unit: suffix === '' ? null : /m$/i.test(suffix) ? 'metre' : 'degree' };
}

function checkRegion(value: unknown, isDegrees: boolean, mayCross: boolean): Region {
  const form = isDegrees ? 'west, south, east and north in degrees' : 'x0, y0, x1 and y1';
  const given = checkCoordinates('region', value, 4, form) as Region;
  const region = mayCross ? eastwards(given) : given;
  const [width, height] = sidesOf(region);
  const isOffGlobe = given.some((each, i) => Math.abs(each) > (i % 2 ? 90 : 360)) || width > 360;
  if (isDegrees && isOffGlobe)
    throw invalidOption('region', `${form}, like the model's data`, value);
  if (!(width > 0 && height > 0)) throw invalidOption('region', `${form}, the lesser first`, value);
  return region;
}

function sidesOf([x0, y0, x1, y1]: Region): CellSize {
  return [x1 - x0, y1 - y0];
}

/** For a size that came with a unit, and data that is not in degrees. */
function metresInUnit(size: unknown, unit: Length['unit'], crs: Crs | null): number {
  const projection = unit === 'metre' && crs?.kind === 'projected' ? projectionOf(crs) : null;
  if (projection) return projection.to_meter ?? 1;
  const reason =
    unit === 'degree' ? "the model's data is not" : "the unit of the model's data is unknown";
  const message = `Option grid, ${show(size)}, is in ${unit}s, but ${reason}. Give a plain number, which is in the data's units`;
  throw new OptionError('INVALID_OPTION', message);
}

function unitOf(crs: Crs | null): string {
  if (crs?.unit) return `units (${crs.unit})`;
  return crs?.kind === 'projected' ? 'm' : 'units';
}
