import { OptionError } from '../errors.js';
import { checkGridSize } from '../options/check.js';
import type { Region } from '../geometry/region.js';

/** The x and y of a grid's lines, ascending, in float64. */
export interface GridLines {
  xs: Float64Array;
  ys: Float64Array;
}

/** The lines whose crossings are MPP's reference points. */
export function referenceLines(region: Region, resolution: number, center: boolean): GridLines {
  return lines(region, resolution, center ? resolution / 2 : 0, 0.1 * resolution, 0);
}

/** The edges of DIV's tiles: one more in each direction than there are tiles. */
export function tileLines(region: Region, resolution: number): GridLines {
  return lines(region, resolution, 0, -0.1 * resolution, 1);
}

function lines(
  [x0, y0, x1, y1]: Region,
  resolution: number,
  offset: number,
  overhang: number,
  extra: number,
): GridLines {
  const nx = countSteps(x0 + offset, x1 + overhang, resolution);
  const ny = countSteps(y0 + offset, y1 + overhang, resolution);
  const grid = `a grid of ${nx} by ${ny}`;
  if (nx * ny === 0) {
    const message = `Option resolution, ${resolution}, is too large for the region: it gives ${grid}`;
    throw new OptionError('INVALID_OPTION', message);
  }
  checkGridSize(nx * ny, `${grid}. Use a larger resolution`);
  return {
    xs: steps(x0 + offset, resolution, nx + extra),
    ys: steps(y0 + offset, resolution, ny + extra),
  };
}

/** How many i have `start + i * step < end`. The quotient can be off by one through rounding. */
function countSteps(start: number, end: number, step: number): number {
  const count = Math.max(0, Math.ceil((end - start) / step));
  if (count > 0 && start + (count - 1) * step >= end) return count - 1;
  return start + count * step < end ? count + 1 : count;
}

function steps(start: number, step: number, count: number): Float64Array {
  const values = Float64Array.from({ length: count }, (_, i) => start + i * step);
  if (values.some((value, i) => value === values[i - 1])) {
    const message = `Option resolution, ${step}, is below float64's precision at ${start}`;
    throw new OptionError('INVALID_OPTION', message);
  }
  return values;
}
