import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import '@tensorflow/tfjs-backend-wasm';
import fc from 'fast-check';
import { enableWasmTraining } from '../../../dist/tfjs/wasm-training/index.js';
import { assertSameGradients, assertSameValue } from './compare.js';

const upTo = (max, min = 1) => fc.integer({ min, max });
const pair = (each) => fc.tuple(each, each);
const oneOf = fc.constantFrom;
const shapes = (minLength, maxLength) => fc.array(upTo(6), { minLength, maxLength });

function forAll(fields, check, numRuns = 40) {
  const runs = Number(process.env.KERNEL_RUNS ?? numRuns);
  return fc.assert(fc.asyncProperty(fc.record(fields), check), { seed: 12, numRuns: runs });
}

/** Images that are `spare` pixels larger than a window, and how the window moves. */
const WINDOWS = {
  batch: upTo(3),
  channels: upTo(9),
  window: pair(upTo(4)),
  spare: pair(upTo(5, 0)),
  strides: pair(upTo(3)),
  pad: oneOf('same', 'valid'),
};
const imagesOf = ({ batch, window, spare, channels }, dilations = [1, 1]) => [
  batch,
  ...window.map((side, i) => (side - 1) * dilations[i] + 1 + spare[i]),
  channels,
];
const PADS = fc.oneof(
  oneOf('same', 'valid', 1, 2),
  pair(pair(upTo(2, 0))).map((sides) => [[0, 0], ...sides, [0, 0]]),
);
const ACTIVATIONS = oneOf('linear', 'relu', 'relu6', 'elu', 'sigmoid', 'leakyrelu', 'prelu');

