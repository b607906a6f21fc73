import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as flechette from '@uwdata/flechette';
import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import * as geo from 'tfjs-geo-encodings';
import { encodeFiles, readFeatures } from 'tfjs-geo-encodings/node';
import { predict, train } from 'tfjs-geo-encodings/train';
import wkx from 'wkx';
import { copyRows, geometryAt } from '../../dist/geometry/columns/chunk.js';
import { runOfArrays } from '../../dist/geometry/columns/arrays.js';
import { listGeometries, packedOf } from '../../dist/geometry/read.js';
import { SHAPE_TYPES } from '../../dist/geometry/shape-types.js';
import { openSource } from '../../dist/tfjs/datasets/source.js';
import { columnOf, columnsOf } from '../../dist/train/data/cells.js';
import { QUICK } from '../train/quick.js';
import { arraysOf, dataOf, tableOf, unionOf } from './columns.js';
import { outcomeOf } from './outcome.js';

const GRID = { region: [0, 0, 10, 10], resolution: 2.5 };
const sample = (name) => fs.readFileSync(new URL(`../io/samples/${name}`, import.meta.url));
const viaFlechette = (table, options) => flechette.tableFromIPC(arrow.tableToIPC(table), options);
const polygon = (...coordinates) => ({ type: 'Polygon', coordinates });
const square = (x, side = 2) => [0, 1, 3, 2, 0].map((i) => [x + side * (i & 1), side * (i >> 1)]);
const POLYGONS = [polygon(square(0, 6), square(1)), null, polygon(square(4)), polygon(square(7))];

/** Tidy ones can be packed as they are laid out. Others may be null, empty, open or not finite. */
function geometriesOf({ name: type, depth }, isTidy) {
  const usual = { weight: 150, arbitrary: fc.integer({ min: 0, max: 3 }) };
  const number = isTidy ? usual.arbitrary : fc.oneof(usual, fc.constantFrom(Infinity, 2e15));
  let lists = fc.tuple(number, number);
  for (let level = 0; level < depth; level++) {
    lists = fc.array(lists, { minLength: isTidy && level === 0 ? 2 : 0, maxLength: 4 });
    if (isTidy && level === 0) lists = lists.map((path) => [...path, path[0]]);
  }
  const geometry = lists.map((coordinates) => ({ type, coordinates }));
  return isTidy && depth === 0 ? geometry : fc.option(geometry);
}

/** Each row, and the batch as packed, must be as the GeoJSON gives them. */
function assertReadsAs(columns, geometries) {
  const list = listGeometries(columns);
  const expected = geometries.map((geometry) => outcomeOf(geometry));
  const rows = list.map((row) => outcomeOf(row && 'geometry' in Object(row) ? row.geometry : row));
  assert.deepEqual(rows, expected);
  const packed = packedOf(list);
  if (expected.some(({ code }) => code)) return assert.equal(packed, null);
  const whole = { rowEnds: [], pathEnds: [], kinds: [], xy: [] };
  for (const { kinds, ends, xy } of expected) {
    whole.pathEnds.push(...ends.map((end) => whole.xy.length / 2 + end));
    whole.xy.push(...xy);
    whole.kinds.push(...kinds);
    whole.rowEnds.push(whole.kinds.length);
  }
  assert.deepEqual(Object.fromEntries(Object.entries(packed).map(([k, v]) => [k, [...v]])), whole);
}

