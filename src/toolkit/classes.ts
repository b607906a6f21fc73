import { OptionError } from '../errors.js';
import type { Geometry as Input } from '../geometry/read.js';
import { checkKeys } from '../options/check.js';
import { CORNER_KEYS, offsetCurve } from './buffer.js';
import type { OffsetCurveOptions } from './buffer.js';
import { buildCollection, buildLine, buildPoint, buildPolygon, buildRing } from './coordinates.js';
import { invalidArgument } from './errors.js';
import { Geometry } from './geometry.js';
import { splitKeyword } from './keywords.js';
import type { Keyword } from './keywords.js';
import { isCcw } from './properties.js';
import { GEOMETRYCOLLECTION, MULTILINESTRING, MULTIPOINT, MULTIPOLYGON } from './shape.js';
import type { Shape } from './shape.js';
import { PROTOTYPES, SHAPE, unwrap, wrap } from './value.js';

/** `[x, y]`, `[x, y, z]` or a Point. */
export type PointLike = ArrayLike<number> | Point;
/** A list of positions or points, or a line. */
export type LineLike = Iterable<PointLike> | LineString;
/** A Polygon, `[shell]` or `[shell, holes]`. */
export type PolygonLike = Polygon | readonly [shell: LineLike, holes?: Iterable<LineLike> | null];

const PARTS = new WeakMap<Shape, readonly Geometry[]>();

/** The same frozen list each time, so that `geoms[i]` in a loop does not copy the list. */
function partsOf<T extends Geometry>(geometry: Geometry, first: number = 0): readonly T[] {
  const shape = geometry[SHAPE];
  let parts = PARTS.get(shape);
  if (!parts) PARTS.set(shape, (parts = Object.freeze(shape.parts.slice(first).map(wrap))));
  return parts as readonly T[];
}

function ordinateOf(point: Point, name: string, index: number, exists: boolean = true): number {
  if (exists && !point.isEmpty) return point[SHAPE].ordinates[index];
  const subject = point.isEmpty ? 'An empty point' : 'This point';
  throw new OptionError('INVALID_ARGUMENT', `${subject} has no ${name} coordinate`);
}

/** The x values and the y values. */
function columnsOf({ coords }: Geometry): [number[], number[]] {
  return [coords.map(([x]) => x), coords.map(([, y]) => y)];
}

/** Shapely's constructors refuse these, though `multipoints` and the readers take them. */
function refuseEmpties(name: string, given: unknown, collection: Shape): Shape {
  if (unwrap(given) || !collection.parts.some((part) => part.isEmpty)) return collection;
  throw invalidArgument(name, 'free of empty members', given);
}

export class Point extends Geometry {
  /** With no arguments, each class makes its empty geometry. */
  constructor(position?: PointLike | null);
  constructor(x: number, y: number, z?: number);
  constructor(...args: unknown[]) {
    if (args.length === 3 && args[2] === undefined) args.pop();
    super(buildPoint(args.length > 1 ? args : args[0]));
  }

  get x(): number {
    return ordinateOf(this, 'x', 0);
  }

  get y(): number {
    return ordinateOf(this, 'y', 1);
  }

  /** Throws unless `hasZ`. `getZ` gives NaN instead. */
  get z(): number {
    return ordinateOf(this, 'z', 2, this.hasZ);
  }

  /** Throws unless `hasM`. `getM` gives NaN instead. */
  get m(): number {
    return ordinateOf(this, 'm', this.hasZ ? 3 : 2, this.hasM);
  }

  get xy(): [number[], number[]] {
    return columnsOf(this);
  }
}

export class LineString extends Geometry {
  constructor(coordinates?: LineLike | null) {
    const isRing = new.target === LinearRing || new.target.prototype instanceof LinearRing;
    super(isRing ? buildRing(coordinates) : buildLine(coordinates));
  }

  get xy(): [number[], number[]] {
    return columnsOf(this);
  }

  /** As in Shapely, `quadSegs` defaults to 16 here, and to 8 in the function. */
  offsetCurve(
    distance: Keyword<'distance', number, OffsetCurveOptions>,
    others?: OffsetCurveOptions,
  ): Geometry {
    const [width, options] = splitKeyword('distance', distance, others);
    checkKeys(options, CORNER_KEYS);
    return offsetCurve(this as Geometry, width as number, {
      ...options,
      quadSegs: options.quadSegs ?? 16,
    });
  }
}

/** A closed line. The constructor repeats the first vertex if it has to. */
export class LinearRing extends LineString {
  get isCcw(): boolean {
    return isCcw(this as Geometry);
  }
}

export class Polygon extends Geometry {
  constructor(shell?: LineLike | Polygon | null, holes?: Iterable<LineLike> | null) {
    super(buildPolygon(shell, holes));
  }

  get exterior(): LinearRing {
    return wrap(this[SHAPE].parts[0]);
  }

  get interiors(): readonly LinearRing[] {
    return partsOf(this, 1);
  }
}

export class MultiPoint extends Geometry {
  constructor(points?: Iterable<PointLike | null> | MultiPoint | null) {
    super(refuseEmpties('points', points, buildCollection(MULTIPOINT, points)));
  }

  get geoms(): readonly Point[] {
    return partsOf(this);
  }
}

export class MultiLineString extends Geometry {
  constructor(lines?: Iterable<LineLike | null> | MultiLineString | null) {
    super(refuseEmpties('lines', lines, buildCollection(MULTILINESTRING, lines)));
  }

  get geoms(): readonly LineString[] {
    return partsOf(this);
  }
}

export class MultiPolygon extends Geometry {
  /** As in Shapely, empty polygons are left out. */
  constructor(polygons?: Iterable<PolygonLike | null> | MultiPolygon | null) {
    const collection = buildCollection(MULTIPOLYGON, polygons);
    super(unwrap(polygons) ? collection : collection.withoutEmpties());
  }

  get geoms(): readonly Polygon[] {
    return partsOf(this);
  }
}

export class GeometryCollection extends Geometry {
  /** The members may be in any form that the functions take. */
  constructor(geometries?: Iterable<Input> | Geometry | null) {
    super(buildCollection(GEOMETRYCOLLECTION, geometries));
  }

  get geoms(): readonly Geometry[] {
    return partsOf(this);
  }
}

declare module './value.js' {
  interface Classes {
    Geometry: Geometry;
    Point: Point;
    LineString: LineString;
    LinearRing: LinearRing;
    Polygon: Polygon;
    MultiPoint: MultiPoint;
    MultiLineString: MultiLineString;
    MultiPolygon: MultiPolygon;
    GeometryCollection: GeometryCollection;
  }
}

PROTOTYPES.push(
  ...[Point, LineString, LinearRing, Polygon].map((type) => type.prototype),
  ...[MultiPoint, MultiLineString, MultiPolygon, GeometryCollection].map((type) => type.prototype),
);
