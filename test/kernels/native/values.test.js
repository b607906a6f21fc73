import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { GeoMap } from '../../../dist/context/map.js';
import { CoreMPP } from '../../../dist/encoders/core/mpp.js';
import { FlatGeometry } from '../../../dist/geometry/flat.js';
import { readGeometry } from '../../../dist/geometry/read.js';
import { makeKernel } from '../../../dist/kernels/choice.js';
import { check, geometries, grids, mapPaths, round, scattered } from '../../arbitraries.js';
import { NATIVE, withKernel } from './kernels.js';

const RUNS = Number(process.env.KERNEL_RUNS ?? 30);
const { cases } = JSON.parse(
  fs.readFileSync(new URL('../../vectors/shapely.json', import.meta.url)),
);

const dirty = (encoder, list) => new Float32Array(list.length * encoder.size).fill(7);
const encode = (kernel, encoder, list) =>
  withKernel(kernel, () => encoder.encodeInto(list, dirty(encoder, list)));

function close(values, expected, tolerance) {
  assert.equal(values.length, expected.length);
  const i = values.findIndex((value, i) => !(Math.abs(value - expected[i]) <= tolerance));
  assert(i < 0, `Value ${i} is ${values[i]}, not ${expected[i]}`);
}

/** Rough rings, lines and clouds, from far smaller than a grid's step to larger than the region. */
const blobs = fc
  .record({
    type: fc.constantFrom('Polygon', 'LineString', 'MultiPoint', 'MultiPolygon'),
    count: fc.constantFrom(5, 17, 64, 65, 300, 1100, 5000),
    radius: fc.constantFrom(0.01, 2, 12, 45, 300),
    wobble: fc.constantFrom(0, 0.02, 0.4),
    x: round,
    y: round,
  })
  .map(({ type, count, radius, wobble, x, y }) => {
    const ring = (size, shift) =>
      Array.from({ length: count }, (_, i) => {
        const [angle, r] = [(2 * Math.PI * i) / count, size * (1 + wobble * Math.sin(i * i))];
        return [x + shift + r * Math.cos(angle), y + r * Math.sin(angle)];
      });
    const polygon = [ring(radius, 0), ring(radius / 3, 0)];
    const nested = { Polygon: polygon, MultiPolygon: [polygon, [ring(radius / 2, 3 * radius)]] };
    return [{ type, coordinates: nested[type] ?? polygon[0] }];
  });
const shapes = fc.tuple(geometries, blobs).map((lists) => [...lists.flat(), null]);
const fine = fc.record({
  region: fc.constantFrom([0, 0, 100, 100], [0, 50, 100, 51], [50, 0, 52, 100]),
  resolution: fc.constantFrom(0.9, 1.7),
});
const layouts = fc.oneof(grids, fine, scattered);

