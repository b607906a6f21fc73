import assert from 'node:assert/strict';
import fc from 'fast-check';
import { MPPEncoder, mppLayer } from 'tfjs-geo-encodings';
import { check, geometries, geometriesOf, round } from '../arbitraries.js';
import { applyLayer, close } from '../conformance/assertions.js';

const multi = (coordinates) => ({ type: 'MultiPolygon', coordinates });
const encode = (options, geometry) => new MPPEncoder(options).encode(geometry).values();
const valueAt = (depth, scale) =>
  depth > 0 ? 2 - Math.exp(-depth / scale) : Math.exp(depth / scale);
const box = ([x0, y0, x1, y1]) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
  [x0, y0],
];

const SIDE = 12;
const CELLS = Array.from({ length: (SIDE + 2) ** 2 }, (_, i) => [
  (i % (SIDE + 2)) - 1,
  Math.floor(i / (SIDE + 2)) - 1,
]);
const PROBES = CELLS.map(([x, y]) => [x + 0.3, y + 0.6]);
const span = fc
  .uniqueArray(fc.integer({ min: 0, max: SIDE }), { minLength: 2, maxLength: 2 })
  .map((ends) => ends.toSorted((a, b) => a - b));
const boxes = fc.tuple(span, span).map(([[x0, x1], [y0, y1]]) => [x0, y0, x1, y1]);

/** For boxes less boxes on a lattice, depth is the distance to the nearest cell of the other kind. */
function latticeValues(polygons) {
  const has = ([x0, y0, x1, y1], [x, y]) => x >= x0 && x < x1 && y >= y0 && y < y1;
  const filled = CELLS.map((cell) =>
    polygons.some(([shell, ...holes]) => has(shell, cell) && !holes.some((h) => has(h, cell))),
  );
  return PROBES.map(([x, y], i) => {
    if (!filled[i]) return null;
    const gaps = CELLS.filter((_, k) => !filled[k]).map(([cx, cy]) =>
      Math.hypot(Math.max(cx - x, 0, x - cx - 1), Math.max(cy - y, 0, y - cy - 1)),
    );
    return valueAt(Math.min(...gaps), 2);
  });
}

describe('signed values of polygons that meet', () => {
  it('measure to the outline of boxes on a lattice, however it is turned and moved', () => {
    const polygon = fc.array(boxes, { minLength: 1, maxLength: 3 });
    const polygons = fc.array(polygon, { minLength: 1, maxLength: 40, size: 'medium' });
    const angles = fc.constantFrom(0, 1e-9, 0.3, Math.PI / 4, Math.PI / 2, 2);
    return check(120, polygons, angles, fc.constantFrom(0, 6.7e6), (some, angle, shift) => {
      // Copies, so that no polygon stands alone: holes may cross their shells here.
      const list = [...some, ...some.filter((rings) => rings.length > 1)];
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const move = ([x, y]) => [shift + x * cos - y * sin, shift + x * sin + y * cos];
      const options = { referencePoints: PROBES.map(move), scale: 2 };
      const shape = multi(list.map((rings) => rings.map((ring) => box(ring).map(move))));
      const outside = encode(options, shape);
      const expected = latticeValues(list).map((value, i) => value ?? outside[i]);
      close(encode({ ...options, signed: true }, shape), expected, 2e-5);
    });
  });

  it('change nothing outside, for any rings at all', () => {
    const grid = { region: [0.0137, 0.0291, 100, 100], resolution: 4.1237 };
    const lists = fc.oneof(geometries, geometriesOf(round));
    return check(200, lists, (list) => {
      const whole = { type: 'GeometryCollection', geometries: list };
      const capped = encode({ ...grid, signed: true }, whole).map((value) => Math.min(value, 1));
      close(capped, encode(grid, whole), 2e-5);
    });
  });

  it('keep the samples of seams for distance: samples', () => {
    const shape = multi([[box([0, 0, 10, 10])], [box([5, 0.7, 15, 9])]]);
    const options = { referencePoints: [[5, -3]], scale: 9, distance: 'samples', spacing: 50 };
    const wide = { ...options, region: [-500, -500, 500, 500] };
    close(encode({ ...wide, signed: true }, shape), [Math.exp(-3.7 / 9)], 2e-5);
  });

  it('take edges that are shared but for rounding', async () => {
    const shape =
      'MULTIPOLYGON(((0 0, 90 0, 90 30.0000000000003, 0 10, 0 0)),' +
      '((0 10.0000000000002, 45 20.0000000000004, 90 30, 90 90, 0 90, 0 10.0000000000002)))';
    const options = {
      region: [0, 0, 90, 90],
      referencePoints: [[45, 22]],
      scale: 20,
      signed: true,
    };
    close(encode(options, shape), [valueAt(22, 20)], 2e-5);
    close(await applyLayer(mppLayer(options), [shape]), [valueAt(22, 20)], 2e-5);
  });

  it('keep a real gap, however thin', () => {
    const shape = multi([[box([0, 0, 50, 90])], [box([50.000001, 0, 90, 90])]]);
    const options = { referencePoints: [[45, 45]], scale: 20, signed: true };
    close(encode(options, shape), [valueAt(5, 20)], 2e-5);
  });

  it('show no seam after align has turned a vertex off the edge that it lay on', () => {
    const whole = 'POLYGON((0 0, 70 0, 70 30, 0 30, 0 0))';
    const parts =
      'MULTIPOLYGON(((0 0, 70 0, 70 30, 0 0)), ((0 0, 7 3, 0 30, 0 0)),' +
      '((7 3, 49 21, 0 30, 7 3)), ((49 21, 70 30, 0 30, 49 21)))';
    const options = { extent: 1, resolution: 0.1, frame: 'shape', align: true, signed: true };
    close(encode(options, parts), encode(options, whole), 2e-5);
  });

  it('cope with thousands of polygons on top of each other', () => {
    const turned = Array.from({ length: 3000 }, (_, i) => {
      const [cos, sin] = [Math.cos(i), Math.sin(i)];
      return [box([-9, -9, 9, 9]).map(([x, y]) => [x * cos - y * sin, x * sin + y * cos])];
    });
    const options = { referencePoints: [[0, 0]], scale: 10, signed: true };
    close(encode(options, multi(turned)), [valueAt(9 * Math.SQRT2, 10)], 1e-3);
    const copies = multi(turned.map(() => turned[1]));
    close(encode(options, copies), [valueAt(9, 10)], 2e-5);
  });

  it('never fail, whatever the sizes of the coordinates', () => {
    const odd = fc.constantFrom(
      0,
      5e-324,
      1e-170,
      1,
      1 + 2e-16,
      1 + 1e-13,
      1 + 4e-13,
      2,
      -1e15,
      1e15,
    );
    const encoder = new MPPEncoder({ region: [-1, -1, 3, 3], resolution: 1, signed: true });
    return check(200, geometriesOf(odd), (list) => {
      const values = encoder.encode({ type: 'GeometryCollection', geometries: list }).values();
      assert(values.every((value) => value >= 0 && value <= 2));
    });
  });
});
