// The parts, vertices and attributes of geometries.
import { checkFlag, checkKeys } from '../options/check.js';
import { broadcast, depthOf, eachShape, numbers, shapes } from './broadcast.js';
import type { Each, Geometries, Made, Numbers, Operand } from './broadcast.js';
import type { Geometry, LinearRing, Point } from './class-types.js';
import { invalidArgument } from './errors.js';
import { pointerOf } from './geos/cache.js';
import { measure } from './geos/operations.js';
import { call } from './geos/runtime.js';
import { GeometryType, POINT, POLYGON, Shape } from './shape.js';
import type { Position } from './shape.js';
import { wrap } from './value.js';

export type Attribute = <G extends Geometries>(geometry: G) => Each<G, number>;

/** One flat list. With `returnIndex`, also the row that each item came from. */
type Flattened<Item, Indexed> = Indexed extends true ? [items: Item[], rows: number[]] : Item[];

function attribute(missing: number, read: (shape: Shape) => number): Attribute {
  return (geometry) => eachShape(geometry, missing, read);
}

function ordinate(name: string): Attribute {
  return attribute(NaN, (shape) => (shape.type === POINT ? measure(name, pointerOf(shape)) : NaN));
}

/** A member of `GeometryType`. */
export const getTypeId: Attribute = attribute(GeometryType.MISSING, (shape) => shape.type);
/** 0 for points, 1 for lines and 2 for polygons. -1 for null and an empty GeometryCollection. */
export const getDimensions: Attribute = attribute(-1, (shape) =>
  call('Geom_getDimensions', pointerOf(shape)),
);
/** The numbers in a vertex: 2, 3 or 4. */
export const getCoordinateDimension: Attribute = attribute(-1, (shape) => shape.stride);
/** The vertices in the whole geometry. */
export const getNumCoordinates: Attribute = attribute(0, (shape) => shape.vertexCount);
/** The vertices of a line or ring, and 0 for other types. */
export const getNumPoints: Attribute = attribute(0, (s) => (s.isLine ? s.vertexCount : 0));
export const getNumInteriorRings: Attribute = attribute(0, (shape) => holesOf(shape).length);
export const getNumGeometries: Attribute = attribute(0, (shape) => membersOf(shape).length);
/** The id of the coordinate system, or 0 for none. It is a label, and changes no result. */
export const getSrid: Attribute = attribute(-1, (shape) => shape.srid);

/** NaN where there is no such coordinate, but an error for an empty point. So are the others. */
export const getX: Attribute = ordinate('GeomGetX');
export const getY: Attribute = ordinate('GeomGetY');
export const getZ: Attribute = ordinate('GeomGetZ');
export const getM: Attribute = ordinate('GeomGetM');

export function setSrid<G extends Geometries, S extends Numbers>(
  geometry: G,
  srid: S,
): Made<G | S> {
  return broadcast([shapes(geometry), integers('srid', srid)], null, (shape, id) =>
    wrap(shape.withSrid(id)),
  );
}

/** A member of a collection. Null if out of range; a negative index counts from the end. */
export function getGeometry<G extends Geometries, I extends Numbers>(
  geometry: G,
  index: I,
): Each<G | I, Geometry | null> {
  return pick(geometry, index, (shape, i) => membersOf(shape).at(i));
}

/** A vertex of a line or ring, indexed as in `getGeometry`. */
export function getPoint<G extends Geometries, I extends Numbers>(
  geometry: G,
  index: I,
): Each<G | I, Point | null> {
  return pick(geometry, index, ({ isLine, ordinates, stride, hasZ, hasM, srid }, i) => {
    const at = i * stride + (i < 0 ? ordinates.length : 0);
    if (!isLine || at < 0 || at >= ordinates.length) return undefined;
    return Shape.path(POINT, ordinates.slice(at, at + stride), hasZ, hasM, srid);
  });
}

/** A hole of a polygon, indexed as in `getGeometry`. */
export function getInteriorRing<G extends Geometries, I extends Numbers>(
  geometry: G,
  index: I,
): Each<G | I, LinearRing | null> {
  return pick(geometry, index, (shape, i) => holesOf(shape).at(i));
}

/** The shell of a polygon, and null for other types. */
export function getExteriorRing<G extends Geometries>(geometry: G): Each<G, LinearRing | null> {
  return eachShape(geometry, null, (s) => (s.type === POLYGON ? wrap(s.parts[0]) : null));
}

/** The members of each collection, one level deep. Any other geometry is its own only part. */
export function getParts<Indexed extends boolean = false>(
  geometry: Geometries,
  options: { returnIndex?: Indexed } = {},
): Flattened<Geometry, Indexed> {
  checkKeys(options, ['returnIndex']);
  return flatten(geometry, options.returnIndex, (shape) => membersOf(shape).map(wrap));
}

/** The shell and then the holes of each polygon. */
export function getRings<Indexed extends boolean = false>(
  geometry: Geometries,
  options: { returnIndex?: Indexed } = {},
): Flattened<LinearRing, Indexed> {
  checkKeys(options, ['returnIndex']);
  return flatten(geometry, options.returnIndex, (shape) =>
    shape.type === POLYGON && !shape.isEmpty ? shape.parts.map(wrap) : [],
  );
}

/** Every vertex as `[x, y]`, followed by z and m on request, which are NaN where absent. */
export function getCoordinates<Indexed extends boolean = false>(
  geometry: Geometries,
  options: { includeZ?: boolean; includeM?: boolean; returnIndex?: Indexed } = {},
): Flattened<Position, Indexed> {
  checkKeys(options, ['includeZ', 'includeM', 'returnIndex']);
  const includeZ = checkFlag('includeZ', options.includeZ);
  const includeM = checkFlag('includeM', options.includeM);
  const positionsOf = (path: Shape): Position[] =>
    path.positions().map((vertex) => {
      const position = [vertex[0], vertex[1]];
      if (includeZ) position.push(path.hasZ ? vertex[2] : NaN);
      if (includeM) position.push(path.hasM ? vertex[path.stride - 1] : NaN);
      return position;
    });
  return flatten(geometry, options.returnIndex, (shape) => shape.paths().flatMap(positionsOf));
}

function membersOf(shape: Shape): readonly Shape[] {
  return shape.isCollection ? shape.parts : [shape];
}

function holesOf(shape: Shape): Shape[] {
  return shape.type === POLYGON ? shape.parts.slice(1) : [];
}

function integers(name: string, value: unknown): Operand<number> {
  const read = (item: unknown): number => {
    if (typeof item === 'number' && item === (item | 0)) return item;
    throw invalidArgument(name, 'a 32-bit integer', item);
  };
  return { ...numbers(name, value), read };
}

function pick(
  geometry: unknown,
  index: unknown,
  find: (shape: Shape, index: number) => Shape | undefined,
): never {
  return broadcast([shapes(geometry), integers('index', index)], null, (shape, i) => {
    const found = find(shape, i);
    return found ? wrap(found) : null;
  });
}

function flatten(
  geometry: unknown,
  returnIndex: unknown,
  itemsOf: (shape: Shape) => unknown[],
): never {
  const isIndexed = checkFlag('returnIndex', returnIndex);
  const rows = Array.isArray(geometry) ? geometry.flat(depthOf(geometry) - 1) : [geometry];
  const lists: unknown[][] = eachShape(rows, [], itemsOf);
  const found = lists.flat();
  return (isIndexed ? [found, lists.flatMap((list, row) => list.map(() => row))] : found) as never;
}
