// Nodes lines, and builds polygons from them.
import type { Geometry as Input } from '../geometry/read.js';
import { checkKeys } from '../options/check.js';
import { eachShape } from './broadcast.js';
import type { Each, Geometries, Made } from './broadcast.js';
import type { GeometryCollection } from './class-types.js';
import { construction } from './constructive.js';
import type { Construction } from './constructive.js';
import { pointerOf } from './geos/cache.js';
import { construct } from './geos/operations.js';
import { borrow, call, heap } from './geos/runtime.js';
import { take } from './geos/transfer.js';
import { reduceAlong } from './lists.js';
import { GEOMETRYCOLLECTION, Shape } from './shape.js';
import { unwrap, wrap } from './value.js';

export interface PolygonizeOptions {
  /** In nested arrays, the axis along which lines belong together. Default -1, the innermost. */
  axis?: number;
}

export type Polygonized<T = GeometryCollection> = [polygons: T, cuts: T, dangles: T, invalid: T];

/** One result for a list, and one for each list in nested arrays. */
type Reduced<G, Result> = G extends readonly (infer Item)[] ? Each<Item, Result> : Result;

/** The lines, split wherever they cross. */
export function node<G extends Geometries>(geometry: G): Made<G> {
  return eachShape(geometry, null, (shape) =>
    construct('Node', shape.isEmpty ? shape : shape.withoutEmpties()),
  );
}

/** The area that the lines enclose, with inner rings as holes. */
export const buildArea: Construction = construction('BuildArea');

/** The polygons that a list of lines encloses. The lines must meet only at their ends. */
export function polygonize<G extends Geometries | Iterable<Input>>(
  geometries: G,
  options: PolygonizeOptions = {},
): Reduced<G, GeometryCollection> {
  checkKeys(options, ['axis']);
  return reduceAlong(geometries, options.axis, (lines) => {
    const pointer = pointerOf(Shape.of(GEOMETRYCOLLECTION, lines));
    const polygons = borrow(4, (list) => {
      heap().HEAPU32[list / 4] = pointer;
      return call('Polygonize', list, 1);
    });
    return wrap(take(polygons));
  });
}

/**
 * `polygonize`, with what it leaves over: lines joined at both ends that bound no polygon, lines
 * with a loose end, and rings that would make invalid polygons.
 */
export function polygonizeFull<G extends Geometries | Iterable<Input>>(
  geometries: G,
  options: PolygonizeOptions = {},
): Polygonized<Reduced<G, GeometryCollection>> {
  checkKeys(options, ['axis']);
  const outcomes: unknown[] = reduceAlong(geometries, options.axis, (lines) => {
    const pointer = pointerOf(Shape.of(GEOMETRYCOLLECTION, lines));
    const results = borrow(12, (out) => {
      const polygons = call('Polygonize_full', pointer, out, out + 4, out + 8);
      return [polygons, ...heap().HEAPU32.subarray(out / 4, out / 4 + 3)];
    });
    return results.map((result) => wrap(take(result)));
  });
  // For nested lists, the four kinds of result come first, and the lists within each.
  const pick = (list: unknown[], kind: number): unknown =>
    unwrap(list[kind]) ? list[kind] : list.map((inner) => pick(inner as unknown[], kind));
  return [0, 1, 2, 3].map((kind) => pick(outcomes, kind)) as never;
}