describe('the wasm backend, ready for training, agrees with cpu', function () {
  this.timeout(60000);
  let previous;
  before(async () => {
    previous = tf.getBackend() ?? 'cpu';
    await enableWasmTraining();
  });
  after(() => tf.setBackend(previous));

  describe('on products', () => {
    const sizes = { m: upTo(13), k: upTo(13), n: upTo(19), ta: fc.boolean(), tb: fc.boolean() };
    const operands = ({ m, k, n, ta, tb }) => [ta ? [k, m] : [m, k], tb ? [n, k] : [k, n]];

    it('of any transposition', () =>
      forAll(sizes, (c) =>
        assertSameGradients((a, b) => tf.matMul(a, b, c.ta, c.tb), operands(c)),
      ));

    it('larger than a block', async () => {
      for (const [ta, tb] of [
        [false, true],
        [true, false],
      ]) {
        const shapes = operands({ m: 67, k: 261, n: 139, ta, tb });
        await assertSameGradients((a, b) => tf.matMul(a, b, ta, tb), shapes);
      }
    });

    it('of batches', () =>
      forAll(
        {
          ...sizes,
          batches: oneOf(
            [[3], [3]],
            [[], [2]],
            [[2, 3], [1]],
            [
              [2, 3],
              [2, 3],
            ],
          ),
        },
        (c) =>
          assertSameValue(
            (a, b) => tf.matMul(a, b, c.ta, c.tb),
            operands(c).map((shape, i) => [...c.batches[i], ...shape]),
          ),
      ));

    it('with a bias and an activation', () =>
      forAll({ ...sizes, activation: ACTIVATIONS }, (c) => {
        const options = { transposeA: c.ta, transposeB: c.tb, activation: c.activation };
        return assertSameGradients(
          (a, b, bias) => tf.fused.matMul({ a, b, bias, preluActivationWeights: bias, ...options }),
          [...operands(c), [c.n]],
        );
      }));
  });

  describe('on convolutions', () => {
    const fields = { ...WINDOWS, pad: PADS, filters: upTo(11) };
    const operands = (c, dilations) => [
      imagesOf(c, dilations),
      [...c.window, c.channels, c.filters],
    ];

    it('plain', () =>
      forAll(fields, (c) =>
        assertSameGradients((x, w) => tf.conv2d(x, w, c.strides, c.pad), operands(c)),
      ));

    it('with more patches, channels and filters than a block', async () => {
      const f = (x, w) => tf.conv2d(x, w, 1, 'same');
      await assertSameGradients(f, [
        [2, 13, 11, 2],
        [3, 3, 2, 3],
      ]);
      await assertSameGradients(f, [
        [1, 3, 2, 45],
        [3, 3, 45, 259],
      ]);
    });

    it('with channels first', () =>
      forAll({ ...fields, pad: oneOf('same', 'valid', 1) }, (c) => {
        const [[batch, height, width, channels], filter] = operands(c);
        const f = (x, w) => tf.conv2d(x, w, c.strides, c.pad, 'NCHW');
        return assertSameGradients(f, [[batch, channels, height, width], filter]);
      }));

    it('with a bias and an activation', () =>
      forAll({ ...fields, activation: ACTIVATIONS }, (c) => {
        const options = {
          strides: c.strides,
          pad: c.pad,
          activation: c.activation,
          leakyreluAlpha: 0.25,
        };
        return assertSameGradients(
          (x, filter, bias) =>
            tf.fused.conv2d({ x, filter, bias, preluActivationWeights: bias, ...options }),
          [...operands(c), [c.filters]],
        );
      }));

    it('dilated, for which tfjs has no gradient', () =>
      forAll(
        {
          ...fields,
          pad: WINDOWS.pad,
          dilations: pair(upTo(3)),
          op: oneOf('conv2d', 'depthwiseConv2d'),
        },
        (c) =>
          assertSameValue(
            (x, w) => tf[c.op](x, w, 1, c.pad, 'NHWC', c.dilations),
            operands(c, c.dilations),
          ),
      ));

    it('transposed', () =>
      forAll({ ...fields, pad: WINDOWS.pad }, async (c) => {
        const [images, filter] = operands(c);
        const { outShape } = tf.backend_util.computeConv2DInfo(images, filter, c.strides, 1, c.pad);
        const f = (x, w) => tf.conv2dTranspose(x, w, images, c.strides, c.pad);
        await assertSameGradients(f, [outShape, filter]);
      }));

    it('in one dimension', () =>
      forAll({ ...fields, pad: WINDOWS.pad }, (c) => {
        const [images, filter] = operands(c);
        const f = (x, w) => tf.conv1d(x, w, c.strides[1], c.pad);
        return assertSameGradients(f, [images.toSpliced(1, 1), filter.slice(1)]);
      }));

    it('depthwise', () =>
      forAll({ ...fields, filters: upTo(3) }, (c) =>
        assertSameGradients((x, w) => tf.depthwiseConv2d(x, w, c.strides, c.pad), operands(c)),
      ));

    it('separable', () =>
      forAll({ ...WINDOWS, filters: upTo(3) }, (c) =>
        assertSameGradients(
          (x, depthwise, pointwise) =>
            tf.separableConv2d(x, depthwise, pointwise, c.strides, c.pad),
          [...operands(c), [1, 1, c.channels * c.filters, 5]],
        ),
      ));
  });

  for (const op of ['maxPool', 'avgPool']) {
    it(`on ${op}`, () =>
      forAll(WINDOWS, (c) =>
        assertSameGradients((x) => tf[op](x, c.window, c.strides, c.pad), [imagesOf(c)]),
      ));
  }

  for (const op of ['sum', 'mean', 'max', 'min', 'logSumExp']) {
    it(`on ${op} over any axes`, () =>
      forAll({ shape: shapes(1, 4), mask: upTo(15), keepDims: fc.boolean() }, (c) => {
        const axes = [...c.shape.keys()].filter((axis) => c.mask & (1 << axis));
        fc.pre(axes.length > 0);
        return assertSameGradients((x) => tf[op](x, axes, c.keepDims), [c.shape]);
      }));
  }

  it('on sums of more rows than a block', () => assertSameValue((x) => x.sum(1), [[2, 131, 7]]));

  for (const op of [
    'add',
    'sub',
    'mul',
    'div',
    'maximum',
    'equal',
    'greater',
    'greaterEqual',
    'less',
    'lessEqual',
  ]) {
    it(`on ${op} with broadcasting`, () =>
      forAll({ shape: shapes(0, 5), masks: pair(upTo(31, 0)), drop: upTo(3, 0) }, (c) => {
        const [a, b] = c.masks.map((mask) => c.shape.map((n, i) => (mask & (1 << i) ? 1 : n)));
        return assertSameValue((x, y) => [tf[op](x, y), tf[op](y, x)], [a, b.slice(c.drop)]);
      }));
  }

  it('on tiling', () =>
    forAll({ shape: shapes(1, 4), reps: fc.array(upTo(3), { minLength: 4 }) }, (c) =>
      assertSameValue((x) => tf.tile(x, c.reps.slice(0, x.rank)), [c.shape]),
    ));

  it('on infinities and NaN', () =>
    assertSameValue(() => {
      const x = tf.tensor([NaN, Infinity, -Infinity, 0, -1, 2, 1e-40]);
      return [x.relu(), x.step(), x.step(0.5), x.add(1), x.mul(0), x.div(x), x.sub(x)];
    }, []));

  it('on integers and empty tensors', () =>
    assertSameValue(() => {
      const [x, none] = [
        tf.tensor(
          [
            [1, -2],
            [3, 4],
          ],
          undefined,
          'int32',
        ),
        tf.zeros([0, 2]),
      ];
      const floats = x.toFloat();
      return [
        x.add(x),
        x.mul(x),
        x.sum(0),
        x.clone(),
        floats,
        none.add(1),
        none.matMul(floats),
        none.sum(0),
        none.matMul(none, true),
      ];
    }, []));

  it('on gathering, along any axis', () =>
    forAll(
      { shape: shapes(1, 3), axis: upTo(2, 0), picks: fc.array(fc.nat(), { minLength: 1 }) },
      (c) => {
        const axis = c.axis % c.shape.length;
        const indices = c.picks.map((pick) => pick % c.shape[axis]);
        return assertSameGradients((x) => tf.gather(x, indices, axis), [c.shape]);
      },
    ));

  it('on gathering by a number or a matrix, and on an index that is out of range', async () => {
    const picks = () => [tf.scalar(2, 'int32'), tf.tensor([3, 0, 3, 1], [2, 2], 'int32')];
    await assertSameValue((x) => picks().map((rows) => tf.gather(x, rows)), [[4, 5]]);
    for (const row of [-1, 4]) {
      assert.throws(() => tf.tidy(() => tf.gather(tf.ones([4, 5]), [row])), /not in \[0, 3\]/);
    }
  });

  it('on segments, of which negative ones are dropped', () =>
    forAll(
      {
        shape: shapes(0, 2),
        ids: fc.array(upTo(4, -1), { minLength: 1 }),
        dtype: oneOf('float32', 'int32'),
      },
      (c) =>
        assertSameValue(
          (x) => tf.unsortedSegmentSum(x.cast(c.dtype), c.ids, 4),
          [[c.ids.length, ...c.shape]],
        ),
    ));

  it('on batch normalisation', () =>
    forAll({ shape: shapes(2, 4), axis: upTo(3) }, (c) => {
      const axis = Math.min(c.axis, c.shape.length - 1);
      const each =
        axis === c.shape.length - 1 ? [c.shape[axis]] : c.shape.map((n, i) => (i === axis ? n : 1));
      const f = (x, mean, spread, offset, scale) =>
        tf.batchNorm(x, mean, spread.square().add(1), offset, scale);
      return assertSameValue(f, [c.shape, each, each, each, each]);
    }));

  for (const op of [
    'softmax',
    'logSoftmax',
    'sigmoid',
    'tanh',
    'softplus',
    'elu',
    'selu',
    'relu',
    'relu6',
    'leakyRelu',
  ]) {
    it(`on ${op}`, () =>
      forAll(
        { shape: shapes(1, 3), scale: oneOf(1, 60) },
        (c) => assertSameGradients((x) => tf[op](x.mul(c.scale)), [c.shape], 1e-4),
        10,
      ));
  }

  it('and refuses a gradient that does not fit its convolution', async () => {
    await tf.setBackend('wasm');
    const wrong = () =>
      tf.conv2dTranspose(tf.ones([1, 2, 2, 1]), tf.ones([3, 3, 1, 1]), [1, 9, 9, 1], 2, 'same');
    assert.throws(() => tf.tidy(wrong), /Shapes 1,2,2,1 and 1,5,5,1 must match/);
  });
});
