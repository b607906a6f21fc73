// Compiled, never run: what a TypeScript user gets back from the toolkit.
import type { MPPEncoder } from 'tfjs-geo-encodings';
import * as g from 'tfjs-geo-encodings/geometry';
import type { FileFeature } from 'tfjs-geo-encodings/node';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

declare const encoder: MPPEncoder;
declare const features: FileFeature[];
declare const texts: string[];
declare const gappy: (g.Geometry | null)[];
const point = new g.Point(0, 0);

is<boolean>()(g.contains(point, 'POINT (0 0)'));
is<boolean[]>()(g.contains(g.buffer(point, 1), texts));
is<boolean[][]>()(g.intersects([[point]], gappy));
is<boolean[]>()(point.dwithin(point, [1, 2]));
is<boolean[]>()(g.containsXy(point, new Float64Array(2), 0));
is<number>()(g.area({ type: 'Point', coordinates: [0, 0] }));
is<g.Geometry>()(g.fromWkt('POINT (0 0)'));
is<g.Geometry>()(g.fromWkb(new Uint8Array(21)));
is<(g.Geometry | null)[]>()(g.fromWkt(texts, { onInvalid: 'ignore' }));
is<(g.Geometry | null)[]>()(g.buffer(gappy, 1, { capStyle: g.BufferCapStyle.flat }));
is<g.Geometry[]>()(g.translate(point, { xoff: [1, 2], yoff: 3 }));
is<g.Geometry>()(point.buffer(1).union(point));
is<g.Point[]>()(g.centroid(texts));
is<g.Point>()(g.points([1, 2]));
is<g.Point[]>()(g.points([[1, 2]]));
is<g.MultiPoint>()(g.multipoints([[1, 2]]));
is<g.Polygon>()(g.box(0, 0, 1, 1));
is<g.GeometryCollection>()(g.polygonizeFull(texts)[0]);
is<g.GeometryCollection[]>()(g.polygonize([texts]));
is<string>()(g.toWkb(point, { hex: true }));
is<g.Geometry[]>()(g.getParts(point));
is<g.Geometry>()(g.simplify(point, { tolerance: 1, preserveTopology: false }));
is<g.Geometry[]>()(g.buffer(point, { distance: [1, 2] }));
is<boolean>()(g.equalsExact(point, point, 0.1));
encoder.encodeBatch(g.simplify(texts, 1));
is<number[]>()(g.area(features));
is<number>()(g.area({ geometry: 'POINT (0 0)', type: 7, name: 'well' }));
encoder.encodeBatch(features);
encoder.encode({ geometry: point, type: 'well' });

// @ts-expect-error One geometry gives one number.
is<number[]>()(g.area(point));
// @ts-expect-error A record's geometry is not a number.
g.area({ geometry: 7 });
// @ts-expect-error Options are in camelCase.
g.buffer(point, 1, { quad_segs: 2 });
// @ts-expect-error A geometry is immutable.
point.x = 1;
