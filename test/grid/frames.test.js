import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { DIVEncoder, MPPEncoder, densify, divLayer, mppLayer } from 'tfjs-geo-encodings';
import { plotEncoding } from 'tfjs-geo-encodings/plot';
import { check, geometries, geometriesOf, mapPaths, round } from '../arbitraries.js';
import { command } from '../cli/command.js';
import { applyLayer, close, read } from '../conformance/assertions.js';

const cases = JSON.parse(fs.readFileSync(new URL('../vectors/frames.json', import.meta.url)));
const WINDOW = { extent: 60, resolution: 10 };
const gap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);
const ring = (points) => ({ type: 'Polygon', coordinates: [points] });

function mapPoints(geometry, change) {
  if (geometry.geometries) {
    return { ...geometry, geometries: geometry.geometries.map((each) => mapPoints(each, change)) };
  }
  const visit = (list) => (typeof list[0] === 'number' ? change(list) : list.map(visit));
  return { ...geometry, coordinates: visit(geometry.coordinates) };
}

/** Turned, moved to where UTM coordinates are, and with each ring started elsewhere. */
function disturbed(geometry, angle, start) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const restart = (path) => {
    const open = String(path[0]) === String(path.at(-1)) && path.length > 1 ? path.slice(1) : path;
    const moved = open.map((_, i) => open[(i + start) % open.length]);
    return start % 2 ? moved.reverse() : moved;
  };
  const copy = /Polygon/.test(geometry.type) ? mapPaths(geometry, restart) : geometry;
  return mapPoints(copy, ([x, y]) => [385e3 + x * cos - y * sin, 667e4 + x * sin + y * cos]);
}

describe('frames', () => {
  it("give Shapely's values, from encoders and layers", async () => {
    for (const { wkt, frames } of cases) {
      for (const { frame, align, choices } of frames) {
        const options = { ...WINDOW, frame, align };
        const mpp = new MPPEncoder(options).encode(wkt).values();
        const expected = choices.find((choice) => gap(mpp, choice.mpp) < 2e-5);
        assert(expected, `${frame}, ${align}: ${wkt}`);
        close(await applyLayer(mppLayer(options), [wkt]), expected.mpp, 2e-5);
        close(new DIVEncoder(options).encode(wkt).values(), expected.div, 0);
        close(await applyLayer(divLayer(options), [wkt]), expected.div, 0);
      }
    }
  });

  it('take shapes anywhere on Earth, with the extent in metres', () => {
    for (const { degrees, frames, origin } of cases) {
      // So near the pole, north differs across a shape, and only an aligned one has no use for it.
      for (const { frame, align, choices } of frames.filter((f) => f.align || origin[1] > -89)) {
        const mpp = new MPPEncoder({ ...WINDOW, frame, align, lonLat: true }).encode(degrees);
        assert(Math.min(...choices.map((choice) => gap(mpp.values(), choice.mpp))) < 1e-4, degrees);
      }
    }
  });

  it('centre a shape in a region that is not about the origin', async () => {
    const options = { region: [100, 200, 140, 220], frame: 'local' };
    const samples = await read(() =>
      densify(['LINESTRING(7 7, 11 9)', 'POINT(5 5)', null], options),
    );
    close(samples, [18, 9, 2, 22, 11, 3, 20, 10, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0], 0);
  });

  it('are drawn, and are flags of the command', () => {
    const options = { ...WINDOW, frame: 'local', align: true, lonLat: true };
    const encoder = new MPPEncoder(options);
    const svg = plotEncoding(encoder, cases[0].degrees);
    assert.match(svg, /aligned, shape centred.*-30 m/s);
    const flags = '--frame local --align --extent 60 --resolution 10 --lon-lat'.split(' ');
    assert.equal(command(['plot', cases[0].degrees, ...flags]).stdout.toString(), svg);
    const lines = cases.map(({ degrees }) => degrees).join('\n');
    const { stdout, stderr } = command(['encode', '-', '-o', '-', ...flags], lines);
    const rows = stdout.toString().trim().split('\n');
    assert.doesNotMatch(stderr, /warning/);
    cases.forEach(({ degrees }, i) =>
      close(JSON.parse(rows[i]).encoding, encoder.encode(degrees).values(), 1e-7),
    );
    const forgetful = command(['encode', '-', '-o', '-', ...flags.slice(0, -1)], cases[0].degrees);
    assert.match(forgetful.stderr, /look like degrees/);
  });

  it('refuse options that contradict each other', () => {
    for (const [options, message] of [
      [{ extent: 10 }, /extent needs the frame "local" or "shape"/],
      [{ region: [0, 0, 9, 9], align: true }, /align needs the frame/],
      [{ frame: 'local', extent: 10, region: [0, 0, 9, 9] }, /in place of region/],
      [{ frame: 'local', extent: -1 }, /extent must be a positive number/],
      [{ frame: 'local', extent: 3e6, lonLat: true }, /at most 2200000 m/],
      [{ frame: 'local' }, /region must be/],
    ]) {
      assert.throws(() => new MPPEncoder({ resolution: 1, ...options }), message);
    }
  });

  it('are stored in format 2, while other configs stay as format 1 had them', () => {
    const old = new DIVEncoder({
      region: [0, 0, 9, 9],
      resolution: 3,
      frame: 'shape',
      align: false,
    });
    assert.equal(
      JSON.stringify(old),
      '{"type":"div","formatVersion":1,"region":[0,0,9,9],"lonLat":false,"frame":"shape","resolution":3}',
    );
    const config = new MPPEncoder({ ...WINDOW, frame: 'local', align: true }).toJSON();
    assert.equal(config.formatVersion, 2);
    assert.deepEqual(MPPEncoder.fromJSON(JSON.stringify(config)).toJSON(), config);
  });
});

