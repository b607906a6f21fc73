import type { FlatGeometry } from '../geometry/flat.js';
import { measureFlat } from '../geometry/measures.js';
import type { Measures } from '../geometry/measures.js';
import type { Geometry } from '../geometry/read.js';
import { RowReader } from '../geometry/rows.js';
import { Projection } from './projection.js';
import { checkFlag, checkKeys, checkLength } from '../options/check.js';

export interface MeasureOptions {
  /** The geometry is in degrees, and is measured in metres. */
  lonLat?: boolean;
  /** A length that is small beside the shapes. The default is 1. */
  unit?: number;
}

/** What `measureVector` gives, in order. */
export const MEASURE_NAMES: readonly (keyof Measures)[] = Object.freeze([
  ...(['size', 'width', 'area', 'length'] as const),
  ...(['vertices', 'holes', 'points', 'lines', 'polygons'] as const),
]);

/**
 * What a frame takes away, as a second input for a model: `log(1 + value)` of each of
 * `MEASURE_NAMES`, with lengths counted in `unit` and the area in its square.
 */
export function measureVector(geometry: Geometry, options: MeasureOptions = {}): Float32Array {
  checkKeys(options, ['lonLat', 'unit']);
  const lonLat = checkFlag('lonLat', options.lonLat);
  const unit = checkLength('unit', options.unit ?? 1);
  let measures!: Measures;
  const measure = (flat: FlatGeometry): FlatGeometry => {
    measures = measureShape(flat, lonLat);
    return flat;
  };
  new RowReader([measure], 'raise').read(geometry, 0);
  return Float32Array.from(toLogs(measures, unit));
}

export function measureShape(flat: FlatGeometry, lonLat: boolean): Measures {
  if (!lonLat) return measureFlat(flat);
  const projected = Projection.ofGeometry(flat).project(flat);
  const measures = measureFlat(projected);
  // Long edges gain vertices as they are projected.
  measures.vertices -= projected.vertexCount - flat.vertexCount;
  return measures;
}

export function toLogs(measures: Measures, unit: number): number[] {
  const units: Partial<Measures> = { size: unit, width: unit, area: unit * unit, length: unit };
  return MEASURE_NAMES.map((name) => Math.log1p(measures[name] / (units[name] ?? 1)));
}