describe('geometries in columns', () => {
  for (const type of SHAPE_TYPES) {
    it(`read as their GeoJSON does, in every layout and container: ${type.name}`, () => {
      const cases = fc.record({
        geometries: fc
          .boolean()
          .chain((tidy) => fc.array(geometriesOf(type, tidy), { maxLength: 12 })),
        dimensions: fc.constantFrom(2, 2, 3, 4),
        separated: fc.boolean(),
        cut: fc.nat(),
      });
      const check = ({ geometries, cut, ...layout }) => {
        const at = cut % (geometries.length + 1);
        const [head, tail] = [geometries.slice(0, at), geometries.slice(at)];
        const make = (some) => arraysOf(type.name, some, layout);
        const arrays = make(geometries);
        assertReadsAs(arrays, geometries);
        assertReadsAs({ chunks: [make(head), make(tail)] }, geometries);
        if (type.depth > 0) {
          const geomOffsets = BigInt64Array.from(arrays.geomOffsets.subarray(at), BigInt);
          assertReadsAs({ ...arrays, geomOffsets, validityOffset: at }, tail);
        }
        const copy = copyRows(runOfArrays(arrays).chunk, at, geometries.length);
        tail.forEach((each, i) =>
          assert.deepEqual(outcomeOf(geometryAt(copy, i)), outcomeOf(each)),
        );

        const data = dataOf(arrays);
        const vector = arrow.makeVector(data);
        assertReadsAs(vector, geometries);
        assertReadsAs(vector.slice(at), tail);
        assertReadsAs(vector.slice(0, at).concat(vector.slice(at)), geometries);
        const table = tableOf(
          [head, tail].map((some) => dataOf(make(some))),
          arrays.encoding,
        );
        assertReadsAs(table, geometries);
        assertReadsAs(viaFlechette(table), geometries);
        assertReadsAs(viaFlechette(table).getChild('geometry'), geometries);
      };
      fc.assert(fc.property(cases, check), {
        seed: 5,
        numRuns: Number(process.env.COLUMN_RUNS ?? 12),
      });
    });
  }

  it('may be of mixed types', () => {
    const any = fc.oneof(...SHAPE_TYPES.map((type) => geometriesOf(type, true).filter(Boolean)));
    const check = (geometries) => {
      const table = tableOf([unionOf(geometries)], 'geometry');
      assertReadsAs(table, geometries);
      assertReadsAs(table.getChild('geometry').slice(1), geometries.slice(1));
      assertReadsAs(viaFlechette(table), geometries);
    };
    fc.assert(fc.property(fc.array(any, { minLength: 1 }), check), { seed: 5, numRuns: 15 });
  });

  it('may be WKB or WKT', () => {
    for (const [encoding, Type, write] of [
      ['wkb', arrow.Binary, 'toWkb'],
      ['wkb', arrow.LargeBinary, 'toWkb'],
      ['wkt', arrow.Utf8, 'toWkt'],
    ]) {
      const cells = POLYGONS.map((each) => each && wkx.Geometry.parseGeoJSON(each)[write]());
      const vector = arrow.vectorFromArray(cells, new Type());
      const table = tableOf(vector.data, encoding, { name: 'shape' });
      assertReadsAs(vector.slice(1), POLYGONS.slice(1));
      for (const each of [table, viaFlechette(table), viaFlechette(table, { useGeoJSON: true })]) {
        assertReadsAs(each, POLYGONS);
      }
    }
  });

  it("are read from GeoPandas' file as from its GeoParquet", async () => {
    const expected = [];
    const file = new URL('../io/samples/polygons-native.parquet', import.meta.url).pathname;
    for await (const { geometry } of readFeatures(file)) expected.push(geometry);
    assert.ok(expected.length > 0);
    for (const { tableFromIPC } of [arrow, flechette]) {
      assertReadsAs(tableFromIPC(sample('polygons-native.arrow')), expected);
    }
  });

  it("share the caller's coordinates where they are pairs in one buffer", () => {
    const xy = Float64Array.of(9, 9, 1, 2, 3, 4, 5, 6, 7, 8);
    const chunks = [
      { encoding: 'point', coordinates: xy.subarray(2, 6) },
      { encoding: 'linestring', coordinates: xy, geomOffsets: [3, 5] },
    ];
    const vector = arrow.makeVector(dataOf({ encoding: 'point', coordinates: xy, dimensions: 2 }));
    for (const columns of [xy.subarray(2), { chunks }, vector.slice(1)]) {
      const packed = packedOf(listGeometries(columns));
      assert.equal(packed.xy.buffer, xy.buffer);
      assert.deepEqual(packed.xy, xy.subarray(2));
    }
    assert.equal(packedOf(POLYGONS), null);
  });

  it('take NaN, NaN for an empty point, and leave out what a null row points to', () => {
    const points = [[1, 2], [], [3, 4]].map((coordinates) => ({ type: 'Point', coordinates }));
    assertReadsAs(Float64Array.of(1, 2, NaN, NaN, 3, 4), points);
    const arrays = arraysOf('Polygon', POLYGONS.slice(2));
    assertReadsAs({ ...arrays, validity: Uint8Array.of(2) }, [null, POLYGONS[3]]);
  });

  it('do not take a null coordinate for zero', () => {
    const { type } = dataOf(arraysOf('LineString', [], { separated: true }));
    const rows = [[{ x: 1, y: null }], [null], [{ x: 1, y: 2 }]];
    const list = listGeometries(arrow.vectorFromArray(rows, type));
    const codes = list.map((row) => outcomeOf(row).code);
    assert.deepEqual(codes, ['INVALID_COORDINATE', 'INVALID_GEOJSON', undefined]);
    assert.equal(packedOf(list), null);
  });
});

