// Random geometries and grids for the property tests.
import fc from 'fast-check';

/** Seeded, so that every run tries the same cases. */
export function check(numRuns, ...arbitrariesAndPredicate) {
  return fc.assert(fc.asyncProperty(...arbitrariesAndPredicate), { seed: 20, numRuns });
}

/** In and around a region of 100 by 100. Multiples of five land on tile borders and on each other. */
export const round = fc.integer({ min: -4, max: 24 }).map((i) => 5 * i);
const anywhere = fc.noBias(fc.integer({ min: -20_000, max: 120_000 })).map((i) => i / 1000);

export function geometriesOf(coordinate) {
  const position = fc.tuple(coordinate, coordinate);
  const path = (minLength) => fc.array(position, { minLength, maxLength: 9 });
  const polygon = fc.array(path(3), { minLength: 1, maxLength: 3 });
  const typed = (type, coordinates) => coordinates.map((value) => ({ type, coordinates: value }));
  const simple = fc.oneof(
    typed('Point', position),
    typed('MultiPoint', path(0)),
    typed('LineString', path(2)),
    typed('Polygon', polygon),
    typed('MultiPolygon', fc.array(polygon, { maxLength: 3 })),
  );
  const collection = fc
    .array(simple, { maxLength: 3 })
    .map((geometries) => ({ type: 'GeometryCollection', geometries }));
  return fc.array(fc.oneof({ arbitrary: simple, weight: 4 }, collection), {
    minLength: 1,
    maxLength: 4,
  });
}

export const geometries = geometriesOf(fc.oneof(anywhere, round));

export const grids = fc.record({
  region: fc.constantFrom([0, 0, 100, 100], [10, 0, 35, 100], [-7.5, 30, 100, 45]),
  resolution: fc.constantFrom(10, 4, 20, 7.3, 2.5),
  center: fc.boolean(),
});

export const scattered = fc.record({
  region: fc.constant([0, 0, 100, 100]),
  referencePoints: fc.array(fc.tuple(anywhere, fc.oneof(anywhere, round)), {
    minLength: 1,
    maxLength: 300,
    size: 'max',
  }),
  scale: fc.constant(10),
});

/** Applies `change` to every line and ring of a GeoJSON geometry. */
export function mapPaths(geometry, change) {
  if (geometry.geometries) {
    return { ...geometry, geometries: geometry.geometries.map((each) => mapPaths(each, change)) };
  }
  const visit = (list) => (typeof list[0]?.[0] === 'number' ? change(list) : list.map(visit));
  return geometry.type === 'Point'
    ? geometry
    : { ...geometry, coordinates: visit(geometry.coordinates) };
}
