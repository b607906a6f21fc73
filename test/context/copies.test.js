import assert from 'node:assert/strict';
import proj4 from 'proj4';
import { GeoMap, MPPEncoder } from 'tfjs-geo-encodings';
import { seededRandom } from '../../dist/samples/augment.js';
import { contactsIn } from '../../dist/context/contacts.js';
import { MapCopies, withoutNearCopies } from '../../dist/context/copies.js';
import { flatOf } from './shapes.js';

const utm = proj4('+proj=utm +zone=32 +datum=WGS84');
const each = (change) => (point) => point.map(change);
const fixed = (decimals) => each((value) => Number(value.toFixed(decimals)));
const point = (coordinates) => ({ type: 'Point', coordinates });

/** 150 paths of one vertex or many, scattered over 3 km. Each has an edge of a millimetre. */
function scatter(seed, lonLat) {
  const random = seededRandom(seed);
  return Array.from({ length: 150 }, (_, i) => {
    const [x, y] = [500_000 + 3000 * random(), 5_400_000 + 3000 * random()];
    const count = [1, 4, i % 2 ? 5 : 40][i % 3];
    const path = Array.from({ length: count }, (_, j) => {
      const angle = (2 * Math.PI * (j + random() / 2)) / count;
      return [x + 30 * Math.cos(angle), y + 30 * Math.sin(angle)];
    });
    if (count > 1) path.push([path.at(-1)[0] + 1e-3, path.at(-1)[1]]);
    return lonLat ? path.map((vertex) => utm.inverse(vertex)) : path;
  });
}

function shapeOf(path, i) {
  if (i % 3 === 0) return point(path[0]);
  if (i % 3 === 1) return { type: 'LineString', coordinates: path };
  return { type: 'Polygon', coordinates: [path] };
}

/** Also merges repeated vertices, reverses each path, and restarts each ring. */
function copyOf(path, i, change) {
  const moved = path.map(change).filter((v, j, all) => String(v) !== String(all[j - 1]));
  if (i % 3 === 2) moved.push(moved.shift());
  return shapeOf(moved.reverse(), i);
}

describe('MapCopies', () => {
  const changes = [
    ['as it is', false, (vertex) => vertex],
    ...[0, 1, 3, 6].map((n) => [`with ${n} decimals of a metre`, false, fixed(n)]),
    ...[4, 5, 7, 9].map((n) => [`with ${n} decimals of a degree`, true, fixed(n)]),
    ['cut to centimetres', false, each((value) => Math.floor(100 * value) / 100)],
    ['as float32 metres', false, each(Math.fround)],
    ['as float32 degrees', true, each(Math.fround)],
    ['as float32 in text', false, each((value) => Number(Math.fround(value).toFixed(3)))],
    ['reprojected and back', false, (vertex) => utm.forward(utm.inverse(vertex))],
    ['rounded in degrees on the way', false, (v) => utm.forward(fixed(6)(utm.inverse(v)))],
    ['rounded in metres on the way', true, (v) => utm.inverse(fixed(2)(utm.forward(v)))],
  ];
  changes.forEach(([name, lonLat, change], seed) => {
    it(`finds each shape ${name}, and no other, whichever is in the map`, () => {
      const paths = scatter(seed, lonLat);
      const lists = [paths.map(shapeOf), paths.map((path, i) => copyOf(path, i, change))];
      for (const [rows, features] of [lists, lists.toReversed()]) {
        const copies = new MapCopies(new GeoMap(features, { lonLat }));
        rows.forEach((row, i) => assert.deepEqual(copies.of(flatOf(row)), [i]));
      }
    });
  });

  const copiesAmong = (others, features, shape, lonLat = false) =>
    new MapCopies(new GeoMap([...features, ...others], { lonLat })).of(flatOf(shape));
  const precise = scatter(1, false).map(([first]) => point(first));
  const rounded = precise.map(({ coordinates }) => point(fixed(2)(coordinates)));

  it('keeps a neighbour that is one step of the rounding away', () => {
    const features = ['POINT(500100.13 5400100.27)', 'POINT(500100.12 5400100.28)'];
    assert.deepEqual(copiesAmong(rounded, features, 'POINT(500100.12 5400100.27)'), []);
  });

  it('keeps close neighbours of a shape that is in the map, though one of them is round', () => {
    const [x, y] = [500_100 + Math.PI / 10, 5_400_100 + Math.E / 10];
    const features = [point([x, y]), point([x + 0.01, y]), point([500_100, 5_400_100])];
    features.forEach((shape, i) => assert.deepEqual(copiesAmong(precise, features, shape), [i]));
  });

  it('takes no place between the nodes of a lattice for a node', () => {
    const lattice = Array.from({ length: 100 }, (_, i) => point([i % 10, Math.floor(i / 10)]));
    assert.deepEqual(copiesAmong([], lattice, 'POINT(4.3 4.3)'), []);
  });

  it('keeps other shapes on the same vertices', () => {
    const features = [
      'LINESTRING(0 0, 90 0, 90 90, 40 20, 0 90, 0 0)',
      'POLYGON((0 0, 40 20, 90 0, 90 90, 0 90))',
      'POLYGON((0 0, 90 0, 90 90, 40 20, 0 90))',
      'POINT(0 0)',
    ];
    const shape = 'POLYGON((0.1 0, 90 0, 90 90, 40 20, 0 90))';
    assert.deepEqual(
      copiesAmong(
        rounded.map((_, i) => point([99 + 50 * i, 7])),
        features,
        shape,
      ),
      [2],
    );
  });

  it('finds a copy across the antimeridian, and none in an empty map', () => {
    const features = ['POINT(-180 10.123)', 'POINT(170.001 11)', 'POINT(-170.001 9)'];
    assert.deepEqual(copiesAmong([], features, 'POINT(179.9998 10.1231)', true), [0]);
    assert.deepEqual(copiesAmong([], [], 'POINT(0 0)'), []);
  });
});

