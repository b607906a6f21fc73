// Affine transforms, which GEOS lacks. M values pass through. A missing geometry gives null.
import { checkFlag, checkKeys, invalidOption } from '../options/check.js';
import { broadcast, eachShape, isNumberList, numbers, shapes } from './broadcast.js';
import type { Geometries, Made, Numbers, Operand } from './broadcast.js';
import type { Geometry, Point } from './class-types.js';
import { invalidArgument } from './errors.js';
import { construct } from './geos/operations.js';
import { POINT, Shape } from './shape.js';
import { SHAPE, unwrap, wrap } from './value.js';

/** The point that stays put: the centre of the bounds (the default), the centroid, or any point. */
export type Origin = 'center' | 'centroid' | Point | readonly number[];

export interface RotateOptions {
  origin?: Origin;
  useRadians?: boolean;
}

/**
 * Maps each vertex by `[a, b, d, e, xoff, yoff]`, to `(ax + by + xoff, dx + ey + yoff)`, or in
 * three dimensions by `[a, b, c, d, e, f, g, h, i, xoff, yoff, zoff]`.
 */
export function affineTransform<G extends Geometries>(
  geometry: G,
  matrix: ArrayLike<number>,
): Made<G> {
  const values = finiteList(matrix, [6, 12]);
  if (!values) throw invalidArgument('matrix', '6 or 12 finite numbers', matrix);
  const full = values.length === 12 ? values : lift(values);
  return eachShape(geometry, null, (shape) => transform(shape, full));
}

/** Moves a geometry. Each offset defaults to 0. */
export function translate<G extends Geometries, N extends Numbers = number>(
  geometry: G,
  options: { xoff?: N | number; yoff?: N | number; zoff?: N | number } = {},
): Made<G | N> {
  checkKeys(options, ['xoff', 'yoff', 'zoff']);
  const offsets = perAxis(options, 'off', 0);
  return broadcast([shapes(geometry), ...offsets], null, (shape, x, y, z) =>
    transform(shape, [1, 0, 0, 0, 1, 0, 0, 0, 1, x, y, z]),
  );
}

/** Turns a geometry counter-clockwise, by degrees unless `useRadians` is set. */
export function rotate<G extends Geometries, A extends Numbers>(
  geometry: G,
  angle: A,
  options: RotateOptions = {},
): Made<G | A> {
  checkKeys(options, ['origin', 'useRadians']);
  const useRadians = checkFlag('useRadians', options.useRadians);
  const originOf = resolveOrigin(options.origin);
  return broadcast([shapes(geometry), finite('angle', angle)], null, (shape, turn) => {
    const radians = useRadians ? turn : (turn * Math.PI) / 180;
    // What is left of zero at a right angle is rounding, and would spoil whole coordinates.
    const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((value) =>
      Math.abs(value) < 2.5e-16 ? 0 : value,
    );
    const [x, y] = originOf(shape);
    const matrix = [cos, -sin, sin, cos, x - x * cos + y * sin, y - x * sin - y * cos];
    return transform(shape, lift(matrix));
  });
}

/** Stretches a geometry. Each factor defaults to 1, and a negative one mirrors. */
export function scale<G extends Geometries, N extends Numbers = number>(
  geometry: G,
  options: { xfact?: N | number; yfact?: N | number; zfact?: N | number; origin?: Origin } = {},
): Made<G | N> {
  checkKeys(options, ['xfact', 'yfact', 'zfact', 'origin']);
  const originOf = resolveOrigin(options.origin);
  const factors = perAxis(options, 'fact', 1);
  return broadcast([shapes(geometry), ...factors], null, (shape, a, e, i) => {
    const [x, y, z = 0] = originOf(shape);
    return transform(shape, [a, 0, 0, 0, e, 0, 0, 0, i, x - x * a, y - y * e, z - z * i]);
  });
}

function finite(name: string, value: unknown): Operand<number> {
  const read = (item: unknown): number => {
    if (!Number.isFinite(item)) throw invalidArgument(name, 'a finite number', item);
    return item as number;
  };
  return { ...numbers(name, value), read };
}

function perAxis(
  options: Record<string, unknown>,
  suffix: string,
  fallback: number,
): [Operand<number>, Operand<number>, Operand<number>] {
  const along = (axis: string): Operand<number> =>
    finite(axis + suffix, options[axis + suffix] ?? fallback);
  return [along('x'), along('y'), along('z')];
}

function finiteList(value: unknown, lengths: number[]): number[] | undefined {
  const list = isNumberList(value) ? (Array.from(value) as number[]) : [];
  return lengths.includes(list.length) && list.every(Number.isFinite) ? list : undefined;
}

function resolveOrigin(origin: unknown): (shape: Shape) => readonly number[] {
  if (origin === 'centroid') return (shape) => construct('GetCentroid', shape)[SHAPE].ordinates;
  if ((origin ?? 'center') === 'center') {
    return ({ bounds: [x0, y0, x1, y1] }) => [(x0 + x1) / 2, (y0 + y1) / 2];
  }
  const point = unwrap(origin);
  const given = point?.type === POINT ? point.ordinates.slice(0, point.hasZ ? 3 : 2) : origin;
  const position = finiteList(given, [2, 3]);
  if (!position) throw invalidOption('origin', '"center", "centroid", a Point or [x, y]', origin);
  return () => position;
}

/** The matrix in three dimensions that leaves z alone. */
function lift([a, b, d, e, xoff, yoff]: number[]): number[] {
  return [a, b, 0, d, e, 0, 0, 0, 1, xoff, yoff, 0];
}

function transform(shape: Shape, matrix: number[]): Geometry {
  const [a, b, c, d, e, f, g, h, i, xoff, yoff, zoff] = matrix;
  const transformPath = ({ type, ordinates, stride, hasZ, hasM, srid }: Shape): Shape => {
    const moved = ordinates.slice();
    for (let at = 0; at < moved.length; at += stride) {
      const x = ordinates[at];
      const y = ordinates[at + 1];
      const z = hasZ ? ordinates[at + 2] : 0;
      // An unknown height is NaN, and must not spread to x and y unless they depend on it.
      moved[at] = a * x + b * y + (c && c * z) + xoff;
      moved[at + 1] = d * x + e * y + (f && f * z) + yoff;
      if (hasZ) moved[at + 2] = g * x + h * y + i * z + zoff;
    }
    return Shape.path(type, moved, hasZ, hasM, srid);
  };
  return wrap(shape.mapPaths(transformPath));
}
