import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { enableWasmTraining } from 'tfjs-geo-encodings';
import { hasKnownState } from '../../../dist/tfjs/wasm-training/adam.js';
import { checkInternals } from '../../../dist/tfjs/wasm-training/internals.js';
import { assertSameAsCpu, assertSameGradients, assertSameValue } from './compare.js';

const integers = (x) => x.mul(4).toInt();

describe('the wasm backend agrees with cpu in rare cases', () => {
  before(enableWasmTraining);

  const ALPHAS = [[], [1], [4], [4, 1, 1], [1, 1, 4], [4, 4, 4], [1, 4, 1]];
  for (const dataFormat of ['NCHW', 'NHWC']) {
    it(`a fused convolution with ${dataFormat} and PReLU`, async () => {
      const options = { strides: 1, pad: 'same', dataFormat, activation: 'prelu' };
      const f = (x, filter, bias, preluActivationWeights) =>
        tf.fused.conv2d({ x, filter, bias, preluActivationWeights, ...options });
      for (const alpha of ALPHAS)
        await assertSameValue(f, [[2, 4, 4, 4], [3, 3, 4, 4], [4], alpha]);
    });
  }

  it('PReLU with weights of any shape', async () => {
    for (const alpha of ALPHAS) await assertSameGradients(tf.prelu, [[2, 4, 4, 4], alpha]);
  });

  it('a transposed convolution of integers, and its gradients', async () => {
    const shapes = [
      [2, 3, 3, 2],
      [3, 3, 4, 2],
    ];
    const f = (x, w) => tf.conv2dTranspose(x, w, [2, 6, 6, 4], 2, 'same');
    await assertSameValue((x, w) => f(integers(x), integers(w)), shapes);
    await assertSameValue((x, w) => f(x, integers(w)), shapes);
    await assertSameValue((x, w) => tf.grad((w) => f(integers(x), w).square().sum())(w), shapes);
  });

  const FILTER = [3, 3, 2, 2];
  const WINDOWS = {
    conv2d: (x, w, pad, mode) => tf.conv2d(x, w, [2, 3], pad, 'NHWC', 1, mode),
    depthwiseConv2d: (x, w, pad, mode) => tf.depthwiseConv2d(x, w, [2, 3], pad, 'NHWC', 1, mode),
    'fused.conv2d': (x, filter, pad, dimRoundingMode) =>
      tf.fused.conv2d({ x, filter, strides: [2, 3], pad, dimRoundingMode, activation: 'relu' }),
    'fused.depthwiseConv2d': (x, filter, pad, dimRoundingMode) =>
      tf.fused.depthwiseConv2d({ x, filter, strides: [2, 3], pad, dimRoundingMode }),
    maxPool: (x, w, pad, mode) => tf.maxPool(x, 3, [2, 3], pad, mode).add(w.sum()),
    avgPool: (x, w, pad, mode) => tf.avgPool(x, 3, [2, 3], pad, mode).add(w.sum()),
  };
  for (const [name, op] of Object.entries(WINDOWS)) {
    it(`${name} and its gradients, with each rounding mode`, async () => {
      for (const mode of ['ceil', 'round', 'floor']) {
        for (const [height, width, pad] of [
          [6, 8, 0],
          [7, 7, 0],
          [6, 6, 1],
        ]) {
          await assertSameGradients((x, w) => op(x, w, pad, mode), [[2, height, width, 2], FILTER]);
        }
      }
    });
  }

  it('a convolution with channels first and the rounding mode ceil', () =>
    assertSameGradients(
      (x, w) => tf.conv2d(x, w, 2, 0, 'NCHW', 1, 'ceil'),
      [[2, 2, 6, 8], FILTER],
    ));

  it('batch normalisation of integers', () =>
    assertSameValue(
      (x, mean, spread) => tf.batchNorm(integers(x), mean, spread.square().add(1)),
      [[4, 3], [3], [3]],
    ));

  for (const epsilon of [0, 1e-30]) {
    it(`Adam with an epsilon of ${epsilon} and tiny gradients`, () =>
      assertSameAsCpu(() => {
        const [weight, adam] = [tf.variable(tf.ones([4])), tf.train.adam(0.1, 0.9, 0.999, epsilon)];
        for (let step = 0; step < 3; step++) {
          adam.applyGradients({ [weight.name]: tf.tensor([1, 1e-8, 1e-16, -1e-17]) });
        }
        const result = weight.clone();
        tf.dispose(weight);
        adam.dispose();
        return result;
      }));
  }
});

describe('the check of what we rely on in tfjs', () => {
  before(enableWasmTraining);

  /** A backend with the same heap, and a change such as a later version might bring. */
  const changed = (members) => Object.assign(Object.create(tf.backend()), members);

  it('passes this version, and leaves no tensor behind', () => {
    const before = [tf.memory().numTensors, tf.backend().numDataIds()];
    checkInternals(changed({}));
    assert.deepEqual([tf.memory().numTensors, tf.backend().numDataIds()], before);
  });

  it('names a member that is gone, and the versions that work', () => {
    const wasm = { ...tf.backend().wasm, _malloc: undefined };
    const error = { code: 'UNSUPPORTED_VERSION', message: /lacks wasm\._malloc.*4\.22/ };
    assert.throws(() => checkInternals(changed({ wasm })), error);
    assert.throws(() => checkInternals(changed({ incRef: undefined })), /lacks backend\.incRef/);
  });

  it('finds a member that works differently', () => {
    // Only the input is moved, since a stray write would damage the heap.
    const shifts = [4];
    const getMemoryOffset = (id) => tf.backend().getMemoryOffset(id) + (shifts.pop() ?? 0);
    assert.throws(() => checkInternals(changed({ getMemoryOffset })), /a trial sum gave/);
  });

  it("leaves an optimizer whose state is not as we know it to tfjs's own step", () => {
    const adam = tf.train.adam();
    assert.equal(hasKnownState(adam), true);
    assert.equal(hasKnownState(Object.assign(Object.create(adam), { accBeta1: 0.9 })), false);
    adam.dispose();
  });
});
