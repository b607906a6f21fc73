// Run by Jest with no config, in an app that has installed the package.
const fs = require('node:fs');
const path = require('node:path');
const tf = require('@tensorflow/tfjs');
const geo = require('tfjs-geo-encodings');
const toolkit = require('tfjs-geo-encodings/geometry');
const files = require('tfjs-geo-encodings/node');
const { plotEncoding } = require('tfjs-geo-encodings/plot');
const EXPORTS = require('./exports.json');
const EXPECTED = require('../../io/samples/expected.json');

const sample = (name) => path.join(__dirname, '../../io/samples', name);
const GRID = { region: [0, 0, 2, 1], resolution: 1 };
const closeTo = (values) => values.map((value) => expect.closeTo(value, 4));

jest.setTimeout(60000);

test.each(Object.keys(EXPORTS))('%s has the exports of the ES module', (entry) => {
  expect(Object.keys(require(entry)).sort()).toEqual(EXPORTS[entry]);
});

test('every piece that is loaded late can be loaded', () => {
  const folder = path.dirname(require.resolve('tfjs-geo-encodings'));
  const pieces = fs.readdirSync(folder).filter((file) => file.endsWith('.js'));
  expect(pieces.length).toBeGreaterThan(Object.keys(EXPORTS).length);
  for (const piece of pieces) require(path.join(folder, piece));
});

test('a model trains on wasm, and is saved and loaded', async () => {
  expect((await files.useFastestBackend()).backend).toBe('wasm');
  const layer = geo.mppLayer(GRID);
  const model = tf.sequential({ layers: [layer, tf.layers.dense({ units: 1 })] });
  model.compile({ optimizer: 'sgd', loss: 'meanSquaredError' });
  const data = geo.geometryDataset(layer, [{ geometry: 'POINT(1 1)', label: 5 }]);
  const { loss } = (await model.fitDataset(data, { epochs: 3, verbose: 0 })).history;
  expect(loss[2]).toBeLessThan(loss[0]);
  await files.saveModel(model, 'model');
  const loaded = await files.loadModel('model');
  expect(loaded.layers[0]).toBeInstanceOf(geo.MPPLayer);
  const samples = layer.densify(['POINT(1 0)']);
  expect(loaded.predict(samples).arraySync()).toEqual(model.predict(samples).arraySync());
});

test('lonLat is projected', () => {
  const encoder = new geo.DIVEncoder({ region: [24, 60, 25, 61], resolution: 2e4, lonLat: true });
  const values = encoder.encode('POINT(24.4 60.4)').values();
  expect(values.filter(Boolean)).toHaveLength(1);
});

test('the entries share their classes', async () => {
  const reading = files.encodeFiles('missing.csv', 'out.npy', new geo.MPPEncoder(GRID));
  await expect(reading).rejects.toBeInstanceOf(geo.GeoEncodingError);
  await expect(reading).rejects.toMatchObject({ name: 'FileError', code: 'READ_FAILED' });
});

describe.each([1, 2])('with %i workers', (workers) => {
  const names = fs.readdirSync(sample('')).filter((name) => name.startsWith('mixed'));
  test.each(names)('%s is encoded', async (name) => {
    await files.encodeFiles(sample(name), 'out.npy', EXPECTED.options, { workers, onWarning() {} });
    const expected = EXPECTED.values.flat();
    const bytes = Uint8Array.from(fs.readFileSync('out.npy').subarray(-4 * expected.length));
    expect([...new Float32Array(bytes.buffer)]).toEqual(closeTo(expected));
  });

  test.each(['out.npz', 'out.parquet'])('%s is written', async (output) => {
    const options = { workers, onWarning() {} };
    await files.encodeFiles(sample('polygons.zip'), output, EXPECTED.options, options);
    expect(fs.readFileSync(output, 'latin1')).toMatch(/^(PK|PAR1)/);
  });
});

test('the toolkit loads GEOS', async () => {
  await toolkit.ready();
  const disc = toolkit.buffer(new toolkit.Point(0, 0), 1);
  expect([...toolkit.contains(disc, ['POINT(0.5 0)', 'POINT(2 2)'])]).toEqual([true, false]);
});

test('a picture is drawn', () => {
  expect(plotEncoding(new geo.MPPEncoder(GRID), 'POINT(1 1)')).toMatch(/^<svg.*3 × 2 points/s);
});