describe('align', () => {
  const encoders = ['local', 'shape'].flatMap((frame) =>
    [MPPEncoder, DIVEncoder].map(
      (Kind) => new Kind({ frame, align: true, extent: 200, resolution: 10 }),
    ),
  );
  const assertSame = (shape, angle, start, among = encoders) => {
    for (const encoder of among) {
      const copy = encoder.encode(disturbed(shape, angle, start)).values();
      close(copy, encoder.encode(shape).values(), 1e-3, JSON.stringify(shape).slice(0, 200));
    }
  };
  const regular = (count, radius = () => 50) =>
    Array.from({ length: count }, (_, i) => {
      const angle = (2 * Math.PI * i) / count;
      return [radius(i) * Math.cos(angle), radius(i) * Math.sin(angle)];
    });
  const square = [[0, 0], [80, 0], [80, 80], [0, 80]]; // prettier-ignore
  const spot = (x, y) => [[x, y], [x + 9, y], [x + 9, y + 9], [x, y + 9]]; // prettier-ignore

  // prettier-ignore
  const TIES = {
    'a square': ring(square),
    'a rectangle': ring([[0, 0], [80, 0], [80, 40], [0, 40]]),
    'an acute triangle': ring([[0, 0], [70, 0], [25, 55]]),
    'a right triangle': ring([[0, 0], [70, 0], [0, 40]]),
    'an isosceles triangle': ring([[0, 0], [40, 0], [20, 70]]),
    'a rhombus': ring([[0, 0], [50, 0], [80, 40], [30, 40]]),
    'an L with equal arms': ring([[0, 0], [80, 0], [80, 20], [20, 20], [20, 80], [0, 80]]),
    'a square with a hole aside': { type: 'Polygon', coordinates: [square, spot(11, 27)] },
    'a square with holes opposite': { type: 'Polygon', coordinates: [square, spot(11, 27), spot(60, 44)] },
    'a straight line': { type: 'LineString', coordinates: [[0, 0], [20, 0], [90, 0]] },
    'points in a row': { type: 'MultiPoint', coordinates: [[0, 0], [20, 0], [50, 0], [80, 0], [100, 0], [50, 0]] },
    'a square with a line on it': { type: 'GeometryCollection', geometries: [
      { type: 'MultiPoint', coordinates: square }, { type: 'LineString', coordinates: [[0, 0], [80, 80]] },
    ] },
    ...Object.fromEntries([3, 5, 6, 64, 900].map((n) => [`a regular ${n}-gon`, ring(regular(n))])),
    'a near-circle': ring(regular(90, (i) => 50 + 1e-4 * Math.sin(i * i))),
    'a circle with three equal dents': ring(regular(96, (i) => (i % 32 ? 50 : 30))),
    'a fine circle with three equal dents': ring(regular(900, (i) => (i % 300 ? 50 : 30))),
  };
  for (const [name, shape] of Object.entries(TIES)) {
    it(`breaks the ties of ${name} by the shape itself`, () => {
      const angles = [0, Math.PI / 2, Math.PI, Math.PI / 4, 0.1, 1, 2.5, 4, 5.9];
      angles.forEach((angle, start) => assertSame(shape, angle, start));
    });
  }

  it('gives any shape the same values, however it is turned and wherever its rings start', () =>
    check(
      300,
      fc.oneof(geometries, geometriesOf(round)),
      fc.integer({ min: 0, max: 628 }),
      fc.nat(9),
      // A random edge may run through a tile's very corner, where DIV has no tolerance.
      async (shapes, angle, start) =>
        shapes.forEach((shape) =>
          assertSame(shape, angle / 100, start, [encoders[0], encoders[2]]),
        ),
    ));

  it('keeps a mirror image different', () => {
    const shape = ring([[0, 0], [90, 0], [90, 20], [20, 20], [20, 50], [0, 50]]); // prettier-ignore
    const mirrored = mapPoints(shape, ([x, y]) => [-x, y]);
    for (const encoder of encoders) {
      assert(gap(encoder.encode(shape).values(), encoder.encode(mirrored).values()) > 0.5);
    }
  });
});

describe('a shape that spans over 180° of longitude', () => {
  const corners = [[0, 86], [70, 88], [130, 85], [-155, 87], [-65, 84]]; // prettier-ignore
  const startingAt = (first) => [...corners.slice(first), ...corners.slice(0, first)];

  for (const frame of ['local', 'shape']) {
    it(`has one ${frame} frame, whichever vertex comes first`, () => {
      const encoder = new MPPEncoder({ lonLat: true, frame, extent: 1.5e6, resolution: 1e5 });
      const encode = (points) => encoder.encode(ring(points)).values();
      for (let first = 0; first < corners.length; first++) {
        close(encode(startingAt(first)), encode(corners), 1e-5, `from vertex ${first}`);
        close(encode(startingAt(first).reverse()), encode(corners), 1e-5, `back from ${first}`);
      }
    });
  }

  it('has a box that leaves out the widest gap between its vertices', () => {
    for (let first = 0; first < corners.length; first++) {
      const options = { lonLat: true, referencePoints: startingAt(first), scale: 1e5 };
      assert.deepEqual(new MPPEncoder(options).toJSON().region, [-65, 84, 205, 88]);
    }
  });
});