for (const kernel of NATIVE) {
  describe(`the ${kernel} kernel`, () => {
    /** A value within rounding of the floor may be kept by one kernel and dropped by the other. */
    function agree(options, list) {
      const encoder = new CoreMPP(options);
      const lift = (values) => values.map((value) => Math.max(value, options.floor ?? 0));
      const values = encode(kernel, encoder, list);
      close(lift(values), lift(encode('wasm', encoder, list)), 2e-5);
      assert(values.every((value) => value === 0 || value > Math.fround(options.floor ?? 0)));
      const {
        indptr,
        indices,
        values: kept,
      } = withKernel(kernel, () => encoder.encodeBatchSparse(list));
      const rebuilt = new Float32Array(values.length);
      list.forEach((_, row) => {
        for (let k = indptr[row]; k < indptr[row + 1]; k++)
          rebuilt[row * encoder.size + indices[k]] = kept[k];
      });
      close(rebuilt, values, 0);
    }

    it('matches Shapely', () => {
      for (const { options, geometries, mpp } of cases) {
        close(encode(kernel, new CoreMPP(options), geometries), mpp.flat(), 2e-5);
      }
    });

    it('agrees with WebAssembly in every mode, and with itself row by row', () => {
      const modes = fc.record({
        distance: fc.constantFrom('exact', 'exact', 'samples'),
        spacing: fc.constant(9),
        signed: fc.boolean(),
        scale: fc.constantFrom(10, 2, [3, 30]),
        floor: fc.constantFrom(0, 0.05),
      });
      return check(2 * RUNS, shapes, layouts, modes, (list, layout, mode) =>
        agree({ ...layout, ...mode }, list),
      );
    });

    it('agrees with a scale for each value, and with groups of surroundings', () =>
      check(
        Math.ceil(RUNS / 2),
        shapes,
        geometries,
        scattered,
        fc.constantFrom(0, 0.2),
        (list, others, layout, floor) => {
          const scaleFactors = layout.referencePoints.flatMap((_, i) => [
            1 + (i % 5),
            1 / (1 + (i % 3)),
          ]);
          agree({ ...layout, scale: [4, 9], scaleFactors, floor }, list);
          const around = new GeoMap(
            [...others, ...list.slice(0, -2)].map((geometry, i) => ({
              type: 'Feature',
              geometry,
              properties: { kind: `kind${i % 2}` },
            })),
            { by: 'kind' },
          );
          agree(
            {
              frame: 'local',
              extent: 90,
              resolution: 3,
              scale: [2, 5],
              around,
              groups: ['kind0', 'kind1'],
              floor,
            },
            others,
          );
        },
      ));

    it('agrees on the sphere', () => {
      const modes = fc.record({
        resolution: fc.constantFrom(9e6, 1.1e6),
        scale: fc.constantFrom(5e5, [4e5, 8e6]),
        floor: fc.constantFrom(0, 0.05),
      });
      // Rings of nearly the whole globe's width, across the antimeridian and near a pole.
      const toGlobe = ([x, y]) => [170 + x / 8, Math.max(-89, Math.min(89, 0.7 * y + x / 777))];
      const move = (each) =>
        each?.type === 'Point' || !each
          ? each && { ...each, coordinates: toGlobe(each.coordinates) }
          : mapPaths(each, (path) => path.map(toGlobe));
      const simple = shapes.map((list) => list.filter((each) => !each?.geometries).map(move));
      return check(Math.ceil(RUNS / 2), simple, modes, (list, mode) =>
        agree({ sphere: true, ...mode }, list),
      );
    });

    it('gives the distances that WebAssembly does', () =>
      check(Math.ceil(RUNS / 2), shapes, layouts, fc.boolean(), (list, layout, signed) => {
        const encoder = new CoreMPP({ ...layout, signed });
        const [sample, flat] = [encoder.rowSampler(), new FlatGeometry()];
        const kernels = [kernel, 'wasm'].map((name) =>
          withKernel(name, () => makeKernel(encoder.points, encoder.measure, null)),
        );
        for (const geometry of list) {
          readGeometry(geometry, flat);
          const samples = sample(flat, 0);
          close(...kernels.map((each) => each.run(samples).values.slice()), 3e-4);
        }
      }));

    it('gives the same from columns as from objects, in any number of chunks and slices', () => {
      const changes = fc.constantFrom(
        { scale: 0.3 },
        { scale: 20 },
        { signed: true },
        { distance: 'samples' },
      );
      return check(Math.ceil(RUNS / 8), blobs, changes, async ([blob], change) => {
        const small = [[3, 4, 3, 4], [], [1, 2, 3, 5, 9, 1], [-1e4, 9, 1e4, 70]];
        const large = blob.coordinates.flat(3);
        const lines = [
          large,
          ...Array(17_000).fill([]),
          ...Array(3400).fill(small.slice(0, 3)).flat(),
          ...small,
          large,
        ];
        const geomOffsets = [0];
        for (const line of lines) geomOffsets.push(geomOffsets.at(-1) + line.length / 2);
        const columns = {
          encoding: 'linestring',
          coordinates: Float64Array.from(lines.flat()),
          geomOffsets,
        };
        const list = lines.map((line) => ({
          type: 'LineString',
          coordinates: Array.from({ length: line.length / 2 }, (_, i) =>
            line.slice(2 * i, 2 * i + 2),
          ),
        }));
        const encoder = new CoreMPP({ region: [0, 0, 100, 100], resolution: 25, ...change });
        const expected = encode(kernel, encoder, list);
        close(encode('wasm', encoder, list), expected, 2e-5);
        close(
          withKernel(kernel, () => encoder.encodeInto(columns, dirty(encoder, list))),
          expected,
          0,
        );
        const later = withKernel(kernel, () =>
          encoder.encodeIntoAsync(columns, dirty(encoder, list), { threads: 1 }),
        );
        close(await later, expected, 0);
      });
    });

    it('serves more encoders in turn than it holds at once, even from within a batch', () => {
      const encoders = Array.from(
        { length: 40 },
        (_, i) => new CoreMPP({ referencePoints: [[i, 0]], scale: 10 }),
      );
      const expected = encoders.map((_, i) => Math.exp(-i / 10));
      const all = () => encoders.map((each) => encode(kernel, each, ['POINT(0 0)'])[0]);
      close(all(), expected, 1e-6);
      const meddler = {
        toGeoJSON: () => (close(all(), expected, 1e-6), { type: 'Point', coordinates: [0, 0] }),
      };
      close(encode(kernel, encoders[5], ['POINT(5 0)', meddler]), [1, expected[5]], 1e-6);
    });
  });
}