describe('columns that cannot be read', () => {
  const good = arraysOf('Polygon', POLYGONS);
  const offsets = (...values) => Int32Array.from(values);
  const union = unionOf(POLYGONS.slice(2));
  union.valueOffsets[1] = 2;
  const text = arrow.vectorFromArray(['POINT(1 2)', 'POINT(3 4)'], new arrow.Utf8());
  text.data[0].valueOffsets[2] = 999;
  const unnamed = arrow.makeVector(dataOf(good, { itemName: 'item' }));
  const broken = { ...good, ringOffsets: offsets(0, 5, 4, 15, 20) };
  const CASES = [
    [broken, /^ringOffsets\[2\] is 4, but the one before it is 5/],
    [{ chunks: [good, broken] }, /^chunks\[1\]\.ringOffsets\[2\] is 4/],
    [
      tableOf([good, broken].map(dataOf), 'polygon'),
      /^Column "geometry", chunk 1: ringOffsets\[2\]/,
    ],
    [{ ...good, ringOffsets: offsets(0, 5, 10, 15, 21) }, /\[4\] is 21, but there are only 20 pos/],
    [{ ...good, geomOffsets: offsets(0, 2, 2, 3, 5) }, /^geomOffsets\[4\] is 5.*only 4 rings/],
    [{ ...good, geomOffsets: offsets(-1, 2) }, /^geomOffsets\[0\] is -1, but an offset is a whole/],
    [{ ...good, geomOffsets: [0, 1.5] }, /^geomOffsets\[1\] is 1\.5/],
    [{ ...good, geomOffsets: BigInt64Array.of(0n, 2n ** 32n) }, /\[1\] is 4294967296n.*only 4/],
    [{ ...good, ringOffsets: undefined }, /^ringOffsets must be an array/],
    [{ ...good, partOffsets: [0] }, /^partOffsets is no part of a polygon column/],
    [{ ...good, encoding: 'Polygon' }, /^encoding must be one of point, /],
    [{ ...good, validityOffset: 6 }, /^validity has 1 bytes, but 4 rows need 2/],
    [{ ...good, coordinates: { x: [1], y: [] } }, /^coordinates.x has 1 numbers, but/],
    [{ encoding: 'point', coordinates: [1, null] }, /^coordinates\[1\] must be a number, got null/],
    [new Float64Array(3), /^coordinates has 3 numbers, but each position needs 2/],
    [text, /^The vector: offsets\[2\] is 999, but there are only \d+ bytes/],
    [arrow.makeVector(union), /^The vector: offsets\[1\] is 2, but there are 2 rows of type 3/],
    [unnamed, /could be "polygon" or "multilinestring". Say which/],
    [{ encoding: 'linestring', vector: unnamed }, /is not laid out as a linestring/],
  ];
  const encoder = new geo.MPPEncoder(GRID);

  it('name the array and the place, whatever onInvalid says', () => {
    for (const [columns, message] of CASES) {
      const encode = () => encoder.encodeBatchSparse(columns, { onInvalid: 'ignore' });
      assert.throws(encode, { code: 'INVALID_ARGUMENT', message });
    }
    assertReadsAs({ encoding: 'polygon', vector: unnamed }, POLYGONS);
  });

  it('leave a bad row to onInvalid', () => {
    const points = Float64Array.of(1, 2, NaN, 3);
    const message = /^Row 1, at coordinates: coordinates must be finite/;
    assert.throws(() => encoder.encodeBatchSparse(points), { code: 'INVALID_COORDINATE', message });
    assert.deepEqual(
      encoder.encodeBatchSparse(points, { onInvalid: 'ignore' }),
      encoder.encodeBatchSparse(['POINT(1 2)', null]),
    );
  });
});