describe('views of a map', () => {
  const row = 'POINT(500.004 500.003)';
  const ring =
    'POLYGON((400 400, 600 400, 600 600, 400 600), (480 480, 520 480, 520 520, 480 520))';
  const features = [
    { geometry: 'MULTIPOINT(490.01 490, 470 510)', k: 'a' },
    { geometry: ring, k: 'b' },
    { geometry: 'POINT(500 500)', k: 'a' },
    { geometry: 'POINT(530.25 500)', k: 'a' },
    { geometry: 'LINESTRING(450.75 0, 450 900)', k: 'b' },
  ];
  const mapLess = (...gone) =>
    new GeoMap(
      features.filter((_, i) => !gone.includes(i)),
      { by: 'k' },
    );
  const map = mapLess();
  const sent = (view) => GeoMap.fromShared(structuredClone(view.share()));
  const seen = (around, shape = row) => [
    new MPPEncoder({ around, frame: 'local', extent: 100, resolution: 20 }).encode(shape).values(),
    contactsIn(around)(flatOf(shape)),
  ];

  it('without some features, gives what a map built without them does, in any thread', () => {
    const [first, second] = [0, 1].map((i) => new MapCopies(map).of(flatOf(features[i].geometry)));
    const view = sent(map.without(first).without([...second, ...second]));
    assert.equal(view.size, 3);
    for (const shape of [row, 'POLYGON((440 440, 540 440, 540 540))']) {
      assert.deepEqual(seen(view, shape), seen(mapLess(0, 1), shape));
      assert.notDeepEqual(seen(view, shape), seen(map, shape));
    }
    assert.deepEqual(new MapCopies(view).of(flatOf(ring)), []);
    assert.throws(() => map.without([99]), /number of a feature of the map, got 99/);
  });

  it("without near copies, hides a shape's own copy from it alone, in any thread", () => {
    const view = withoutNearCopies(sent(map));
    assert.deepEqual(seen(view), seen(mapLess(2)));
    assert.notDeepEqual(seen(view), seen(map));
    assert.deepEqual(seen(view, 'POINT(505 500)'), seen(map, 'POINT(505 500)'));
  });
});
