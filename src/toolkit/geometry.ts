import { OptionError } from '../errors.js';
import { checkKeys } from '../options/check.js';
import type { Each, Geometries, Made, Numbers } from './broadcast.js';
import { BUFFER_KEYS, buffer } from './buffer.js';
import type { BufferOptions } from './buffer.js';
import { splitKeyword } from './keywords.js';
import type { Keyword } from './keywords.js';
import type { Point } from './class-types.js';
import * as constructive from './constructive.js';
import * as editing from './editing.js';
import { shapeToGeoJson } from './geojson.js';
import type { GeoJsonGeometry } from './geojson.js';
import { isReady } from './geos/runtime.js';
import { toWkb, toWkt } from './io.js';
import * as measurement from './measurement.js';
import * as overlay from './overlay.js';
import * as predicates from './predicates.js';
import * as properties from './properties.js';
import { LINEARRING, TYPE_NAMES } from './shape.js';
import type { Bounds, Position, Shape } from './shape.js';
import { SHAPE } from './value.js';

/**
 * The base of the eight classes. A geometry is immutable, and needs no freeing. Each property and
 * method is the function of the same name, with this geometry as its first argument.
 */
export abstract class Geometry {
  /** @internal */
  declare readonly [SHAPE]: Shape;

  /** @internal */
  protected constructor(shape: Shape) {
    if (new.target === Geometry) {
      const advice = 'Use a class such as Point, or fromWkt.';
      throw new OptionError('INVALID_ARGUMENT', `Geometry is abstract. ${advice}`);
    }
    this[SHAPE] = shape;
    Object.freeze(this);
  }

  get geomType(): (typeof TYPE_NAMES)[number] {
    return TYPE_NAMES[this[SHAPE].type];
  }

  /** A copy of the vertices of a point, line or ring. Other types have them in their parts. */
  get coords(): Position[] {
    if (this[SHAPE].isPath) return this[SHAPE].positions();
    const parts = this[SHAPE].isCollection ? 'geoms' : 'exterior and interiors';
    throw new OptionError('INVALID_ARGUMENT', `A ${this.geomType} has no coords: see its ${parts}`);
  }

  get area(): number {
    return measurement.area(this as Geometry);
  }

  get length(): number {
    return measurement.length(this as Geometry);
  }

  get minimumClearance(): number {
    return measurement.minimumClearance(this as Geometry);
  }

  get bounds(): Bounds {
    return [...this[SHAPE].bounds];
  }

  get hasZ(): boolean {
    return this[SHAPE].hasZ;
  }

  get hasM(): boolean {
    return this[SHAPE].hasM;
  }

  get isEmpty(): boolean {
    return this[SHAPE].isEmpty;
  }

  get isValid(): boolean {
    return properties.isValid(this as Geometry);
  }

  get isSimple(): boolean {
    return properties.isSimple(this as Geometry);
  }

  get isRing(): boolean {
    return properties.isRing(this as Geometry);
  }

  get isClosed(): boolean {
    return this[SHAPE].type === LINEARRING || properties.isClosed(this as Geometry);
  }

  get boundary(): Geometry | null {
    return constructive.boundary(this as Geometry);
  }

  get centroid(): Point {
    return constructive.centroid(this as Geometry);
  }

  get convexHull(): Geometry {
    return constructive.convexHull(this as Geometry);
  }

  get envelope(): Geometry {
    return constructive.envelope(this as Geometry);
  }

  get orientedEnvelope(): Geometry {
    return constructive.orientedEnvelope(this as Geometry);
  }

  get minimumRotatedRectangle(): Geometry {
    return this.orientedEnvelope;
  }

  /** Unlike `toWkt`, this does not round to six decimals. */
  get wkt(): string {
    return toWkt(this as Geometry, { roundingPrecision: -1 });
  }

  get wkb(): Uint8Array {
    return toWkb(this as Geometry);
  }

  /** Exact, so with `geomType` it serves as a key of a Map or a Set. */
  get wkbHex(): string {
    return toWkb(this as Geometry, { hex: true });
  }

  pointOnSurface(): Point {
    return constructive.pointOnSurface(this as Geometry);
  }