describe('columns serve wherever a batch does', () => {
  const others = { label: [1, 2, 3, 4], kind: ['a', 'b', 'b', 'a'] };
  const records = POLYGONS.map((geometry, i) => ({ geometry, label: i + 1, kind: others.kind[i] }));
  const arrays = arraysOf('Polygon', POLYGONS);
  const table = tableOf([dataOf(arrays)], 'polygon', { name: 'shape', others });
  const encoder = new geo.MPPEncoder(GRID);
  const values = (tensor) => [tensor.arraySync(), tensor.dispose()][0];
  const out = () => new Float32Array(4 * encoder.size);
  const USES = {
    encodeBatch: (batch) => values(encoder.encodeBatch(batch)),
    encodeSets: (batch) => values(encoder.encodeSets([batch, batch])),
    encodeInto: (batch) => encoder.encodeInto(batch, out()),
    encodeIntoAsync: (batch) => encoder.encodeIntoAsync(batch, out()),
    DIV: (batch) => new geo.DIVEncoder(GRID).encodeBatchSparse(batch),
    densify: (batch) => values(geo.densify(batch, { region: GRID.region })),
    adaptGrid: (batch) => geo.adaptGrid(batch),
    adaptPoints: (batch) => geo.adaptPoints(batch, { levels: [4] }),
    GeoMap: (batch) => new geo.GeoMap(batch).share(),
  };
  for (const [name, use] of Object.entries(USES)) {
    it(name, async () => {
      const expected = await use(POLYGONS);
      for (const columns of [arrays, table]) assert.deepEqual(await use(columns), expected);
    });
  }

  it('with the other columns of a table', async () => {
    const batchOf = async (source) => {
      const [{ xs, ys }] = await geo.geometryDataset(geo.mppLayer(GRID), source).toArray();
      return [values(xs), values(ys)];
    };
    const mapOf = (source) => new geo.GeoMap(source, { by: 'kind' }).share();
    for (const each of [table, viaFlechette(table)]) {
      assert.deepEqual(await batchOf(each), await batchOf(records));
      assert.deepEqual(mapOf(each), mapOf(records));
      const { value: first } = await openSource(each, (record) => record)().next();
      assert.deepEqual(columnsOf(first), ['label', 'kind']);
      assert.equal(columnOf(first, 'kind'), 'a');
    }
  });

  it('train and predict', async () => {
    const xs = Array.from({ length: 60 }, (_, i) => (7 * i) % 60);
    const points = xs.map((x, i) => ({ type: 'Point', coordinates: [1000 + x, i] }));
    const label = xs.map((x) => (x < 30 ? 'west' : 'east'));
    const arrays = arraysOf('Point', points);
    const sources = [
      points.map((geometry, i) => ({ geometry, label: label[i] })),
      tableOf([dataOf(arrays)], 'point', { others: { label } }),
    ];
    const answers = [];
    for (const source of sources) {
      const { model } = await train(source, { ...QUICK, label: 'label', resolution: 20 });
      const rows = [];
      const asked = source === sources[0] ? points : arrays.coordinates;
      for await (const row of predict(model, asked)) rows.push({ ...row, feature: null });
      answers.push(rows);
      model.dispose();
    }
    assert.equal(answers[0].length, 60);
    assert.deepEqual(answers[1], answers[0]);
  });

  describe('in the commands', () => {
    let folder;
    before(() => (folder = fs.mkdtempSync(path.join(os.tmpdir(), 'geo-columns-'))));
    after(() => fs.rmSync(folder, { recursive: true }));
    const encode = async (name, content) => {
      const [input, output] = [name, `${name}.npy`].map((file) => path.join(folder, file));
      fs.writeFileSync(input, content);
      await encodeFiles(input, output, encoder, { onWarning() {} });
      return fs.readFileSync(output);
    };

    it('an Arrow file of several record batches gives what lines of GeoJSON give', async () => {
      const ring = (i) => Array.from({ length: 9 }, (_, k) => [(i / 7 + k) % 10, (k * k) / 7]);
      const many = Array.from({ length: 2300 }, (_, i) => (i % 11 ? polygon(ring(i)) : null));
      const chunks = [many.slice(0, 2100), many.slice(2100)];
      const data = chunks.map((some) => dataOf(arraysOf('Polygon', some)));
      const lines = many.map((geometry) => JSON.stringify({ type: 'Feature', geometry }));
      const fromArrow = await encode('a.arrow', arrow.tableToIPC(tableOf(data, 'polygon')));
      assert.ok(fromArrow.equals(await encode('a.ndjson', lines.join('\n'))));
      const expected = encoder.encodeInto(many, new Float32Array(many.length * encoder.size));
      assert.ok(fromArrow.subarray(-expected.byteLength).equals(Buffer.from(expected.buffer)));
    });

    it('bad offsets are damage to the file', () => {
      const data = dataOf({ ...arrays, ringOffsets: Int32Array.of(0, 5, 4, 15, 20) });
      return assert.rejects(encode('b.arrow', arrow.tableToIPC(tableOf([data], 'polygon'))), {
        code: 'INVALID_FILE',
        message: /column "geometry": ringOffsets\[2\] is 4/,
      });
    });
  });
});
