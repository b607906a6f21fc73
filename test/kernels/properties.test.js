import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import fc from 'fast-check';
import { DIVEncoder, MPPEncoder, divLayer, mppLayer } from 'tfjs-geo-encodings';
import {
  check,
  geometries,
  geometriesOf,
  grids,
  mapPaths,
  round,
  scattered,
} from '../arbitraries.js';
import { applyLayer, close, read, withKernels } from '../conformance/assertions.js';

const encode = (encoder, list) => read(() => encoder.encodeBatch(list));
const composed = (layer, list) => withKernels('composed', () => applyLayer(layer, list));
const tilesOf = ({ region, resolution }) => ({ region, resolution });

describe('properties of the ops', () => {
  it('fused and composed MPP agree, in every mode', () => {
    const modes = fc.record({
      distance: fc.constantFrom('exact', 'samples'),
      spacing: fc.constant(9),
      signed: fc.boolean(),
      scale: fc.constantFrom(10, 1.5, [3, 30]),
    });
    return check(80, geometries, fc.oneof(grids, scattered), modes, async (list, grid, mode) => {
      const layer = mppLayer({ ...grid, ...mode });
      const expected = await composed(layer, list);
      close(await applyLayer(layer, list), expected, 2e-5, 'layer');
      close(await encode(layer.toEncoder(), list), expected, 2e-5, 'encoder');
    });
  });

  it('pruning changes no value, for smooth shapes on large grids', () => {
    const blobs = fc.record({
      radius: fc.constantFrom(0.001, 0.5, 8, 45, 400),
      wobble: fc.constantFrom(0, 0.001, 0.3),
      x: round,
      y: round,
    });
    return check(8, blobs, fc.boolean(), async ({ radius, wobble, x, y }, signed) => {
      const ring = Array.from({ length: 500 }, (_, i) => {
        const [angle, r] = [(Math.PI * i) / 250, radius * (1 + wobble * Math.sin(i * i))];
        return [x + r * Math.cos(angle), y + r * Math.sin(angle)];
      });
      const list = [{ type: 'Polygon', coordinates: [ring] }];
      const layer = mppLayer({ region: [0, 0, 100, 100], resolution: 2, scale: 20, signed });
      close(await applyLayer(layer, list), await composed(layer, list), 2e-6);
    });
  });

  it('an even grid gives what its points give in another order, for shapes of any size', () => {
    const walks = fc.record({
      step: fc.constantFrom(0.05, 1, 6),
      count: fc.constantFrom(2, 9, 40, 300),
      turn: fc.constantFrom(Math.PI / 2, 0.9),
      type: fc.constantFrom('LineString', 'MultiPoint', 'Polygon'),
      resolution: fc.constantFrom(2, 5.7, 12.5, 30),
      signed: fc.boolean(),
      start: fc.tuple(round, round),
    });
    return check(120, walks, ({ step, count, turn, type, resolution, signed, start }) => {
      let [x, y] = start;
      const path = Array.from({ length: count }, (_, i) => {
        const angle = turn * ((i * i) % 7);
        return [(x += step * Math.cos(angle)), (y += step * Math.sin(angle))];
      });
      const shape = { type, coordinates: type === 'Polygon' ? [path] : path };
      const options = { region: [0, 0, 100, 100], scale: 15, signed };
      const grid = new MPPEncoder({ ...options, resolution });
      const referencePoints = grid.referencePoints.toReversed();
      const expected = new MPPEncoder({ ...options, referencePoints }).encode(shape).values();
      close(grid.encode(shape).values(), expected.reverse(), 5e-6);
    });
  });

  it('a collection of many parts is as near as its nearest part', () => {
    // Parts of a few edges are never grouped into runs, and the collection always is.
    const parts = fc
      .array(geometries, { minLength: 30, maxLength: 30 })
      .map((lists) => lists.flat());
    const shrink = (geometry, i) =>
      mapPaths(geometry, (path) => path.map(([x, y]) => [x / 20 + ((i * 37) % 100), y / 20 + i]));
    const modes = fc.record({ floor: fc.constantFrom(0, 0.2), scale: fc.constantFrom(1, 15) });
    return check(40, parts, fc.oneof(grids, scattered), modes, async (list, grid, mode) => {
      const encoder = new MPPEncoder({ ...grid, ...mode });
      const whole = { type: 'GeometryCollection', geometries: list.map(shrink) };
      const expected = await read(() => encoder.encodeBatch(whole.geometries).max(0));
      close(encoder.encode(whole).values(), expected, 2e-5);
    });
  });

  it('fused and composed DIV agree, even on tile borders', () =>
    // In so large a region no edge is split, so float32 holds every sample exactly.
    check(60, geometriesOf(round), fc.constantFrom(20, 25), async (list, resolution) => {
      const options = { region: [0, 0, 1600, 100], resolution };
      const expected = await composed(divLayer(options), list);
      close(await applyLayer(divLayer(options), list), expected, 0, 'layer');
      close(await encode(new DIVEncoder(options), list), expected, 0, 'encoder');
    }));

  it('fused and composed gradients agree', () =>
    // Lines of a few well-separated vertices have no ties, at which either slope would be right.
    check(20, fc.integer({ min: 1, max: 1000 }), fc.boolean(), async (seed, exact) => {
      const coordinates = await read(() => tf.randomUniform([12], 0, 100, 'float32', seed));
      const list = [0, 6].map((i) => ({
        type: 'LineString',
        coordinates: [0, 2, 4].map((k) => [coordinates[i + k], coordinates[i + k + 1]]),
      }));
      const distance = exact ? 'exact' : 'samples';
      const layer = mppLayer({ region: [0, 0, 100, 100], resolution: 7.3, distance, spacing: 30 });
      const gradient = () =>
        read(() => tf.grad((x) => layer.apply(x).square().sum())(layer.densify(list)));
      close(await gradient(), await withKernels('composed', gradient), 2e-4);
    }));

  it("'samples' is never nearer than exact, nor further by more than half the spacing", () =>
    check(80, geometries, grids, fc.constantFrom(null, 1, 30), async (list, grid, spacing) => {
      const options = { ...grid, scale: 100 };
      const exact = await encode(new MPPEncoder(options), list);
      const sampled = await encode(
        new MPPEncoder({ ...options, distance: 'samples', spacing }),
        list,
      );
      const bound = (spacing ?? grid.resolution / 4) / 2;
      exact.forEach((value, i) => {
        const error = value === sampled[i] ? 0 : 100 * Math.log(value / sampled[i]);
        assert(error > -1e-3 && error < bound + 1e-3, `${error} is outside [0, ${bound}]`);
      });
    }));

  it('padding and spacing do not change exact values', () =>
    check(60, geometries, grids, fc.constantFrom(0.7, 5, 1000), async (list, grid, spacing) => {
      const layer = mppLayer(grid);
      const plain = await applyLayer(layer, list);
      close(await applyLayer(layer, list, { maxSamples: 3000 }), plain, 0);
      close(await applyLayer(layer, list, { spacing }), plain, 1e-5);
    }));

  it('batch order changes nothing', () =>
    check(60, geometries, grids, fc.constantFrom(0, 0.4), async (list, grid, floor) => {
      for (const encoder of [new MPPEncoder({ ...grid, floor }), new DIVEncoder(tilesOf(grid))]) {
        const backwards = await read(() => encoder.encodeBatch(list.toReversed()).reverse(0));
        close(await encode(encoder, list), backwards, 0);
      }
    }));

  it('ring and line direction change nothing', () =>
    check(80, geometries, grids, async (list, grid) => {
      const reversed = list.map((geometry) => mapPaths(geometry, (path) => path.toReversed()));
      const [mpp, div] = [new MPPEncoder(grid), new DIVEncoder(tilesOf(grid))];
      close(await encode(mpp, reversed), await encode(mpp, list), 1e-5);
      close(await encode(div, reversed), await encode(div, list), 0);
    }));

  it('a floor zeroes the values at or below it, and no others', () => {
    const floors = fc.constantFrom(1e-6, 0.05, 0.5, 0.99);
    const scales = fc.constantFrom(0.2, 3, [1, 6]);
    const layouts = fc.oneof(grids, scattered);
    return check(120, geometries, layouts, floors, scales, async (list, grid, floor, scale) => {
      const all = await encode(new MPPEncoder({ ...grid, scale }), list);
      const expected = all.map((value) => (value > Math.fround(floor) ? value : 0));
      close(await encode(new MPPEncoder({ ...grid, scale, floor }), list), expected, 2e-5);
    });
  });

  it('sparse batches hold exactly the non-zero dense values, in order', () =>
    check(80, geometries, grids, scattered, async (list, grid, points) => {
      const encoders = [
        new MPPEncoder({ ...grid, floor: 0.3 }),
        new MPPEncoder({ ...grid, floor: 0.3, scale: [2, 5] }),
        new MPPEncoder({ ...points, floor: 0.3 }),
        new DIVEncoder(tilesOf(grid)),
      ];
      for (const encoder of encoders) {
        const { indptr, indices, values, shape } = encoder.encodeBatchSparse(list);
        const dense = await encode(encoder, list);
        const places = list.flatMap((_, row) =>
          Array.from(indices.subarray(indptr[row], indptr[row + 1]), (i) => row * encoder.size + i),
        );
        assert.deepEqual(shape, [list.length, encoder.size]);
        assert.deepEqual(
          places,
          [...dense.keys()].filter((i) => dense[i] !== 0),
        );
        assert.deepEqual(values, dense.filter(Boolean));
      }
    }));
});
