import assert from 'node:assert/strict';
import { DIVEncoder, MPPEncoder, densify, mppLayer } from 'tfjs-geo-encodings';
import * as g from 'tfjs-geo-encodings/geometry';
import { readFeatures } from 'tfjs-geo-encodings/node';
import { plotEncoding } from 'tfjs-geo-encodings/plot';
import wkx from 'wkx';

const options = { region: [0, 0, 100, 100], resolution: 20 };
const [mpp, div, layer] = [new MPPEncoder(options), new DIVEncoder(options), mppLayer(options)];
const wkt = 'POLYGON ((10 10, 70 10, 10 50, 10 10))';
const parsed = wkx.Geometry.parse(wkt);
const json = parsed.toGeoJSON();

/** Each gives plain values for one geometry. */
const uses = {
  densify: (input) => densify([input], { region: options.region }).arraySync(),
  encode: (input) => mpp.encode(input).values(),
  encodeBatch: (input) => div.encodeBatch([input]).arraySync(),
  'a layer': (input) => layer.densifySets([[input]]).arraySync(),
  plotEncoding: (input) => plotEncoding(mpp, input),
  'the toolkit': (input) => [g.toWkt(input), g.unionAll([input]).wkt],
};

describe('a { geometry } record', () => {
  before(() => g.ready());

  for (const [name, use] of Object.entries(uses)) {
    it(`is taken by ${name}, whatever its geometry's form and its other keys`, () => {
      const bytes = parsed.toWkb();
      const forms = [wkt, bytes, bytes.toString('hex'), json, JSON.stringify(json), parsed];
      const expected = use(wkt);
      for (const geometry of [...forms, g.fromWkt(wkt)]) {
        for (const type of [undefined, 'road', 7, 'Feature', 'Point', 'FeatureCollection']) {
          assert.deepEqual(use({ type, geometry, coordinates: '60N 25E' }), expected);
        }
      }
      assert.deepEqual(use({ geometry: { type: 'Feature', geometry: json } }), expected);
      assert.deepEqual(use(JSON.stringify({ geometry: wkt })), expected);
      assert.deepEqual(use({ geometry: null, type: 'road' }), use(null));
    });
  }

  it('is taken as readFeatures yields it', async () => {
    for (const file of ['mixed.wkt', 'mixed.parquet', 'mixed.geojson']) {
      const stream = readFeatures(`test/io/samples/${file}`);
      assert.throws(() => mpp.encodeBatch(stream), /Collect a stream into an array/);
      const features = [];
      for await (const feature of stream) features.push(feature);
      const geometries = features.map(({ geometry }) => geometry);
      assert(geometries.length > 5);
      assert.deepEqual(
        mpp.encodeBatch(features).dataSync(),
        mpp.encodeBatch(geometries).dataSync(),
      );
      assert.deepEqual(g.toWkt(features), g.toWkt(geometries));
    }
  });

  it('is taken within a FeatureCollection', () => {
    const features = ['POINT (90 90)', parsed.toWkb(), null, 'LINESTRING (0 70, 30 90)', wkt];
    const collection = {
      type: 'FeatureCollection',
      features: features.map((geometry) => ({ geometry })),
    };
    const whole = `GEOMETRYCOLLECTION (${features[0]}, ${wkt}, ${features[3]}, ${wkt})`;
    assert.deepEqual(uses.densify(collection), uses.densify(whole));
    assert.equal(g.toWkt(collection), whole);
  });

  it('keeps Z, M and the SRID in the toolkit', () => {
    const record = { geometry: 'SRID=3067;POINT ZM (1 2 3 4)' };
    assert.deepEqual([g.toWkt(record), g.getSrid(record)], ['POINT ZM (1 2 3 4)', 3067]);
  });

  it('is not made of GeoJSON that has a foreign member called geometry', () => {
    for (const use of Object.values(uses)) {
      assert.deepEqual(use({ ...json, geometry: 'POINT (1 2)' }), use(wkt));
    }
  });

  it('has its faults named by their place', () => {
    const cycle = {};
    cycle.geometry = cycle;
    for (const [record, code, message] of [
      [{ geometry: 'POINT (a b)' }, 'INVALID_WKT', /^Row 1, at geometry, character 8: /],
      [{ geometry: new Uint8Array([1, 1]) }, 'INVALID_WKB', /^Row 1, at geometry, byte \d: /],
      [{ geometry: undefined }, 'INVALID_GEOJSON', /at geometry: expected WKT.*got undefined/],
      [{ geom: wkt }, 'NOT_A_GEOMETRY', /^Row 1: /],
      [cycle, 'TOO_DEEP', /^.{0,200}100 deep$/],
    ]) {
      assert.throws(() => mpp.encodeBatch([wkt, record]), { code, message });
      assert.throws(() => g.area([wkt, record]), { code, message });
    }
  });
});
