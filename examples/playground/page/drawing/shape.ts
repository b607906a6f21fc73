// Reads the user's text and features into toolkit geometries, and places them in the region.
import { toLocalMetres } from 'tfjs-geo-encodings';
import {
  GeometryCollection,
  affineTransform,
  getParts,
  isValidReason,
  toWkt,
  translate,
  unionAll,
} from 'tfjs-geo-encodings/geometry';
import type { Bounds, Geometry } from 'tfjs-geo-encodings/geometry';

type Boxed = { bounds: Bounds };

export const REGION = [0, 0, 100, 100];
const FITTED_SIZE = 70;
/** In metres. At the edge of a larger shape, the projection stretches by more than a tenth. */
const LARGEST_TRUE = 10e6;

export const EXAMPLES: Record<string, string> = {
  Polygon: 'POLYGON ((18 32, 42 17, 77 26, 83 58, 62 52, 54 82, 24 71, 18 32))',
  'Polygon with a hole':
    'POLYGON ((14 22, 52 12, 86 27, 84 71, 57 88, 18 77, 14 22), (33 36, 36 66, 67 63, 66 33, 33 36))',
  'L-shaped building': 'POLYGON ((30 14, 88 44, 78 63, 39 43, 24 72, 5 62, 30 14))',
  'E-shaped building':
    'POLYGON ((10 38, 82 12, 94 46, 81 51, 74 32, 58 38, 64 54, 51 59, 45 42, 28 48, 35 67, 22 72, 10 38))',
  Line: 'LINESTRING (14 21, 27 48, 44 37, 55 66, 72 58, 86 79)',
  Points: 'MULTIPOINT (23 37, 68 74, 81 19)',
  Collection:
    'GEOMETRYCOLLECTION (POLYGON ((12 56, 46 54, 29 88, 12 56)), LINESTRING (22 13, 58 27, 88 52), POINT (74 77))',
};

/** Any form that the encoders take, or a list of them. No text, or an empty geometry, gives null. */
export function readShape(source: unknown): Geometry | null {
  if (typeof source === 'string' && !source.trim()) return null;
  // Every toolkit function reads every form, and this one changes nothing.
  const read = translate<string>(source as string) as Geometry | Geometry[] | null;
  const shape = Array.isArray(read) ? new GeometryCollection(read.filter(Boolean)) : read;
  return !shape || shape.isEmpty ? null : shape;
}

export const writeText = (shape: Geometry | null): string =>
  shape ? toWkt(shape, { roundingPrecision: 2, outputDimension: 2 }) : '';

export const sizeOf = ({ bounds: [x0, y0, x1, y1] }: Boxed): number => Math.max(x1 - x0, y1 - y0);
export const isInRegion = ({ bounds }: Boxed): boolean =>
  bounds.every((value) => value >= 0 && value <= 100);
export const fitsPad = (shape: Boxed): boolean => isInRegion(shape) && sizeOf(shape) >= 20;
export const fitsDegrees = ({ bounds: [x0, y0, x1, y1] }: Boxed): boolean =>
  x0 >= -180 && x1 <= 360 && y0 >= -90 && y1 <= 90;

/** The points, lines and polygons of a shape, however deeply it nests them. */
export const partsOf = (shape: Geometry): Geometry[] =>
  /^Multi|Collection$/.test(shape.geomType) ? getParts(shape).flatMap(partsOf) : [shape];

const polygonsOf = (shape: Geometry): Geometry[] =>
  partsOf(shape).filter(({ geomType }) => geomType === 'Polygon');

/** What makes one of a shape's polygons invalid, such as "self-intersection at 20 20", or null. */
export function flawOf(shape: Geometry): string | null {
  const reason = isValidReason(polygonsOf(shape)).find((each) => each !== 'Valid Geometry');
  if (!reason) return null;
  const place = (numbers: string): string =>
    numbers
      .split(' ', 2)
      .map((value) => Number(Number(value).toFixed(2)))
      .join(' ');
  return reason.toLowerCase().replace(/\[(.*)\]/, (_, numbers) => ` at ${place(numbers)}`);
}

/** Overlaps count once, as in the encodings. An invalid polygon has no area that all agree on. */
export const areaOf = (shape: Geometry): number | null =>
  flawOf(shape) ? null : unionAll(polygonsOf(shape)).area;

export function fitToRegion(shape: Geometry): Geometry {
  const [x0, y0, x1, y1] = shape.bounds;
  const factor = FITTED_SIZE / (sizeOf(shape) || FITTED_SIZE);
  const [dx, dy] = [x0 + x1, y0 + y1].map((sum) => 50 - (factor * sum) / 2);
  return affineTransform(shape, [factor, 0, 0, factor, dx, dy]);
}

function describeSize(metres: number): string {
  if (metres === 0) return 'a point';
  if (metres > LARGEST_TRUE) return 'too large for any flat map to keep its proportions';
  const [size, unit] = metres < 1000 ? [metres, 'm'] : [metres / 1000, 'km'];
  return `${size.toLocaleString('en', { maximumSignificantDigits: 3 })} ${unit} across`;
}

/** Projects a shape in degrees about its own centre, and fits it. Also gives its size in words. */
export function fitFromDegrees(shape: Geometry): { fitted: Geometry; about: string } {
  const projected = readShape(toLocalMetres(shape)) as Geometry;
  return { fitted: fitToRegion(projected), about: describeSize(sizeOf(projected)) };
}
