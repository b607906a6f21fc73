import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { divLayer, mppLayer } from 'tfjs-geo-encodings';
import { applyLayer, close, read } from '../../conformance/assertions.js';
import vectors from '../../vectors/shapely.json' with { type: 'json' };

const SQUARE = { region: [0, 0, 100, 100], resolution: 20 };
const LINE = 'LINESTRING(3 7, 48 91)';

describe('layers', () => {
  it('can be shared between two inputs of different lengths', async () => {
    const layer = mppLayer(SQUARE);
    const inputs = [0, 1].map(() => tf.input({ shape: [null, 3] }));
    const joined = tf.layers.concatenate().apply(inputs.map((input) => layer.apply(input)));
    const model = tf.model({ inputs, outputs: joined });
    const values = await read(() =>
      model.predict([layer.densify(['POINT(23 37)']), layer.densify([LINE])]),
    );
    close(values, [vectors.example, layer.toEncoder().encode(LINE).values()], 1e-6);
  });

  it('show their shapes and weights in a summary', () => {
    const lines = [];
    const layer = mppLayer({ ...SQUARE, name: 'proximity', scale: [5, 9], learnScale: true });
    tf.sequential({ layers: [layer] }).summary(100, undefined, (line) => lines.push(line));
    assert.match(lines.join('\n'), /proximity \(MPPLayer\) +\[\[null,null,3\]\] +\[null,72\] +72/);
  });

  it('feed a convolution, which trains on cpu', async () => {
    await tf.setBackend('cpu');
    const layer = mppLayer({
      region: [0, 0, 100, 60],
      resolution: 20,
      scale: [5, 30],
      output: 'grid',
    });
    const convolution = tf.layers.conv2d({
      filters: 1,
      kernelSize: [4, 6],
      kernelInitializer: 'zeros',
    });
    const model = tf.sequential({ layers: [layer, convolution, tf.layers.flatten()] });
    assert.deepEqual(layer.outputShape, [null, 4, 6, 2]);
    model.compile({ optimizer: tf.train.sgd(0.05), loss: 'meanSquaredError' });
    const xs = layer.densify([LINE, 'POINT(90 10)']);
    const { history } = await model.fit(xs, tf.tensor([[1], [-1]]), { epochs: 30, verbose: 0 });
    assert(history.loss.at(-1) < 0.01, `${history.loss}`);
  });

  it('take sets of shapes in a model', async () => {
    const layer = divLayer({
      region: [0, 0, 100, 50],
      resolution: 50,
      inputShape: [null, null, 3],
    });
    const model = tf.sequential({ layers: [layer, tf.layers.globalMaxPooling1d()] });
    const sets = [['POINT(1 1)', 'POINT(99 1)'], ['POINT(99 1)']];
    close(await read(() => model.predict(layer.densifySets(sets))), [1, 1, 0, 1], 0);
  });

  it('refuse tensors that are not samples', () => {
    for (const layer of [mppLayer(SQUARE), divLayer(SQUARE)]) {
      const refuses = (samples, message) =>
        assert.throws(() => tf.tidy(() => layer.apply(tf.tensor(samples))), {
          name: 'SampleError',
          message,
        });
      refuses([[1, 2]], /takes one tensor of samples.*got \[1,2\]/);
      refuses([[[1, 2, 1]], [[1, 2, 7.5]]], /^Row 1, sample 0: the code must be an integer/);
      refuses(
        [
          [
            [1, 2, 1],
            [1, 2, 3],
          ],
        ],
        /sample 1: code 3 cannot follow code 1/,
      );
      refuses([[[1, 2, 6]]], /code 6 cannot come first/);
      refuses([[[NaN, 2, 1]]], /must be finite/);
    }
  });

  it('ignore padding between the parts of a row', async () => {
    const layer = mppLayer(SQUARE);
    const joined = await read(() => {
      const parts = [LINE, 'POLYGON((50 5, 95 5, 95 60))'].map((g) =>
        layer.densify([g], { maxSamples: 40 }),
      );
      return layer.apply(tf.concat(parts, 1));
    });
    close(
      joined,
      await applyLayer(layer, [`GEOMETRYCOLLECTION(${LINE}, POLYGON((50 5, 95 5, 95 60)))`]),
      0,
    );
  });

  it('refuse unknown options, and configs of a newer format', () => {
    assert.throws(() => mppLayer({ ...SQUARE, units: 3 }), { code: 'UNKNOWN_OPTION' });
    assert.throws(() => divLayer({ ...SQUARE, learnScale: true }), { code: 'UNKNOWN_OPTION' });
    assert.throws(() => divLayer({ ...SQUARE, output: 'image' }), { code: 'INVALID_OPTION' });
    const layer = divLayer(SQUARE);
    const newer = { ...layer.getConfig(), formatVersion: 4 };
    assert.throws(() => layer.constructor.fromConfig(layer.constructor, newer), {
      code: 'UNSUPPORTED_VERSION',
    });
  });
});
