import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { DIVEncoder, GeoMap, MPPEncoder, geometryDataset } from 'tfjs-geo-encodings';
import { divLayer, mppLayer } from 'tfjs-geo-encodings';
import { close, read } from '../conformance/assertions.js';
import { TOWN } from '../context/town.js';

/** Together they span 100, 200 to 140, 220. */
const PAIR = ['POLYGON((100 200, 113 200, 113 211))', 'LINESTRING(121 207, 140 220)'];
const WINDOW = { frame: 'local', extent: 60, resolution: 7 };
const SHARED = { shareFrame: true };

const encodeSet = (encoder, set, options) =>
  read(() => encoder.encodeSets([set], { ...SHARED, ...options }));

describe('a frame that a set shares', () => {
  for (const Encoder of [MPPEncoder, DIVEncoder]) {
    it(`is the window about the whole set (${Encoder.name})`, async () => {
      const fixed = new Encoder({ region: [90, 180, 150, 240], resolution: 7 });
      const expected = await read(() => fixed.encodeBatch([...PAIR, null]));
      close(await encodeSet(new Encoder(WINDOW), PAIR, { maxShapes: 3 }), expected, 1e-6);
    });
  }

  it('is not the default', async () => {
    const encoder = new MPPEncoder(WINDOW);
    close(
      await read(() => encoder.encodeSets([PAIR])),
      await read(() => encoder.encodeBatch(PAIR)),
      0,
    );
  });

  const degrees = ['POINT(179.9999 10)', 'LINESTRING(-179.9999 10, -179.9998 10.0002)'];
  for (const [options, set] of [
    [{ frame: 'shape' }, PAIR],
    [{ align: true }, PAIR],
    [{ lonLat: true }, degrees],
  ]) {
    it(`places the set as one collection, with ${JSON.stringify(options)}`, async () => {
      const encoder = new MPPEncoder({ ...WINDOW, ...options });
      const layer = mppLayer({ ...WINDOW, ...options });
      const whole = await read(() => encoder.encodeBatch([`GEOMETRYCOLLECTION(${set})`]));
      close(await read(() => encoder.encodeSets([set], SHARED).max(1)), whole, 1e-6);
      close(await read(() => layer.apply(layer.densifySets([set], SHARED)).max(1)), whole, 1e-6);
    });
  }

  it('is not moved by a member that is invalid', async () => {
    const encoder = new MPPEncoder(WINDOW);
    const set = [...PAIR, 'LINESTRING(0 0, 5 5, x)'];
    const expected = await encodeSet(encoder, [...PAIR, null]);
    close(await encodeSet(encoder, set, { onInvalid: 'ignore' }), expected, 0);
    assert.throws(() => encoder.encodeSets([set], SHARED), /Row 0, shape 2/);
  });

  it('gives every member the same surroundings', async () => {
    const encoder = new MPPEncoder({ ...WINDOW, around: new GeoMap(TOWN) });
    const groups = (tensor) => tensor.reshape([-1, 4]).slice([0, 1]);
    const pair = ['POINT(-9 1)', 'POINT(11 9)'];
    const expected = await read(() => groups(encoder.encodeBatch(['POINT(1 5)', 'POINT(1 5)'])));
    close(await read(() => groups(encoder.encodeSets([pair], SHARED))), expected, 1e-6);
  });
});

describe('shareFrame as an option', () => {
  const fixed = { region: [90, 180, 150, 240], resolution: 7 };

  for (const [Encoder, makeLayer] of [
    [MPPEncoder, mppLayer],
    [DIVEncoder, divLayer],
  ]) {
    it(`is stored, and is the default of every call (${Encoder.name})`, async () => {
      const expected = await read(() => new Encoder(fixed).encodeBatch(PAIR));
      const made = makeLayer({ ...WINDOW, ...SHARED, augment: { mirror: true } });
      assert.equal(made.getConfig().formatVersion, 3);
      const json = tf.sequential({ layers: [made] }).toJSON(null, false);
      const [layer] = (await tf.models.modelFromJSON(json)).layers;
      close(await read(() => layer.apply(layer.densifySets([PAIR]))), expected, 1e-6);
      const [{ xs }] = await geometryDataset(layer, [{ geometry: PAIR, label: 1 }]).toArray();
      close(await read(() => layer.apply(xs)), expected, 1e-6);
      const encoder = Encoder.fromJSON(JSON.stringify(layer.toEncoder()));
      close(await read(() => encoder.encodeSets([PAIR])), expected, 1e-6);
    });
  }

  it('gives way to a call', async () => {
    const layer = mppLayer({ ...WINDOW, ...SHARED });
    close(
      await read(() => layer.apply(layer.densifySets([PAIR], { shareFrame: false }))),
      await read(() => new MPPEncoder(WINDOW).encodeBatch(PAIR)),
      1e-6,
    );
  });

  it('leaves no trace in a config when it is off', () => {
    const config = new MPPEncoder({ ...WINDOW, shareFrame: false }).toJSON();
    assert.deepEqual([config.formatVersion, 'shareFrame' in config], [2, false]);
  });

  it('needs a frame', () => {
    assert.throws(() => mppLayer({ ...fixed, ...SHARED }), /shareFrame needs the frame "local"/);
  });
});

describe('geometryDataset', () => {
  it("shares a set's frame", async () => {
    const layer = mppLayer(WINDOW);
    const [{ xs }] = await geometryDataset(layer, [{ geometry: PAIR, label: 1 }], SHARED).toArray();
    close(await read(() => layer.apply(xs)), await encodeSet(layer.toEncoder(), PAIR), 1e-6);
  });

  it('samples surroundings as the layer does, with room for its augmentation', async () => {
    const around = new GeoMap(TOWN, { by: 'Land_Use' });
    const layer = mppLayer({ ...WINDOW, around, scale: 1, augment: { turn: true, shift: 30 } });
    const [{ xs }] = await geometryDataset(layer, TOWN, { label: () => 1 }).toArray();
    assert.deepEqual(
      xs.arraySync(),
      tf.tidy(() => layer.densify(TOWN).arraySync()),
    );
  });
});
