// Makes many geometries at once. Each level of array beyond one geometry's gives an array.
import { checkKeys } from '../options/check.js';
import { broadcast, depthOf, isNumberList, numbers } from './broadcast.js';
import type { Each, Geometries, Many, Numbers, Operand } from './broadcast.js';
import type {
  Geometry,
  GeometryCollection,
  LineString,
  LinearRing,
  MultiLineString,
  MultiPoint,
  MultiPolygon,
  Point,
  Polygon,
} from './class-types.js';
import { buildCollection, buildLine, buildPoint, buildPolygon, buildRing } from './coordinates.js';
import { invalidArgument } from './errors.js';
import { onByDefault } from './options.js';
import { GEOMETRYCOLLECTION, MULTILINESTRING, MULTIPOINT, MULTIPOLYGON } from './shape.js';
import { LINEARRING, POLYGON, Shape } from './shape.js';
import { wrap } from './value.js';

type Parts = Many<Geometry | null> | Numbers;

/** `Result` if `Input` is the makings of one, or else arrays of it. */
type Built<Input, One, Result> = Input extends One
  ? Result
  : Input extends readonly (infer Item)[]
    ? Built<Item, One, Result>[]
    : Result;
type Vertex = ArrayLike<number>;
type Path = readonly Vertex[];
type ListOf<Coordinates> = readonly (Coordinates | Geometry | null)[];

/** An operand whose items are the innermost `levels` of array, boxed so that none is missing. */
function grouped(value: unknown, levels: number): Operand<unknown[]> {
  const depth = Math.max(depthOf(value, isNumberList) - levels, 0);
  return { value, depth, read: (item) => [item] };
}

/** The levels of array in one part: none if the parts are geometries, else `levels`. */
function partLevels(value: unknown, levels: number): number {
  let leaf = value;
  for (let i = depthOf(value, isNumberList); i > 0; i--) leaf = (leaf as unknown[])[0];
  return typeof leaf === 'number' ? levels : 0;
}

/** Unlike elsewhere, NaN here is a value. */
function ordinates(name: string, value: unknown): Operand<number> {
  const operand = numbers(name, value);
  return { ...operand, read: (item, row) => operand.read(item, row) ?? NaN };
}

/** Positions, from themselves or from their x, y and z apart. */
function zip(x: unknown, y: unknown, z: unknown): unknown {
  if (y === undefined && z === undefined) return x;
  const [xs, ys] = [ordinates('x', x), ordinates('y', y)];
  if (z === undefined) return broadcast([xs, ys], null, (a, b) => [a, b]);
  return broadcast([xs, ys, ordinates('z', z)], null, (a, b, c) => [a, b, c]);
}

function buildEach(value: unknown, levels: number, build: (item: unknown) => Shape): never {
  if (value === undefined) throw invalidArgument('The first argument', 'an array', value);
  return broadcast([grouped(value, levels)], null, ([item]) => wrap(build(item)));
}

/** Points from positions, or from x, y and z apart. */
export function points<C extends Numbers>(positions: C): Built<C, Vertex, Point>;
export function points<X extends Numbers, Y extends Numbers, Z extends Numbers = number>(
  x: X,
  y: Y,
  z?: Z,
): Each<X | Y | Z, Point>;
export function points(x: unknown, y?: unknown, z?: unknown): unknown {
  const positions = zip(x, y, z);
  if (Array.isArray(positions) && positions.length === 0) return [];
  return buildEach(positions, 1, buildPoint);
}

export interface PathMaker<Result> {
  <C extends Numbers>(positions: C): Built<C, Path, Result>;
  <X extends Numbers>(x: X, y: Numbers, z?: Numbers): Built<X, Vertex, Result>;
}

/** Lines from lists of positions, or from x, y and z apart. */
export const linestrings: PathMaker<LineString> = (x: unknown, y?: unknown, z?: unknown) =>
  buildEach(zip(x, y, z), 2, buildLine);

/** As `linestrings`, with each line closed. */
export const linearrings: PathMaker<LinearRing> = (x: unknown, y?: unknown, z?: unknown) =>
  buildEach(zip(x, y, z), 2, buildRing);

/** Polygons from shells, as rings or lists of positions. `holes` has a list of rings for each. */
export function polygons<S extends Parts>(
  shells: S,
  options: { holes?: Parts } = {},
): Built<S, Path, Polygon> {
  checkKeys(options, ['holes']);
  const rings = grouped(shells, partLevels(shells, 2));
  const holes = grouped(options.holes, partLevels(options.holes, 2) + 1);
  return broadcast([rings, holes], null, ([shell], [inner]) => wrap(buildPolygon(shell, inner)));
}

/** Rectangles. The ring starts at `(xmax, ymin)`, or runs clockwise from `(xmin, ymin)`. */
export function box<A extends Numbers, B extends Numbers, C extends Numbers, D extends Numbers>(
  xmin: A,
  ymin: B,
  xmax: C,
  ymax: D,
  options: { ccw?: boolean } = {},
): Each<A | B | C | D, Polygon> {
  checkKeys(options, ['ccw']);
  const ccw = onByDefault('ccw', options.ccw);
  return broadcast(
    [numbers('xmin', xmin), numbers('ymin', ymin), numbers('xmax', xmax), numbers('ymax', ymax)],
    null,
    (x0, y0, x1, y1) => {
      const ring = ccw
        ? [x1, y0, x1, y1, x0, y1, x0, y0, x1, y0]
        : [x0, y0, x0, y1, x1, y1, x1, y0, x0, y0];
      return wrap(Shape.of(POLYGON, [Shape.path(LINEARRING, ring)]));
    },
  );
}

function collect(type: number, parts: unknown, levels: number): never {
  return buildEach(parts, partLevels(parts, levels) + 1, (list) => buildCollection(type, list));
}

/** MultiPoints from lists of points or positions. */
export function multipoints<P extends Parts>(parts: P): Built<P, ListOf<Vertex>, MultiPoint> {
  return collect(MULTIPOINT, parts, 1);
}

/** MultiLineStrings from lists of lines, or of their positions. */
export function multilinestrings<P extends Parts>(
  parts: P,
): Built<P, ListOf<Path>, MultiLineString> {
  return collect(MULTILINESTRING, parts, 2);
}

/** MultiPolygons from lists of polygons, or of their shells' positions. */
export function multipolygons<P extends Parts>(parts: P): Built<P, ListOf<Path>, MultiPolygon> {
  return collect(MULTIPOLYGON, partLevels(parts, 2) ? polygons(parts) : parts, 0);
}

/** GeometryCollections from lists of geometries. */
export function geometrycollections<G extends Geometries>(
  parts: readonly G[],
): Each<G, GeometryCollection> {
  const lists = { value: parts, depth: Math.max(depthOf(parts) - 1, 0), read: (l: unknown) => [l] };
  return broadcast([lists], null, ([list]) => wrap(buildCollection(GEOMETRYCOLLECTION, list)));
}
