import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { DIVEncoder, GeoMap, MPPEncoder, divLayer, mppLayer } from 'tfjs-geo-encodings';
import { check, geometries, mapPaths } from '../arbitraries.js';
import { applyLayer, close, read } from '../conformance/assertions.js';

const VECTORS = JSON.parse(
  fs.readFileSync(new URL('../vectors/surroundings.json', import.meta.url)),
);
const KINDS = { mpp: [MPPEncoder, mppLayer], div: [DIVEncoder, divLayer] };

const mapOf = (shapes, groups, options) =>
  new GeoMap(
    shapes.map((geometry, i) => ({ geometry, group: groups[i] })),
    { by: 'group', ...options },
  );
const encode = (encoder, list) => read(() => encoder.encodeBatch(list));
const channel = (values, i, channels) => values.filter((_, k) => k % channels === i);
const circle = (radius, count, x = 0) =>
  Array.from({ length: count }, (_, i) => {
    const angle = (2 * Math.PI * i) / count;
    return [x + radius * Math.cos(angle), radius * Math.sin(angle)];
  });

describe('surroundings', () => {
  for (const { map, encodings } of VECTORS.cases) {
    for (const { kind, options, values } of encodings) {
      it(`match Shapely at ${map[4]}, as ${kind} with ${JSON.stringify(options)}`, async () => {
        const around = mapOf(map, VECTORS.groups, { lonLat: options.lonLat });
        const shapes = VECTORS.rows.map((row) => map[row]);
        const [Encoder, layer] = KINDS[kind];
        close(await encode(new Encoder({ ...options, around }), shapes), values, 2e-5, 'encoder');
        close(await applyLayer(layer({ ...options, around }), shapes), values, 2e-5, 'layer');
      });
    }
  }

  it('give each channel the encoding of its whole group, for any map and window', async () => {
    const windows = fc.record({
      extent: fc.constantFrom(4.3, 21, 150),
      steps: fc.constantFrom(2, 5, 13),
      scale: fc.constantFrom(0.7, 3, 40),
      floor: fc.constantFrom(0, 0.01),
      center: fc.boolean(),
    });
    const place = fc.tuple(fc.integer({ min: -60, max: 160 }), fc.integer({ min: -60, max: 160 }));
    const long = fc.array(place, { minLength: 40, maxLength: 90, size: 'max' });
    await check(
      60,
      geometries,
      geometries,
      long,
      windows,
      place,
      async (a, b, walk, window, at) => {
        const { extent, steps, ...mpp } = window;
        const [x, y] = [at[0] + 0.123, at[1] + 0.457];
        // A smooth path of many edges, of which most are far from the window.
        const bend = walk.map(([u, v], i) => [10 * i - 300 + u / 20, 50 + v / 9 + (i * i) / 90]);
        const c = [
          { type: 'LineString', coordinates: bend.map(([u, v]) => [v, u]) },
          { type: 'Polygon', coordinates: [[...bend, [0, 900]]] },
        ];
        const groups = { a, b, c };
        const names = Object.keys(groups);
        const around = mapOf(
          [...a, ...b, ...c],
          names.flatMap((name) => groups[name].map(() => name)),
        );
        const region = [x - extent / 2, y - extent / 2, x + extent / 2, y + extent / 2];
        const resolution = extent / steps;
        const wholes = names.map((name) => ({
          type: 'GeometryCollection',
          geometries: groups[name],
        }));
        const own = `POINT(${x} ${y})`;
        for (const [kind, more] of [
          ['mpp', mpp],
          ['div', { resolution: resolution * 0.97 }],
        ]) {
          const [Encoder, layer] = KINDS[kind];
          const plain = new Encoder({ region, resolution, ...more });
          const expected = await read(() => plain.encodeBatch([own, ...wholes]).transpose());
          const options = { around, groups: names, extent, resolution, ...more };
          close(await encode(new Encoder(options), [own]), expected, 2e-5, `${kind} encoder`);
          close(await applyLayer(layer(options), [own]), expected, 2e-5, `${kind} layer`);
        }
      },
    );
  });

  it('leave out what equals the feature, however its ring is written, and nothing else', async () => {
    const own = 'POLYGON((0 0, 4 0, 4 4, 0 0))';
    const others = ['POLYGON((4 4, 4 0, 0 0, 4 4))', own, 'LINESTRING(0 0, 4 0, 4 4, 0 0)'];
    const around = mapOf(others, ['a', 'a', 'b']);
    const values = await encode(new MPPEncoder({ around, extent: 4, resolution: 4 }), [own]);
    close(channel(values, 1, 3), [0, 0, 0, 0], 0);
    close(channel(values, 2, 3), [1, 1, Math.exp(-Math.SQRT2 / 2), 1], 1e-6);
  });

  it('are zeros for a missing geometry, and for a group that the map lacks', async () => {
    const options = { extent: 2, resolution: 2, groups: ['line', 'point', 'polygon'] };
    const encoder = new MPPEncoder({ ...options, around: new GeoMap(['POINT(1 1)']) });
    const values = await encode(encoder, [null, 'POINT(0 0)']);
    close(values.slice(0, 16), Array(16).fill(0), 0);
    close(values.slice(-4), [Math.exp(-Math.SQRT2 / 2), 0, 1, 0], 1e-6);
  });

  it('can be read at a single reference point', async () => {
    const around = new GeoMap(['POINT(30 40)']);
    const options = { around, extent: 2, referencePoints: [[0, 0]], scale: 50 };
    const expected = [1, 0, Math.exp(-1), 0];
    close(await encode(new MPPEncoder(options), ['POINT(0 0)']), expected, 1e-6);
    close(await applyLayer(mppLayer(options), ['POINT(0 0)']), expected, 1e-6);
  });

  it('follow a long line across the antimeridian', async () => {
    const coordinates = Array.from({ length: 200 }, (_, i) => [179.9 + i / 1000, 0]);
    const around = new GeoMap([{ type: 'LineString', coordinates }], { lonLat: true });
    const options = { around, extent: 2, referencePoints: [[0, 0]], scale: 10 };
    const values = await encode(new MPPEncoder(options), ['POINT(179.95 0)', 'POINT(-179.95 0)']);
    close(channel(values, 1, 4), [1, 1], 2e-5);
  });

  it('turn with an aligned feature', async () => {
    const ring = [[0, 0], [30, 0], [30, 5], [8, 5], [8, 14], [0, 14]]; // prettier-ignore
    const shapes = [
      { type: 'Polygon', coordinates: [ring] },
      { type: 'Polygon', coordinates: [[[0, 0], [15, 0], ...ring.slice(1)]] }, // prettier-ignore
      { type: 'LineString', coordinates: circle(30, 50, 20) },
    ];
    const at = (angle) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const turn = (path) => path.map(([x, y]) => [x * cos - y * sin + 7, x * sin + y * cos]);
      const turned = shapes.map((shape) => mapPaths(shape, turn));
      const options = { around: new GeoMap(turned), extent: 48, resolution: 6, align: true };
      return encode(new MPPEncoder(options), [turned[0]]);
    };
    const upright = await at(0);
    close(channel(upright, 3, 4), channel(upright, 0, 4), 1e-5);
    for (const angle of [0.4, 2, 4.5]) close(await at(angle), upright, 2e-5);
  });

  it('take few samples of a huge park, and know its inside', async () => {
    const around = new GeoMap([{ type: 'Polygon', coordinates: [circle(1e5, 200_000)] }]);
    const layer = mppLayer({ around, extent: 40, resolution: 20 });
    const shapes = ['POINT(0 0)', 'POINT(100000 0)'];
    const samples = layer.densify(shapes);
    assert.ok(samples.shape[1] < 150, `${samples.shape}`);
    const values = channel(await read(() => layer.apply(samples)), 3, 4);
    close(values.slice(0, 9), Array(9).fill(1), 0);
    close(values.slice(12, 15), [1, 1, Math.exp(-1)], 2e-5);
    samples.dispose();
  });
});
