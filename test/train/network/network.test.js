import assert from 'node:assert/strict';
import * as tf from '@tensorflow/tfjs';
import { mean } from 'd3-array';
import { applyNetwork } from '../../../dist/train/models/assemble.js';
import { Network } from '../../../dist/train/network/network.js';
import { close } from '../../conformance/assertions.js';
import { draws } from '../pieces.js';

const PLAIN = { isSparse: false, convolutions: [], isPooled: false, widths: [32] };
const strided = [8, 12].map((filters) => [filters, 3, 2]);
const KINDS = {
  dense: { grid: [3, 5, 2], widths: [64, 32] },
  // More inputs and units than one packed block of a product holds.
  'wide dense': { grid: [17, 17, 1], widths: [160] },
  sparse: { grid: [1, 37, 1], isSparse: true, widths: [64, 32] },
  'odd conv': { grid: [7, 5, 1], convolutions: strided },
  'even conv': { grid: [8, 6, 3], convolutions: strided },
  'one-row conv': { grid: [1, 2, 2], convolutions: strided },
  pooled: { grid: [3, 4, 3], convolutions: [8, 12].map((n) => [n, 1, 1]), isPooled: true },
};
const ROWS = 7;

/** A network with random weights and a random batch. */
function setUp(architecture, dropout) {
  const { uniform, normal } = draws(1);
  const fill = (size, draw) => Float32Array.from({ length: size }, draw);
  const network = new Network(architecture, ROWS, uniform, dropout);
  const layers = network.views('at').map(({ kernel, bias }) => ({
    kernel: kernel.map(() => normal() * Math.sqrt(bias.length / kernel.length)),
    bias: bias.map(() => normal() / 4),
  }));
  network.setWeights({ layers, centre: 0.3 });
  const { grid, isSparse, extras, outputs } = architecture;
  const size = grid.reduce((a, b) => a * b);
  // One sparse row is all zeros.
  const isZero = (i) => isSparse && (Math.floor(i / size) === 2 || uniform() < 0.7);
  const values = fill(ROWS * size, (_, i) => (isZero(i) ? 0 : uniform()));
  const others = fill(ROWS * extras, normal);
  const forward = (isTraining) => {
    for (let i = 0; i < ROWS; i++) {
      const row = values.slice(i * size, (i + 1) * size);
      const pairs = [...new Int32Array(row.buffer)].flatMap((bits, j) => (bits ? [j, bits] : []));
      const own = others.subarray(i * extras, (i + 1) * extras);
      network.setRow(i, isSparse ? Int32Array.from(pairs) : row, own);
    }
    return network.forward(isTraining).slice();
  };
  return { network, forward, values, others, slopes: fill(ROWS * outputs, normal) };
}

const partsOf = (layers) => layers.flatMap(({ kernel, bias }) => [kernel, bias]);

/** The outputs, and the gradient of their sum times `slopes` by each kernel and bias. */
function byTfjs({ network, values, others, slopes }) {
  const { architecture } = network;
  const grid = tf.input({ shape: architecture.grid });
  const extras = architecture.extras ? tf.input({ shape: [architecture.extras] }) : null;
  const outputs = applyNetwork(architecture, network.getWeights(), grid, extras, 'fold');
  const model = tf.model({ inputs: extras ? [grid, extras] : [grid], outputs });
  const found = tf.tidy(() => {
    const inputs = model.inputs.map(({ shape }, i) =>
      tf.tensor([values, others][i], [ROWS, ...shape.slice(1)]),
    );
    const run = () => [model.apply(inputs)].flat()[0].flatten();
    const variables = model.trainableWeights.map((weight) => weight.read());
    const { grads } = tf.variableGrads(() => run().mul(slopes).sum(), variables);
    return [run(), ...variables.map(({ name }) => grads[name])].map((each) => each.dataSync());
  });
  model.dispose();
  return found;
}

describe('a network', () => {
  beforeEach(() => tf.setBackend('cpu'));

  for (const [kind, layers] of Object.entries(KINDS)) {
    for (const activation of ['relu', 'swish']) {
      it(`gives tfjs's outputs and gradients: ${kind}, ${activation}`, () => {
        for (const extras of [0, 5]) {
          const made = setUp({ ...PLAIN, ...layers, activation, extras, outputs: extras ? 1 : 3 });
          const { network, forward, slopes } = made;
          const [outputs, ...gradients] = byTfjs(made);
          // The second pass must find nothing left over from the first.
          for (let pass = 0; pass < 2; pass++) {
            close(forward(), outputs, 1e-4, 'outputs');
            network.backward(slopes);
          }
          partsOf(network.views('gradient')).forEach((gradient, i) =>
            close(gradient, gradients[i], 2e-4, `gradient ${i}`),
          );
          network.dispose();
        }
      });
    }
  }

  const SMALL = { ...PLAIN, grid: [1, 3, 1], activation: 'swish', extras: 2, outputs: 3 };

  for (const decay of [0, 0.5]) {
    it(`steps as tfjs's Adam does, with a decay of ${decay} for the hidden kernel`, () => {
      const { network, forward, slopes } = setUp(SMALL);
      const variables = partsOf(network.views('at')).map((each) =>
        tf.variable(tf.tensor([...each])),
      );
      const adam = tf.train.adam(0.02, 0.9, 0.99, 1e-7);
      for (let step = 0; step < 12; step++) {
        forward();
        network.backward(slopes.map((slope, i) => slope * Math.cos(step * i)));
        tf.tidy(() => {
          const gradients = partsOf(network.views('gradient'));
          variables[0].assign(variables[0].mul(1 - 0.02 * decay));
          adam.applyGradients(
            variables.map(({ name }, i) => ({ name, tensor: tf.tensor([...gradients[i]]) })),
          );
        });
        network.update(0.02, decay);
      }
      const expected = variables.map((each) => each.dataSync());
      close(partsOf(network.views('at')), expected, 1e-5);
      tf.dispose(variables);
      for (const each of [adam, network]) each.dispose();
    });
  }

  it('drops units only in training, and by no bias', () => {
    const { network, forward } = setUp(SMALL, 0.25);
    const whole = forward(false);
    const dropped = Array.from({ length: 2000 }, () => forward(true));
    assert.notDeepEqual(dropped[0], dropped[1]);
    assert.deepEqual(forward(false), whole);
    const means = whole.map((_, i) => mean(dropped, (outputs) => outputs[i]));
    close(means, whole, 0.08);
    network.dispose();
  });
});
