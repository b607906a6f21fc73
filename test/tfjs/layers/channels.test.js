import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { DIVEncoder, GeoMap, MPPEncoder, divLayer, mppLayer } from 'tfjs-geo-encodings';
import { loadModel, saveModel } from 'tfjs-geo-encodings/node';
import { geoPart } from '../../../dist/tfjs/ops/samples.js';
import { applyLayer, close, read } from '../../conformance/assertions.js';
import { scratchFolder } from '../../files.js';
import { GROUPS, TOWN } from '../../context/town.js';

const around = new GeoMap(TOWN, { by: 'Land_Use' });
const WINDOW = { around, extent: 48, resolution: 8 };
const SHAPES = [...TOWN, null, 'POINT(0.3 -100.1)'];

describe('a layer with surroundings', () => {
  const at = scratchFolder();

  for (const options of [{}, { scale: [2, 9], signed: true }, { align: true, floor: 0.1 }]) {
    it(`gives the encoder's MPP values with ${JSON.stringify(options)}`, async () => {
      const encoder = new MPPEncoder({ ...WINDOW, ...options });
      const expected = await read(() => encoder.encodeBatch(SHAPES));
      for (const more of [{}, { output: 'grid' }, { learnScale: true, augment: { turn: true } }]) {
        close(
          await applyLayer(mppLayer({ ...WINDOW, ...options, ...more }), SHAPES),
          expected,
          2e-5,
        );
      }
    });
  }

  it("gives the encoder's DIV values, as a grid", async () => {
    const options = { ...WINDOW, resolution: 7.3 };
    const layer = divLayer({ ...options, output: 'grid' });
    assert.deepEqual(layer.computeOutputShape([null, null, 3]), [null, 7, 7, 5]);
    const expected = await read(() => new DIVEncoder(options).encodeBatch(SHAPES));
    close(await applyLayer(layer, SHAPES), expected, 0);
  });

  it('parts the channels on a GPU as it does on the host', async () => {
    const layer = mppLayer({ ...WINDOW, signed: true });
    const plain = mppLayer({ extent: 48, resolution: 8, frame: 'local', signed: true });
    const values = await read(() => {
      const apart = plain.apply(geoPart(layer.densify(SHAPES), 5));
      return apart.reshape([SHAPES.length, 5, -1]).transpose([0, 2, 1]);
    });
    close(values, await applyLayer(layer, SHAPES), 1e-6);
  });

  it('samples all that augmentation can bring into view', async () => {
    const augment = { turn: true, mirror: true, shift: 10, scale: 0.5, seed: 3 };
    const probe = 'POINT(8 0)';
    const layer = mppLayer({ ...WINDOW, augment, output: 'grid' });
    const plain = { frame: 'region', region: [-16, -24, 32, 24], resolution: 8, augment };
    const rows = 20;
    const values = await read(() => {
      const all = layer.apply(layer.densify(Array(rows).fill(probe)), { training: true });
      return tf.stack(tf.unstack(all, 3).slice(1));
    });
    const expected = await read(() =>
      tf.stack(
        GROUPS.map((name) => {
          const members = TOWN.filter(({ properties }) => properties.Land_Use === name);
          const whole = `GEOMETRYCOLLECTION(${members.map(({ geometry }) => geometry)})`;
          const one = mppLayer(plain);
          return one.apply(one.densify(Array(rows).fill(whole)), { training: true });
        }),
      ),
    );
    close(values, expected, 2e-5);
  });

  it('learns scales and reference points, and its encoder follows', async () => {
    const layer = mppLayer({ ...WINDOW, learnScale: true, learnReferencePoints: true });
    const model = tf.sequential({ layers: [layer, tf.layers.dense({ units: 1 })] });
    model.compile({ optimizer: tf.train.adam(0.9), loss: 'meanSquaredError' });
    const xs = layer.densify(SHAPES);
    await model.fit(xs, tf.range(0, SHAPES.length), { epochs: 6, verbose: 0 });
    for (const weight of layer.getWeights()) assert.ok(weight.abs().max().arraySync() > 1);
    const expected = await read(() => layer.toEncoder().encodeBatch(SHAPES));
    close(await read(() => layer.apply(xs)), expected, 2e-5);
  });

  for (const make of [mppLayer, divLayer]) {
    it(`keeps its groups' names through saving, and then asks for a map (${make.name})`, async () => {
      const layer = make({ ...WINDOW, output: 'grid' });
      await saveModel(tf.sequential({ layers: [layer] }), at(make.name));
      const [loaded] = (await loadModel(at(make.name))).layers;
      assert.deepEqual(loaded.groups, GROUPS);
      assert.equal(loaded.toEncoder().toJSON().by, 'Land_Use');
      assert.throws(() => loaded.densify(SHAPES), /needs a map .* by "Land_Use" .* useMap/);
      close(await applyLayer(loaded.useMap(around), SHAPES), await applyLayer(layer, SHAPES), 0);
    });
  }

  it('refuses samples with more channels than it has', () => {
    const layer = mppLayer({ ...WINDOW, around: new GeoMap(TOWN) });
    const samples = mppLayer(WINDOW).densify([TOWN[5]]);
    assert.throws(() => layer.apply(samples), /Row 0, sample \d+: code \d+ is out of place/);
  });
});
