import assert from 'node:assert/strict';
import * as turf from '@turf/turf';
import fc from 'fast-check';
import { GeometryError, MPPEncoder } from 'tfjs-geo-encodings';
import wkx from 'wkx';
import { check } from '../arbitraries.js';
import vectors from '../vectors/shapely.json' with { type: 'json' };

const encoder = new MPPEncoder({ region: [0, 0, 100, 100], resolution: 20 });
const values = (geometry) => encoder.encode(geometry).values();
const same = (a, b) => assert.deepEqual(values(a), values(b));
const wkb = (text) => wkx.Geometry.parse(text).toWkb();

function refuses(name, input, code, message) {
  it(`refuses ${name}`, () => {
    assert.throws(() => values(input), { name: 'GeometryError', code, message });
  });
}

describe('geometry forms', () => {
  it('reads whatever Shapely writes, with Z and M ignored', () => {
    for (const { wkt, forms } of vectors.forms) for (const form of forms) same(form, wkt);
  });

  it('reads wkx geometries, bytes of any kind, prefixed hex and toGeoJSON()', () => {
    const text = 'POLYGON((5 5, 90 10, 50 80, 5 5), (40 20, 60 20, 50 50, 40 20))';
    const geometry = wkx.Geometry.parse(`SRID=3067;${text}`);
    const padded = new Uint8Array([9, 9, 9, ...geometry.toEwkb(), 9]);
    const hex = geometry.toWkb().toString('hex');
    const forms = [geometry, padded.subarray(3, -1), padded.slice(3, -1).buffer, geometry.toEwkt()];
    forms.push(`\\x${hex}`, `0x${hex.toUpperCase()}\r\n`, {
      toGeoJSON: () => geometry.toGeoJSON(),
    });
    for (const form of forms) same(form, text);
  });

  it('reads what Turf returns', () => {
    const [a, b] = [
      turf.point([10, 20]),
      turf.lineString([
        [30, 40],
        [50, 45],
      ]),
    ];
    const both = 'GEOMETRYCOLLECTION(POINT(10 20), LINESTRING(30 40, 50 45))';
    same(turf.featureCollection([a, b, turf.feature(null)]), both);
    same(`\uFEFF ${JSON.stringify(turf.geometryCollection([a.geometry, b.geometry]))}`, both);
    same(turf.bboxPolygon([10, 10, 70, 50]), 'POLYGON((10 10, 70 10, 70 50, 10 50, 10 10))');
  });

  it('gives zeros for null and for empties', () => {
    const empty = (type) => ({ type, coordinates: [] });
    const inputs = [null, turf.feature(null), turf.featureCollection([]), 'linearring z empty'];
    inputs.push(...['Point', 'LineString', 'Polygon', 'MultiPolygon'].map(empty));
    for (const input of inputs) assert.deepEqual(values(input), new Float32Array(36));
  });

  it('closes open rings, and encodes degenerate paths', () => {
    same('POLYGON((5 5, 90 10, 50 80))', 'POLYGON((5 5, 90 10, 50 80, 5 5))');
    same('LINEARRING(5 5, 90 10, 50 80)', 'LINESTRING(5 5, 90 10, 50 80, 5 5)');
    same('LINESTRING(7 8)', 'POINT(7 8)');
    same('POLYGON((7 8))', 'POINT(7 8)');
  });

  refuses('undefined', undefined, 'NOT_A_GEOMETRY', /got undefined/);
  refuses('bare coordinates', [1, 2], 'NOT_A_GEOMETRY', /got \[1, 2\]/);
  refuses(
    'a toGeoJSON() that throws',
    { toGeoJSON: () => assert.fail('no') },
    'INVALID_GEOJSON',
    /failed: no/,
  );

  it('reads damaged input or refuses it with a GeometryError, and nothing else', () => {
    const forms = fc.constantFrom(...vectors.forms.flatMap((entry) => entry.forms));
    const insert = fc.constantFrom('', '0', 'F', '7F', ',', ')', '[', '-', ' ', 'e');
    return check(1500, forms, fc.nat(), fc.nat(2), insert, async (form, at, cut, text) => {
      const i = at % form.length;
      try {
        assert(values(form.slice(0, i) + text + form.slice(i + cut)).every(Number.isFinite));
      } catch (error) {
        assert(error instanceof GeometryError, error);
      }
    });
  });
});

