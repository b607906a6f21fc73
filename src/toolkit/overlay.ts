// Set operations. A missing geometry gives null.
import type { Geometry as Input } from '../geometry/read.js';
import { checkKeys } from '../options/check.js';
import { broadcast, shapes } from './broadcast.js';
import type { Geometries, Made } from './broadcast.js';
import type { Geometry } from './class-types.js';
import { pointerOf } from './geos/cache.js';
import { checkFinite, construct } from './geos/operations.js';
import { listShapes, reduceAlong } from './lists.js';
import { finiteOption } from './options.js';
import { GEOMETRYCOLLECTION, Shape } from './shape.js';

export interface OverlayOptions {
  /** Snaps the result's vertices to a grid of this size. By default nothing is rounded. */
  gridSize?: number | null;
}

export type Overlay = <A extends Geometries, B extends Geometries>(
  a: A,
  b: B,
  options?: OverlayOptions,
) => Made<A | B>;

/** The GEOS function to call, and its last arguments. */
function withGrid(name: string, gridSize: unknown): [string, number[]] {
  if (gridSize === undefined || gridSize === null) return [name, []];
  return [`${name}Prec`, [finiteOption('gridSize', gridSize, 0)]];
}

type Combine = (name: string, a: Shape, b: Shape, rest: number[]) => Geometry;

const combine: Combine = (name, a, b, rest) => construct(name, a, pointerOf(b), ...rest);

/**
 * Given an empty shape, GEOS 3.13.0 takes a short cut that keeps it as a member of the result.
 * These calls lead to the full overlay.
 */
const merge: Combine = (name, a, b, rest) => {
  if (rest.length > 0 || !(a.isEmpty || b.isEmpty)) return combine(name, a, b, rest);
  const other = a.isEmpty ? b : a;
  return other.type === GEOMETRYCOLLECTION && !other.isEmpty
    ? construct('UnaryUnion', other)
    : combine(`${name}Prec`, a, b, [0]);
};

function overlay(baseName: string, run: Combine = combine): Overlay {
  return (a, b, options = {}) => {
    checkKeys(options, ['gridSize']);
    const [name, rest] = withGrid(baseName, options.gridSize);
    return broadcast([shapes(a), shapes(b)], null, (p, q) =>
      run(name, checkFinite(p), checkFinite(q), rest),
    );
  };
}

/** The points in both. */
export const intersection: Overlay = overlay('Intersection');
/** The points in either. */
export const union: Overlay = overlay('Union', merge);
/** The points of `a` that are not in `b`. */
export const difference: Overlay = overlay('Difference');
/** The points in exactly one of the two. */
export const symmetricDifference: Overlay = overlay('SymDifference', merge);

/** The union of a whole list, skipping nulls. With `axis`, of each list along that axis. */
export function unionAll(
  geometries: Geometries | Iterable<Input>,
  options?: OverlayOptions & { axis?: null },
): Geometry;
export function unionAll<G extends Geometries>(
  geometries: readonly G[],
  options: OverlayOptions & { axis: number },
): Made<G>;
export function unionAll(
  geometries: unknown,
  options: OverlayOptions & { axis?: number | null } = {},
): unknown {
  checkKeys(options, ['gridSize', 'axis']);
  const [name, rest] = withGrid('UnaryUnion', options.gridSize);
  const unite = (parts: Shape[]): Geometry =>
    construct(name, checkFinite(Shape.of(GEOMETRYCOLLECTION, parts)), ...rest);
  if (options.axis === undefined || options.axis === null) return unite(listShapes(geometries));
  return reduceAlong(geometries, options.axis, unite);
}
