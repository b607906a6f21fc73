import { GeometryError } from '../../dist/errors.js';
import { FlatGeometry } from '../../dist/geometry/flat.js';
import { readGeometry } from '../../dist/geometry/read.js';

const flat = new FlatGeometry();

/** What comes of reading a geometry: its paths, or its error. */
export function outcomeOf(input, read = readGeometry) {
  try {
    read(input, flat);
  } catch (error) {
    if (!(error instanceof GeometryError)) throw error;
    return { code: error.code, message: error.message };
  }
  return {
    kinds: flat.kinds.slice(0, flat.pathCount),
    ends: flat.ends.slice(0, flat.pathCount),
    xy: [...flat.xy.subarray(0, 2 * flat.vertexCount)],
  };
}
