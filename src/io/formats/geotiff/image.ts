import type { Raster } from '../../../grid/raster.js';
import type { Crs } from '../../crs/crs.js';

/** All of a GeoTIFF but its values, which are floats, and NaN where there are none. */
export interface RasterImage {
  raster: Raster;
  /** The names of the bands. */
  bands: string[];
  sampleBytes: 4 | 8;
  /** What the values 0, 1, … of the first band stand for. Empty if they are plain numbers. */
  categories: string[];
  crs: Crs | null;
}