describe('WKT', () => {
  it('reads what wkx refuses or misreads', () => {
    same('MULTIPOINT(EMPTY,(1 2))', 'POINT(1 2)');
    same('MULTIPOINT(1 2, EMPTY, (30 40))', 'GEOMETRYCOLLECTION(POINT(1 2), POINT(30 40))');
    const forms = ['point(1 2)', '\tPOINT\t(\t1\t2\t)\r\n', 'POINT (1 2 3)', 'POINT(1 2 3 4)'];
    forms.push('POINTM(1 2 3)', 'srid=4326; Point ZM (+1. .2e1 NaN 4)', '\uFEFFPOINT(1e0 2)');
    for (const form of forms) same(form, { type: 'Point', coordinates: [1, 2] });
  });

  it('reads a line of 200,000 vertices', () => {
    const coordinates = Array.from({ length: 200_000 }, (_, i) => [i / 2000, 50 + (i % 7)]);
    const text = `LINESTRING(${coordinates.map((pair) => pair.join(' '))})`;
    same(text, { type: 'LineString', coordinates });
  });

  for (const [text, message] of [
    ['POINT(a b)', /^Row 0, at character 7: expected a number, got "a"$/],
    ['POINT(1.2.3 4)', /character 7: expected a number, got "1.2.3"/],
    ['POINT(1 2) junk', /character 12: expected the end of the text, got "junk"/],
    ['POINT(1-2)', /got "1-2"/],
    ['POINT(1,5 2,5)', /character 8: expected a number, got ","/],
    ['POINT(1 2', /expected "\)", got the end of the text/],
    ['POINT Z (1 2)', /expected 3 numbers in each vertex, got 2/],
    ['LINESTRING(0 0, 1 1 2 2)', /character 17: expected 2 numbers in each vertex, got 4/],
    ['LINESTRING(0 0, 1 1,)', /character 21: expected a number/],
    ['CIRCULARSTRING(0 0, 1 1, 2 0)', /character 1: it is a CircularString, and curves are not/],
    ['POLYGON(EMPTY, (0 0, 1 1, 1 0))', /empty shell/],
    ['', /expected a geometry type/],
  ]) {
    refuses(JSON.stringify(text), text, 'INVALID_WKT', message);
  }
  refuses('a million digits', `POINT(${'1'.repeat(1e6)}x 2)`, 'INVALID_WKT', /^.{0,120}$/);
  refuses('NaN', 'POINT(NaN 2)', 'INVALID_COORDINATE', /character 7.*finite, got \(NaN, 2\)/);
  refuses('infinity', 'LINESTRING(0 0, 1 -inf)', 'INVALID_COORDINATE', /character 17.*-Infinity/);
  refuses('a no-data value', 'POINT(-3.4e38 2)', 'INVALID_COORDINATE', /at most 1e15/);
  const nested = `${'GEOMETRYCOLLECTION('.repeat(1e4)}POINT(1 2)${')'.repeat(1e4)}`;
  refuses('10,000 nested collections', nested, 'TOO_DEEP', /more than 100 deep/);
});

describe('WKB', () => {
  it('refuses every truncation', () => {
    const whole = wkb('GEOMETRYCOLLECTION(POINT(1 2), MULTIPOLYGON(((0 0, 9 0, 9 9, 0 0))))');
    for (let length = 0; length < whole.length; length++) {
      assert.throws(() => values(whole.subarray(0, length)), {
        code: 'INVALID_WKB',
        message: /at byte \d+/,
      });
    }
  });

  it('reads ISO members of an EWKB collection', () => {
    const parent = Buffer.from('0107000020e610000001000000', 'hex');
    same(Buffer.concat([parent, wkb('POINT Z (10 20 30)')]), 'POINT(10 20)');
  });

  const point = wkb('POINT(1 2)').toString('hex');
  refuses(
    'four billion points',
    '0102000000ffffffff',
    'INVALID_WKB',
    /byte 5.*claims 4294967295 vertices/,
  );
  refuses('four billion members', '0104000000ffffffff', 'INVALID_WKB', /claims 4294967295 members/);
  refuses('trailing bytes', `${point}00`, 'INVALID_WKB', /byte 21: 1 more bytes/);
  refuses(
    'a point in a MultiPolygon',
    `010600000001000000${point}`,
    'INVALID_WKB',
    /expected a Polygon, got a Point/,
  );
  refuses('a bad byte order', `02${point.slice(2)}`, 'INVALID_WKB', /byte order/);
  refuses('curves', '010800000000000000', 'INVALID_WKB', /byte 1: it is a CircularString/);
  refuses('bad hex', '0101zz', 'INVALID_WKB', /character 5: expected a hex digit/);
  refuses('half a NaN point', new wkx.Point(NaN, 1).toWkb(), 'INVALID_COORDINATE', /byte 5/);
  refuses(
    '10,000 nested collections',
    '010700000001000000'.repeat(1e4) + point,
    'TOO_DEEP',
    /100 deep/,
  );
});

describe('GeoJSON', () => {
  const polygon = (last) => ({ type: 'Polygon', coordinates: [[[0, 0], [1, 1], last]] });
  const collection = turf.featureCollection([turf.feature(null), turf.feature(polygon([NaN, 0]))]);
  refuses(
    'NaN',
    collection,
    'INVALID_COORDINATE',
    /at features\[1\]\.geometry\.coordinates\[0\]\[2\]:/,
  );
  for (const last of [['1', '2'], [1], [null, 2], null, [[1, 2]], [1, 2, 3, 4, 5, 6]]) {
    refuses(
      `the position ${JSON.stringify(last)}`,
      polygon(last),
      'INVALID_GEOJSON',
      /\[0\]\[2\]: expected a position/,
    );
  }
  refuses('an unknown type', { type: 'Circle' }, 'INVALID_GEOJSON', /at type:.*"Circle"/);
  refuses(
    'missing coordinates',
    { type: 'LineString' },
    'INVALID_GEOJSON',
    /at coordinates:.*undefined/,
  );
  refuses(
    'a Feature with no geometry member',
    { type: 'Feature' },
    'INVALID_GEOJSON',
    /at geometry:/,
  );
  refuses('broken JSON', '{"type": ', 'INVALID_GEOJSON', /not JSON/);
  const long = { type: 'LineString', coordinates: Object.assign([], { length: 4e9 }) };
  refuses('four billion vertices', long, 'TOO_MANY_VERTICES', /more than 10000000 vertices/);

  const cycle = { type: 'GeometryCollection', geometries: [] };
  cycle.geometries.push(cycle);
  refuses('a cycle', cycle, 'TOO_DEEP', /^.{0,200}100 deep$/);
  const nested = `${'{"type":"GeometryCollection","geometries":['.repeat(1e4)}${']}'.repeat(1e4)}`;
  refuses('10,000 nested collections', nested, 'TOO_DEEP', /100 deep/);
});