  representativePoint(): Point {
    return this.pointOnSurface();
  }

  normalize(): Geometry {
    return editing.normalize(this as Geometry);
  }

  reverse(): Geometry {
    return editing.reverse(this as Geometry);
  }

  /** As in Shapely, `quadSegs` defaults to 16 here, and to 8 in the function. */
  buffer<D extends Numbers>(
    distance: Keyword<'distance', D, BufferOptions>,
    others?: BufferOptions,
  ): Made<D> {
    const [widths, options] = splitKeyword('distance', distance, others);
    checkKeys(options, BUFFER_KEYS);
    return buffer(this as never, widths as D, { ...options, quadSegs: options.quadSegs ?? 16 });
  }

  simplify<T extends Numbers>(
    tolerance: Keyword<'tolerance', T, editing.SimplifyOptions>,
    options?: editing.SimplifyOptions,
  ): Made<T> {
    return editing.simplify(this as never, tolerance, options);
  }

  segmentize<L extends Numbers>(maxSegmentLength: Keyword<'maxSegmentLength', L>): Made<L> {
    return editing.segmentize(this as never, maxSegmentLength);
  }

  distance<G extends Geometries>(other: G): Each<G, number> {
    return measurement.distance(this as never, other);
  }

  hausdorffDistance<G extends Geometries>(other: G): Each<G, number> {
    return measurement.hausdorffDistance<never, G, never>(this as never, other);
  }

  intersection<G extends Geometries>(other: G, options?: overlay.OverlayOptions): Made<G> {
    return overlay.intersection(this as never, other, options);
  }

  union<G extends Geometries>(other: G, options?: overlay.OverlayOptions): Made<G> {
    return overlay.union(this as never, other, options);
  }

  difference<G extends Geometries>(other: G, options?: overlay.OverlayOptions): Made<G> {
    return overlay.difference(this as never, other, options);
  }

  symmetricDifference<G extends Geometries>(other: G, options?: overlay.OverlayOptions): Made<G> {
    return overlay.symmetricDifference(this as never, other, options);
  }

  contains<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.contains(this as never, other);
  }

  containsProperly<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.containsProperly(this as never, other);
  }

  coveredBy<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.coveredBy(this as never, other);
  }

  covers<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.covers(this as never, other);
  }

  crosses<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.crosses(this as never, other);
  }

  disjoint<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.disjoint(this as never, other);
  }

  intersects<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.intersects(this as never, other);
  }

  overlaps<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.overlaps(this as never, other);
  }

  touches<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.touches(this as never, other);
  }

  within<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.within(this as never, other);
  }

  equals<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.equals(this as never, other);
  }

  equalsIdentical<G extends Geometries>(other: G): Each<G, boolean> {
    return predicates.equalsIdentical(this as never, other);
  }

  equalsExact<G extends Geometries>(
    other: G,
    tolerance?: number | predicates.EqualsExactOptions,
    options?: Omit<predicates.EqualsExactOptions, 'tolerance'>,
  ): Each<G, boolean> {
    return predicates.equalsExact(this as never, other, tolerance, options) as Each<G, boolean>;
  }

  dwithin<G extends Geometries, D extends Numbers>(
    other: G,
    distance: Keyword<'distance', D>,
  ): Each<G | D, boolean> {
    return predicates.dwithin(this as never, other, distance);
  }

  relate<G extends Geometries>(other: G): Each<G, string, null> {
    return predicates.relate(this as never, other);
  }

  relatePattern<G extends Geometries>(other: G, pattern: string): Each<G, boolean> {
    return predicates.relatePattern(this as never, other, pattern);
  }

  /** A GeoJSON geometry object. The encoders and layers read a geometry through this. */
  toGeoJSON(): GeoJsonGeometry {
    return shapeToGeoJson(this[SHAPE]);
  }

  toJSON(): GeoJsonGeometry {
    return this.toGeoJSON();
  }

  toString(): string {
    return this.wkt;
  }

  /** What Node's `console.log` shows. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const text = isReady() ? toWkt(this as Geometry, { roundingPrecision: 3 }) : this.geomType;
    return `<${text.length > 78 ? `${text.slice(0, 75)}...` : text}>`;
  }
}
