import assert from 'node:assert/strict';
import fs from 'node:fs';
import { seededRandom } from '../../dist/samples/augment.js';
import { ShapeIndex, centreOf, continuation } from '../../dist/context/shape-index.js';
import { close } from '../conformance/assertions.js';
import { flatOf, listOf } from './shapes.js';

const RADIUS = 6_371_008.8;
const vectors = JSON.parse(fs.readFileSync(new URL('../vectors/nearest.json', import.meta.url)));

function nearest(index, shape, k, options) {
  const { count, indices, distances } = index.nearest(flatOf(shape), k, options);
  return Array.from({ length: count }, (_, i) => [indices[i], distances[i]]);
}

describe('ShapeIndex', () => {
  for (const [name, lonLat, slack] of [
    ['plane', false, 1e-9],
    ['sphere', true, 1e-5],
  ]) {
    it(`gives the distances of ${lonLat ? 'S2' : 'Shapely'}, and exactly 0 for contact`, () => {
      const { shapes, distances } = vectors[name];
      const index = new ShapeIndex(listOf(shapes), lonLat);
      shapes.forEach((shape, i) => {
        const expected = shapes.map((_, j) => distances[Math.max(i, j)][Math.min(i, j)] ?? 0);
        const sorted = expected.toSorted((a, b) => a - b);
        for (const k of [3, shapes.length]) {
          const found = nearest(index, shape, k);
          assert.equal(found.length, k);
          found.forEach(([j, distance], rank) => {
            const tolerance = expected[j] < slack / 1e3 ? 0 : slack + 1e-8 * expected[j];
            const message = `${i} to ${j}: ${distance} for ${expected[j]}`;
            assert(tolerance ? Math.abs(distance - expected[j]) <= tolerance : !distance, message);
            close(distance, sorted[rank], slack + 1e-8 * distance, message);
          });
        }
      });
    });

    for (const kinds of [1, 4]) {
      it(`agrees with measuring every pair of ${kinds > 1 ? 'shapes' : 'points'} in the ${name}`, () => {
        const random = seededRandom(kinds);
        const whole = (n) => Math.floor(random() * n);
        // A coarse lattice, so that there are ties, copies and contacts.
        const draw = (kind) => {
          let [x, y] = [170 + whole(20), 70 + whole(20)];
          const step = () => `${(x += whole(3) - 1)} ${(y = Math.min(90, y + whole(3) - 1))}`;
          const walk = (n) => Array.from({ length: n }, step).join();
          if (kind === 0) return `POINT(${x} ${y})`;
          if (kind === 1) return `LINESTRING(${walk(whole(4) ? 3 : 100)})`;
          return kind === 2 ? `MULTIPOINT(${walk(12)})` : `POLYGON((${walk(5)}))`;
        };
        const shapes = Array.from({ length: 150 }, () => draw(whole(kinds)));
        const index = new ShapeIndex(listOf(shapes), lonLat);
        const singles = shapes.map((shape) => new ShapeIndex(listOf([shape]), lonLat));
        for (let run = 0; run < 40; run++) {
          const query = draw(run % 2 ? 0 : whole(4));
          const all = singles.map((single, i) => [i, nearest(single, query, 1)[0][1]]);
          all.sort((a, b) => a[1] - b[1]);
          const [k, beyond, fold] = [1 + whole(20), whole(2) * all[whole(60)][1], whole(5)];
          const accept = (i) => i % 4 !== fold;
          const expected = all.filter(([i, distance]) => accept(i) && distance >= beyond);
          assert.deepEqual(nearest(index, query, k, { accept, beyond }), expected.slice(0, k));
        }
      });
    }
  }

  it('looks at few of many identical points, and at none that are too near', () => {
    const index = new ShapeIndex(listOf([...Array(5000).fill('POINT(1 1)'), 'POINT(4 5)']), false);
    let asked = 0;
    index.beatsWorst = function (...given) {
      asked++;
      return ShapeIndex.prototype.beatsWorst.apply(this, given);
    };
    assert.deepEqual(nearest(index, 'POINT(1 1)', 2).flat(), [0, 0, 1, 0]);
    assert.deepEqual(nearest(index, 'POINT(1 1)', 2, { beyond: 1 }), [[5000, 5]]);
    assert(asked > 0 && asked < 200, `${asked}`);
  });

  it('passes over empty shapes, and refuses a bad k or too many shapes', () => {
    const index = new ShapeIndex(listOf(['POINT EMPTY', 'POINT(3 4)']), false);
    assert.deepEqual(nearest(index, 'POINT(0 0)', 1e9), [[1, 5]]);
    assert.deepEqual(nearest(index, 'POINT EMPTY', 1), []);
    assert.deepEqual(nearest(new ShapeIndex(listOf([]), true), 'POINT(0 0)', 1), []);
    assert.throws(() => nearest(index, 'POINT(0 0)', 1.5), /whole k.*got 1.5/);
    assert.throws(() => new ShapeIndex({ count: 2 ** 30 }, false), /33554432 vertices/);
  });
});

describe('centreOf', () => {
  it('weighs edges by their length, and lies on the sphere across the antimeridian', () => {
    close(centreOf(flatOf('LINESTRING(0 0, 1 0, 2 0, 10 0)'), false), [5, 0, 0], 1e-12);
    close(centreOf(flatOf('MULTIPOINT(0 0, 4 2)'), false), [2, 1, 0], 1e-12);
    close(centreOf(flatOf('LINESTRING(150 0, 160 0, -150 0)'), true), [-RADIUS, 0, 0], 1e-6);
  });
});

describe('continuation', () => {
  const square = 'POLYGON((0 0, 4 0, 4 4, 0 4))';
  const line = 'LINESTRING(0 5, 0 0, 4 0, 4 0)';
  for (const [what, a, b, expected, lonLat = false] of [
    ['a line straight on', line, 'LINESTRING(9 9, 8 0, 4 0)', 1],
    ['a turn', line, 'LINESTRING(4 0, 7 4)', 0.6],
    ['a sharp turn', line, 'LINESTRING(4 0, 3 1)', 0],
    ['a gap', line, 'LINESTRING(4.01 0, 8 0)', 0],
    ['a line from a corner', line, 'LINESTRING(0 0, -4 0)', 0],
    ['the same line', line, line, 0],
    ['a line from a polygon', square, 'LINESTRING(4 0, 8 0)', 0],
    ['part of a wall', square, 'POLYGON((4 1, 9 1, 9 7, 4 7, 4 2))', 3 / 16],
    ['a corner', square, 'POLYGON((4 4, 8 4, 8 8, 4 8))', 0],
    ['a filled hole', square, 'POLYGON((-1 -1, 9 -1, 9 9, -1 9), (0 0, 0 4, 4 4, 4 0))', 1],
    ['the antimeridian', 'LINESTRING(150 0, 180 0)', 'LINESTRING(-180 0, -100 0)', 1, true],
    ['a turn at the pole', 'LINESTRING(0 80, 0 90)', 'LINESTRING(50 90, 120 60)', 0.5, true],
    ['octants', 'POLYGON((0 0, 90 0, 0 90))', 'POLYGON((0 0, 45 0, 0 -90))', 1 / 6, true],
  ]) {
    it(`is ${expected.toFixed(2)} for ${what}`, () => {
      close(continuation(flatOf(a), flatOf(b), lonLat), expected, 1e-9);
    });
  }
});
