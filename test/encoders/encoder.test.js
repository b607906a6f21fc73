import assert from 'node:assert/strict';
import { mock } from 'node:test';
import * as tf from '@tensorflow/tfjs';
import * as turf from '@turf/turf';
import { DIVEncoder, GeoEncodingError, MPPEncoder } from 'tfjs-geo-encodings';
import { close, read } from '../conformance/assertions.js';
import vectors from '../vectors/shapely.json' with { type: 'json' };

const SQUARE = { region: [0, 0, 100, 100], resolution: 20 };

describe('encoders', () => {
  it("reproduces the 36 values of geo-encodings' example", () => {
    const encoder = new MPPEncoder(SQUARE);
    assert.equal(encoder.size, 36);
    close(encoder.encode('POINT(23 37)').values(), vectors.example, 1e-7);
  });

  it('exposes the grid, with x running fastest', () => {
    const options = { region: [10, 20, 40, 39], resolution: 10 };
    const [mpp, div] = [new MPPEncoder(options), new DIVEncoder(options)];
    assert.deepEqual([mpp.nx, mpp.ny, div.nx, div.ny], [4, 2, 3, 2]);
    assert.deepEqual(mpp.referencePoints.slice(3, 5), [
      [40, 20],
      [10, 30],
    ]);
    assert.deepEqual(div.tiles.slice(2, 4), [
      [30, 20, 40, 30],
      [10, 30, 20, 40],
    ]);
    assert.deepEqual(new MPPEncoder({ ...options, center: true }).referencePoints[0], [15, 25]);
  });

  it('gives sparse encodings, in arrays that belong to the caller', () => {
    const encoding = new DIVEncoder(SQUARE).encode('POINT(40 30)');
    encoding.sparse().values.fill(9);
    const expected = {
      indices: new Int32Array([6, 7]),
      values: new Float32Array([1, 1]),
      size: 25,
    };
    assert.deepEqual(encoding.sparse(), expected);
  });

  it('encodes sparsely a batch whose dense form would be refused', () => {
    const encoder = new MPPEncoder({ region: [0, 0, 999, 999], resolution: 1, floor: 0.3 });
    const points = Array.from({ length: 900 }, (_, i) => `POINT(${i + 1} 500)`);
    assert.throws(() => encoder.encodeBatch(points), {
      name: 'LimitError',
      code: 'BATCH_TOO_LARGE',
    });
    const { indptr, indices } = encoder.encodeBatchSparse(points);
    assert.equal(indptr[900], 4500);
    assert.deepEqual([...indices.slice(-5)], [499900, 500899, 500900, 500901, 501900]);
  });

  it('takes any iterable, and a FeatureCollection as its features', async () => {
    const encoder = new MPPEncoder(SQUARE);
    const features = [turf.point([1, 2]), turf.point([70, 30])];
    const collection = turf.featureCollection(features);
    const expected = features.map((feature) => encoder.encode(feature).values());
    const lists = [collection, JSON.stringify(collection), { toGeoJSON: () => collection }];
    for (const list of [...lists, new Set(features), features.values()]) {
      close(await read(() => encoder.encodeBatch(list)), expected, 0);
    }
    for (const single of ['POINT(1 2)', features[0], new Uint8Array(21), undefined]) {
      assert.throws(() => encoder.encodeBatch(single), /put it in an array/);
    }
  });

  it('is not disturbed by a toGeoJSON() that encodes and grows the heap', async () => {
    const [encoder, other] = [new MPPEncoder(SQUARE), new MPPEncoder({ ...SQUARE, resolution: 3 })];
    const busy = {
      toGeoJSON() {
        other.encode('POINT(1 1)');
        tf.zeros([tf.backend().wasm.HEAPU8.length / 4]).dispose();
        return turf.point([23, 37]);
      },
    };
    const values = await read(() => encoder.encodeBatch(['POINT(23 37)', busy]));
    close(values, [vectors.example, vectors.example], 1e-7);
  });

  describe('onInvalid', () => {
    const list = ['POINT(23 37)', 'LINESTRING(5 5, 50 50, oops)', 'POINT(23 37)'];
    const expected = [vectors.example, new Float32Array(36), vectors.example];
    const encoder = new MPPEncoder(SQUARE);
    afterEach(() => mock.restoreAll());

    it('raises by default, naming the row, and frees what it had made', () => {
      const before = tf.backend().numDataIds();
      const error = { code: 'INVALID_WKT', row: 1, place: 'character 24', message: /^Row 1, at/ };
      assert.throws(() => encoder.encodeBatch(list), error);
      assert.throws(() => encoder.encodeBatch(list), GeoEncodingError);
      assert.equal(tf.backend().numDataIds(), before);
    });

    for (const [onInvalid, warnings] of [
      ['warn', 1],
      ['ignore', 0],
    ]) {
      it(`gives a row of zeros with '${onInvalid}'`, async () => {
        const warn = mock.method(console, 'warn', () => {});
        close(await read(() => encoder.encodeBatch(list, { onInvalid })), expected, 1e-7);
        const messages = warn.mock.calls.map((call) => call.arguments[0]);
        assert.equal(
          messages.filter((text) => /^Row 1, at character 24/.test(text)).length,
          warnings,
        );
      });
    }
  });

  describe('configs', () => {
    it('round-trip through JSON', () => {
      for (const { options, geometries, div } of vectors.cases) {
        const { region, resolution, frame } = options;
        const encoders = [new MPPEncoder(options)];
        if (div) encoders.push(new DIVEncoder({ region, resolution, frame }));
        for (const encoder of encoders) {
          const copy = encoder.constructor.fromJSON(JSON.stringify(encoder));
          assert.deepEqual(copy.toJSON(), encoder.toJSON());
          assert.deepEqual(
            copy.encodeBatchSparse(geometries),
            encoder.encodeBatchSparse(geometries),
          );
        }
      }
    });

    it('are refused when newer, unversioned or of the other encoder', () => {
      const config = new DIVEncoder(SQUARE).toJSON();
      const newer = { ...config, formatVersion: 4, novelty: true };
      assert.throws(() => DIVEncoder.fromJSON(newer), {
        code: 'UNSUPPORTED_VERSION',
        message: /Upgrade/,
      });
      assert.throws(() => DIVEncoder.fromJSON(SQUARE), { code: 'UNSUPPORTED_VERSION' });
      assert.throws(() => MPPEncoder.fromJSON(config), /type must be "mpp", got "div"/);
    });
  });

  describe('options', () => {
    for (const [options, code, message] of [
      [{ region: [100, 0, 0, 100] }, 'INVALID_OPTION', /region.*x0 < x1.*got \[100, 0, 0, 100\]/],
      [{ region: [0, 0, 100] }, 'INVALID_OPTION', /region must be \[x0, y0, x1, y1\]/],
      [{ region: [0, 0, NaN, 1] }, 'INVALID_OPTION', /region\[2\] must be a finite number/],
      [{ region: undefined }, 'INVALID_OPTION', /region must be/],
      [{ resolution: 0 }, 'INVALID_OPTION', /resolution must be a positive number.*got 0/],
      [{ resolution: '20' }, 'INVALID_OPTION', /got "20"/],
      [{ resolution: 5000, center: true }, 'INVALID_OPTION', /too large for the region/],
      [{ resolution: 1e-7 }, 'GRID_TOO_LARGE', /a grid of 1000000001 by 1000000001/],
      [{ region: [1e14, 0, 1e14 + 1, 1], resolution: 0.001 }, 'INVALID_OPTION', /precision/],
      [{ resolution: 0.06, scale: [1, 2] }, 'GRID_TOO_LARGE', /with 2 scales/],
      [{ resolutoin: 5 }, 'UNKNOWN_OPTION', /"resolutoin". The options are region/],
      [{ scale: [] }, 'INVALID_OPTION', /scale must be a list that is not empty/],
      [{ scale: [1, -1] }, 'INVALID_OPTION', /scale\[1\]/],
      [{ floor: 1 }, 'INVALID_OPTION', /floor/],
      [{ center: 'yes' }, 'INVALID_OPTION', /center must be false or true/],
      [{ distance: 'fast' }, 'INVALID_OPTION', /"exact" or "samples"/],
      [{ referencePoints: [[1, 2], [3]] }, 'INVALID_OPTION', /referencePoints\[1\]/],
      [{ referencePoints: [[1, 2]], center: true }, 'INVALID_OPTION', /no meaning/],
      [{ scaleFactors: [1, 2] }, 'INVALID_OPTION', /36 numbers/],
    ]) {
      it(`refuses ${JSON.stringify(options)}`, () => {
        assert.throws(() => new MPPEncoder({ ...SQUARE, ...options }), { code, message });
      });
    }

    it("refuses MPP's options for DIV, and unknown ones for a batch", () => {
      assert.throws(() => new DIVEncoder({ ...SQUARE, scale: 2 }), { code: 'UNKNOWN_OPTION' });
      assert.throws(() => new DIVEncoder(), { code: 'INVALID_ARGUMENT' });
      const encoder = new DIVEncoder(SQUARE);
      assert.throws(() => encoder.encodeBatch([], { spacing: 1 }), { code: 'UNKNOWN_OPTION' });
      assert.throws(() => encoder.encode(null, { onInvalid: 'skip' }), { code: 'INVALID_OPTION' });
    });
  });
});
