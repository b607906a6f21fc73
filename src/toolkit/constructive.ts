// Geometries derived from one geometry: hulls, centres, boxes and tessellations.
// A missing geometry gives null.
import { checkFlag, checkKeys, invalidOption } from '../options/check.js';
import { broadcast, eachShape, numbers, shapes } from './broadcast.js';
import type { Each, Geometries, Made, Numbers } from './broadcast.js';
import type { Geometry, GeometryCollection, LineString, MultiPoint, Point } from './class-types.js';
import { pointerOf } from './geos/cache.js';
import { construct } from './geos/operations.js';
import { borrow, call, heap } from './geos/runtime.js';
import { destroy, take } from './geos/transfer.js';
import { splitKeyword } from './keywords.js';
import { finiteOption } from './options.js';
import { readShape } from './read.js';
import { GEOMETRYCOLLECTION, MULTIPOINT, POINT, POLYGON, Shape } from './shape.js';
import { wrap } from './value.js';

export type Construction<Result = Geometry> = <G extends Geometries>(
  geometry: G,
) => Made<G, Result>;

export interface TessellationOptions<T extends Numbers = number> {
  /** Vertices closer than this count as one. Default 0. */
  tolerance?: T;
  /** Gives the edges, as a MultiLineString, in place of the polygons. */
  onlyEdges?: boolean;
}

export interface VoronoiOptions<
  T extends Numbers = number,
  E extends Geometries = null,
> extends TessellationOptions<T> {
  /** The diagram covers at least the box around this geometry. */
  extendTo?: E;
  /** Gives the cells in the order of the vertices, which must then be distinct. */
  ordered?: boolean;
}

/** @internal */
export function construction<Result = Geometry>(name: string): Construction<Result> {
  return (geometry) => eachShape(geometry, null, (shape) => construct(name, shape));
}

/** The centre of mass, which may lie outside the geometry. */
export const centroid: Construction<Point> = construction('GetCentroid');
/** A point that is sure to lie on or in the geometry. */
export const pointOnSurface: Construction<Point> = construction('PointOnSurface');
/** The smallest convex geometry around the vertices. */
export const convexHull: Construction = construction('ConvexHull');
/** The smallest box with sides along the axes. */
export const envelope: Construction = construction('Envelope');
/** The rectangle of least area, at any angle. Also called `minimumRotatedRectangle`. */
export const orientedEnvelope: Construction = construction('MinimumRotatedRectangle');
/** The line whose length is `minimumClearance`. */
export const minimumClearanceLine: Construction<LineString> = construction('MinimumClearanceLine');
/** The distinct vertices. */
export const extractUniquePoints: Construction<MultiPoint> = construction(
  'Geom_extractUniquePoints',
);

/** Triangles that exactly fill a polygon. */
export function constrainedDelaunayTriangles<G extends Geometries>(
  geometry: G,
): Made<G, GeometryCollection> {
  return eachShape(geometry, null, (shape) =>
    construct('ConstrainedDelaunayTriangulation', shape.withoutEmpties()),
  );
}

/** The rings of a polygon or the ends of a line. Null for a GeometryCollection. */
export function boundary<G extends Geometries>(geometry: G): Each<G, Geometry | null> {
  return eachShape(geometry, null, (shape) =>
    shape.type === GEOMETRYCOLLECTION ? null : construct('Boundary', shape),
  );
}

/** A hull around the vertices. `ratio` runs from 0 (the default, most concave) to 1 (convex). */
export function concaveHull<G extends Geometries>(
  geometry: G,
  ratio: number | { ratio?: number; allowHoles?: boolean } = {},
  others?: { allowHoles?: boolean },
): Made<G> {
  const [given, options] = splitKeyword('ratio', ratio, others);
  checkKeys(options, ['allowHoles']);
  const share = finiteOption('ratio', given, 0);
  const allowHoles = Number(checkFlag('allowHoles', options.allowHoles));
  return eachShape(geometry, null, (shape) => construct('ConcaveHull', shape, share, allowHoles));
}

/** The smallest circle around a geometry, as a polygon. */
export function minimumBoundingCircle<G extends Geometries>(geometry: G): Made<G> {
  return eachShape(geometry, null, (shape) => {
    if (shape.isEmpty) return wrap(Shape.empty(POLYGON));
    const pointer = pointerOf(shape);
    const circle = borrow(12, (radius) => {
      const result = call('MinimumBoundingCircle', pointer, radius, radius + 8);
      destroy(heap().HEAPU32[radius / 4 + 2]);
      return result;
    });
    return wrap(take(circle));
  });
}

/**
 * A radius of the largest circle inside a polygon: the line from its centre to the boundary.
 * `tolerance` defaults to a thousandth of the polygon's width or height, whichever is more.
 */
export function maximumInscribedCircle<G extends Geometries, T extends Numbers = number>(
  geometry: G,
  options: { tolerance?: T | null } = {},
): Made<G | T, LineString> {
  checkKeys(options, ['tolerance']);
  const tolerances = numbers('tolerance', options.tolerance ?? 0);
  return broadcast([shapes(geometry), tolerances], null, (shape, tolerance) => {
    if (tolerance < 0) throw invalidOption('tolerance', 'positive', tolerance);
    const [x0, y0, x1, y1] = shape.bounds;
    const size = Math.max(x1 - x0, y1 - y0);
    return construct('MaximumInscribedCircle', shape, tolerance || size / 1000);
  });
}

/** The Delaunay triangles of the vertices. */
export function delaunayTriangles<G extends Geometries, T extends Numbers = number>(
  geometry: G,
  options: TessellationOptions<T> = {},
): Made<G | T, GeometryCollection> {
  checkKeys(options, ['tolerance', 'onlyEdges']);
  const onlyEdges = Number(checkFlag('onlyEdges', options.onlyEdges));
  const tolerances = numbers('tolerance', options.tolerance ?? 0);
  return broadcast([shapes(geometry), tolerances], null, (shape, tolerance) =>
    construct('DelaunayTriangulation', shape, tolerance, onlyEdges),
  );
}

/** The Voronoi cells of the vertices. */
export function voronoiPolygons<
  G extends Geometries,
  T extends Numbers = number,
  E extends Geometries = null,
>(
  geometry: G,
  options: VoronoiOptions<T, E> = {},
): Made<G | T | NonNullable<E>, GeometryCollection> {
  checkKeys(options, ['tolerance', 'extendTo', 'onlyEdges', 'ordered']);
  const onlyEdges = checkFlag('onlyEdges', options.onlyEdges);
  const ordered = checkFlag('ordered', options.ordered);
  const flags = onlyEdges ? 1 : ordered ? 2 : 0;
  const tolerances = numbers('tolerance', options.tolerance ?? 0);
  // A missing extent is no extent, and does not make the result missing.
  const extents = { ...shapes(options.extendTo ?? null), read: (e: unknown) => [readShape(e)] };
  return broadcast([shapes(geometry), tolerances, extents], null, (shape, tolerance, [extent]) =>
    construct(
      'VoronoiDiagram',
      flags === 2 ? verticesOf(shape) : shape,
      extent ? pointerOf(extent) : 0,
      tolerance,
      flags,
    ),
  );
}

/** Asked to order cells by the vertices of a ring, GEOS recurses without end. */
function verticesOf(shape: Shape): Shape {
  const points = shape
    .paths()
    .flatMap((path) => path.positions().map((p) => Shape.path(POINT, p, path.hasZ, path.hasM)));
  return Shape.of(MULTIPOINT, points, shape.srid);
}
