import assert from 'node:assert/strict';
import fc from 'fast-check';
import { JsonScanner } from '../../../dist/io/formats/geojson/json-scanner.js';
import { featuresOf, scratchFolder } from '../../files.js';

const point = (x) => ({ type: 'Point', coordinates: [x, 0] });
const feature = (x, properties = {}) => ({ type: 'Feature', properties, geometry: point(x) });
const FEATURES = [feature(1, { features: ['a "}" \\'] }), feature(2), feature(3)];
const LINES = FEATURES.map((each) => JSON.stringify(each));
const collection = (features) => ({ type: 'FeatureCollection', features });

describe('JSON files', () => {
  const at = scratchFolder();
  const xsOf = async (text, options, name = 'a.json') =>
    (await featuresOf(at(name, text), options)).map(({ geometry }) => geometry?.coordinates[0]);

  const FORMS = {
    'a collection': JSON.stringify(collection(FEATURES)),
    'an indented collection': JSON.stringify(collection(FEATURES), null, 2),
    'a collection whose type comes last': JSON.stringify({
      bbox: [1, 0, 3, 0],
      features: FEATURES,
      type: 'FeatureCollection',
    }),
    'two collections': [FEATURES.slice(0, 2), FEATURES.slice(2)]
      .map((each) => JSON.stringify(collection(each)))
      .join('\n'),
    'an array': `[\n${LINES.join(',\n')}\n]`,
    lines: `\n${LINES.join('\r\n\r\n')}`,
    'joined files with byte-order marks': LINES.map((line) => `\uFEFF${line}\n`).join(''),
    'a text sequence': FEATURES.map((each) => `\x1e${JSON.stringify(each, null, 1)}\n`).join(''),
    'indented features one after another': FEATURES.map((each) =>
      JSON.stringify(each, null, 1),
    ).join('\n'),
    'bare geometries': [1, 2, 3].map((x) => JSON.stringify(point(x))).join('\n'),
    records: [
      { Lon: 1, Lat: 0 },
      { Lat: 0, Lon: 2 },
      { lon: '3', lat: 0 },
    ]
      .map((each) => JSON.stringify(each))
      .join('\n'),
  };
  for (const [name, text] of Object.entries(FORMS)) {
    it(`reads ${name}`, async () => assert.deepEqual(await xsOf(text), [1, 2, 3]));
  }

  it('cuts any JSON into its values, wherever the chunks end', async () => {
    const property = fc.asyncProperty(
      fc.array(fc.jsonValue(), { minLength: 1 }),
      fc.integer({ min: 1, max: 9 }),
      async (values, size) => {
        const texts = values.map((value) => JSON.stringify(value, null, 1));
        const chunks = texts.join(' ,\n').match(new RegExp(`[^]{1,${size}}`, 'g'));
        const scanner = new JsonScanner(
          'a',
          (async function* () {
            yield* chunks;
          })(),
        );
        const found = [await scanner.value()];
        while (await scanner.accept(',')) found.push(await scanner.value());
        assert.deepEqual([found, await scanner.peek()], [texts, '']);
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 200 });
  });

  it('keeps long ids whole, and takes NaN for null', async () => {
    const text =
      '{"type":"Feature","id":18446744073709551615,"properties":{"a":[-9007199254740993],"b":NaN,"c":"NaN 9007199254740993","d":1e300},"geometry":null}';
    assert.deepEqual(await featuresOf(at('a.json', text)), [
      {
        geometry: null,
        id: 18446744073709551615n,
        properties: { a: [-9007199254740993n], b: null, c: 'NaN 9007199254740993', d: 1e300 },
      },
    ]);
  });

  it('steps over a broken line, even the first', async () => {
    const text = [
      LINES[1].slice(0, 30),
      LINES[1],
      JSON.stringify(collection([])),
      '{"type":"Feature"}',
      LINES[2],
    ].join('\n');
    await assert.rejects(xsOf(text), {
      code: 'INVALID_ROW',
      message: /a.json, line 1: the text is not JSON/,
    });
    assert.deepEqual(await xsOf(text, { onInvalid: 'ignore' }), [
      undefined,
      2,
      undefined,
      undefined,
      3,
    ]);
  });

  it('stops at broken syntax in a collection, where rows could shift', async () => {
    const text = `{"type":"FeatureCollection","features":[\n${LINES.join(',\n')}\n]}`;
    for (const [broken, message] of [
      [text.slice(0, -3), /line 4: expected "," or "]", got the end of the file/],
      [text.slice(0, -9), /line 4: the file is cut short/],
      [text.replace('[2,0]', '[2,,0]'), /feature 2: the text is not JSON/],
      [text.replace(',\n', '\n'), /line 3: expected "," or "]", got "{"/],
      [text.replace('"features"', '"feature"'), /has no "features"/],
    ]) {
      await assert.rejects(xsOf(broken, { onInvalid: 'ignore' }), {
        code: 'INVALID_FILE',
        message,
      });
    }
  });

  it('names the feature and the path of a bad geometry', async () => {
    const text = JSON.stringify(collection([feature(1), feature('a')]));
    await assert.rejects(xsOf(text), /a.json, feature 2: at coordinates, expected a position/);
  });

  it('reads records whose columns only have the names of GeoJSON', async () => {
    const records = [[], [0.5]].map((features, i) =>
      JSON.stringify({ features, geo: null, shape: 'round', lon: i, lat: 0 }),
    );
    assert.deepEqual(await xsOf(records.join('\n')), [0, 1]);
    assert.deepEqual(await xsOf(records[1]), [1]);
  });

  it("keeps a property called ID before the Feature's own id", async () => {
    const text = JSON.stringify([
      { ...feature(1, { ID: 501 }), id: '0' },
      { ...feature(2), id: '1' },
    ]);
    const features = await featuresOf(at('a.json', text), { keep: ['id'] });
    assert.deepEqual(
      features.map((row) => row.properties.id),
      [501, '1'],
    );
  });

  it('takes a geometry from a property', async () => {
    assert.deepEqual(
      await xsOf(JSON.stringify(feature(1, { centre: point(7) })), { geometryColumn: 'centre' }),
      [7],
    );
  });
});
