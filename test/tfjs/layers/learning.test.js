import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { MPPEncoder, mppLayer } from 'tfjs-geo-encodings';
import { applyLayer, close, read, withKernels } from '../../conformance/assertions.js';

const LEARN = { learnScale: true, learnReferencePoints: true };

/** The same task in any units: 30 points of a unit square, moved and stretched. */
async function train([x0, y0], side, options = {}) {
  const units = Array.from({ length: 30 }, (_, i) => [((i * 7) % 30) / 31 + 0.01, i / 31 + 0.02]);
  const points = units.map(([u, v]) => `POINT(${x0 + side * u} ${y0 + side * v})`);
  const region = [x0, y0, x0 + side, y0 + side];
  const layer = mppLayer({ region, resolution: side / 2, ...LEARN, ...options });
  const dense = tf.layers.dense({
    units: 1,
    kernelInitializer: tf.initializers.glorotUniform({ seed: 1 }),
  });
  const model = tf.sequential({ layers: [layer, dense] });
  model.compile({ optimizer: tf.train.adam(0.02), loss: 'meanSquaredError' });
  const ys = tf.tensor(units.map(([u, v]) => [Math.sin(5 * u) * v]));
  const fit = { epochs: 25, shuffle: false, verbose: 0 };
  const { history } = await model.fit(layer.densify(points), ys, fit);
  return { layer, points, losses: history.loss };
}

describe('learning', () => {
  it('recovers a point from its encoding to within 1% of the resolution', () => {
    const layer = mppLayer({ region: [0, 0, 100, 100], resolution: 20 });
    const target = layer.apply(layer.densify(['POINT(23 37)']));
    const place = tf.variable(tf.tensor([[[55, 52]]]));
    const optimizer = tf.train.sgd(100);
    const loss = () =>
      layer
        .apply(tf.concat([place, tf.ones([1, 1, 1])], 2))
        .sub(target)
        .square()
        .sum();
    for (let step = 0; step < 200; step++) optimizer.minimize(loss, false, [place]);
    close(place.dataSync(), [23, 37], 0.2);
  });

  it("gives the scales' gradient that finite differences give", async () => {
    const options = { region: [0, 0, 100, 100], resolution: 50, scale: [10, 40], signed: true };
    const shapes = ['POLYGON((20 10, 90 30, 60 95))', 'POINT(5 80)'];
    const layer = mppLayer({ ...options, learnScale: true });
    const loss = () => layer.apply(layer.densify(shapes)).sum();
    loss();
    const { grads } = tf.variableGrads(loss, [layer.trainableWeights[0].read()]);
    const sums = (log) => {
      const encoder = new MPPEncoder({
        ...options,
        scale: options.scale.map((s) => s * Math.exp(log)),
      });
      return encoder.encodeBatch(shapes).sum(0);
    };
    const expected = await read(() => sums(0.01).sub(sums(-0.01)).div(0.02));
    close(Object.values(grads)[0].dataSync(), expected, 1e-4);
  });

  it('learns alike in degrees and in UTM metres, and better than a fixed layer', async () => {
    const degrees = await train([24.9, 60.1], 0.02);
    const metres = await train([385000, 6671300], 2000);
    close(degrees.losses, metres.losses, 1e-4);
    const frozen = await train([0, 0], 1, { trainable: false });
    assert(metres.losses.at(-1) < 0.8 * frozen.losses.at(-1));
  });

  for (const options of [
    { center: true, resolution: 0.007 },
    { scale: [0.004, 0.02], floor: 0.1 },
    { lonLat: true, resolution: 600 },
    { learnReferencePoints: false },
    { learnScale: false },
  ]) {
    it(`hands what it learned to an encoder, with ${JSON.stringify(options)}`, async () => {
      const { layer, points } = await train([24.9, 60.1], 0.02, options);
      const learned = await applyLayer(layer, points);
      const config = JSON.parse(JSON.stringify(layer.toEncoder()));
      close(await read(() => MPPEncoder.fromJSON(config).encodeBatch(points)), learned, 2e-6);
      close(await applyLayer(mppLayer(config), points), learned, 2e-6);
      const untrained = await applyLayer(mppLayer({ ...layer.getConfig(), name: 'again' }), points);
      assert.throws(() => close(untrained, learned, 0.01));
    });
  }

  for (const frozen of ['log_scale', 'offsets']) {
    it(`hands over each weight as itself when ${frozen} alone is frozen`, async () => {
      const { layer, points } = await train([0, 0], 100);
      layer.weights.find(({ name }) => name.includes(frozen)).trainable = false;
      const learned = await applyLayer(layer, points);
      for (const encoder of [layer.toEncoder(), await layer.toEncoderAsync()]) {
        close(await read(() => encoder.encodeBatch(points)), learned, 2e-6);
      }
    });
  }

  it('never builds a [batch, samples, grid] tensor whole in the backward pass', async () => {
    const layer = mppLayer({ region: [0, 0, 100, 100], resolution: 4 });
    const samples = layer.densify(new Array(2).fill('LINESTRING(1 2, 99 71)'), { spacing: 0.07 });
    const whole = (samples.size / 3) * 676;
    const gradient = () => tf.grad((x) => layer.apply(x).sum())(samples);
    const results = [];
    for (const [kind, limit] of [
      ['fused', samples.size],
      ['composed', 2 ** 20],
    ]) {
      const { kernels, result } = await withKernels(kind, () => tf.profile(gradient));
      const sizes = kernels.flatMap((kernel) => kernel.outputShapes.map(tf.util.sizeFromShape));
      assert(Math.max(...sizes) <= 1.01 * limit && 2 * limit < whole);
      results.push(result.sum(1).dataSync());
    }
    close(results[0], results[1], 1e-3);
  });
});
