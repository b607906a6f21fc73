// `npm run bench -- step`: one training step on the wasm backend, beside the same step in JAX.
import * as tf from '@tensorflow/tfjs';
import { median } from 'd3-array';
import { enableWasmTraining } from 'tfjs-geo-encodings';
import { python } from '../test/oracle/python.js';
import { printTable, useOneWasmThread } from './measure.js';

interface Network {
  inputShape: number[];
  /** Of 3 by 3, before the dense layers. */
  convolutions: [filters: number, strides: number][];
  widths: number[];
  /** The first half of them warms up. */
  steps: number;
  /** Whether tfjs can train it unaided. */
  isStock: boolean;
}

interface Timing {
  ms: number;
  losses: number[];
}

const ROWS = 64;
const CLASSES = 10;
/** The steps over which the losses must agree. Rounding parts them later. */
const COMPARED = 5;
const NETWORKS: Record<string, Network> = {
  'Dense: 1,000, 256, 256, 10': {
    inputShape: [1000],
    convolutions: [],
    widths: [256, 256],
    steps: 200,
    isStock: true,
  },
  '32 × 32 × 2, convolutions of 16, 32 and 64 filters, 10': {
    inputShape: [32, 32, 2],
    convolutions: [
      [16, 1],
      [32, 2],
      [64, 2],
    ],
    widths: [],
    steps: 40,
    isStock: false,
  },
};

function modelOf({ inputShape, convolutions, widths }: Network): tf.LayersModel {
  const kernelInitializer = tf.initializers.glorotUniform({ seed: 1 });
  const hidden = { activation: 'relu', kernelInitializer } as const;
  const layers = [
    tf.layers.inputLayer({ inputShape }),
    ...convolutions.map(([filters, strides]) =>
      tf.layers.conv2d({ filters, strides, kernelSize: 3, padding: 'same', ...hidden }),
    ),
    ...(convolutions.length > 0 ? [tf.layers.flatten()] : []),
    ...widths.map((units) => tf.layers.dense({ units, ...hidden })),
    tf.layers.dense({ units: CLASSES, activation: 'softmax', kernelInitializer }),
  ];
  const model = tf.sequential({ layers });
  model.compile({
    optimizer: tf.train.adam(1e-3, 0.9, 0.999, 1e-7),
    loss: 'categoricalCrossentropy',
  });
  return model;
}

function batchOf({ inputShape }: Network): [x: tf.Tensor, y: tf.Tensor] {
  const classes = Array.from({ length: ROWS }, (_, row) => row % CLASSES);
  const x = tf.randomUniform([ROWS, ...inputShape], 0, 1, 'float32', 2);
  return [x, tf.cast(tf.oneHot(classes, CLASSES), 'float32')];
}

async function timeOurs(network: Network, steps = network.steps): Promise<Timing> {
  const [model, [x, y]] = [modelOf(network), batchOf(network)];
  const [times, losses]: number[][] = [[], []];
  for (let step = 0; step < steps; step++) {
    const start = process.cpuUsage();
    losses.push((await model.trainOnBatch(x, y)) as number);
    const { user, system } = process.cpuUsage(start);
    times.push((user + system) / 1000);
  }
  return { ms: median(times.slice(steps / 2)) as number, losses };
}

function timeJax(network: Network): Timing & { version: string } {
  const tensors = [...batchOf(network), ...modelOf(network).getWeights()].map((tensor) => ({
    shape: tensor.shape,
    values: [...tensor.dataSync()],
  }));
  const strides = network.convolutions.map(([, each]) => each);
  return JSON.parse(
    String(python(['bench/step.py'], { tensors, strides, steps: network.steps }, 'jax')),
  );
}

await useOneWasmThread();
const stock = new Map<Network, number>();
for (const network of Object.values(NETWORKS).filter(({ isStock }) => isStock)) {
  stock.set(network, (await timeOurs(network, 30)).ms);
}

await enableWasmTraining();
const rows = [];
let version = '';
for (const [name, network] of Object.entries(NETWORKS)) {
  const [ours, jax] = [await timeOurs(network), timeJax(network)];
  const gaps = ours.losses.slice(0, COMPARED).map((loss, i) => Math.abs(loss / jax.losses[i] - 1));
  if (!gaps.every((gap) => gap < 1e-3))
    throw new Error(`${name}: the losses differ from JAX's by ${gaps}`);
  version = jax.version;
  rows.push({
    Network: name,
    'tfjs alone, ms': stock.get(network) ?? 'Throws',
    'Ours, ms': ours.ms,
    'JAX, ms': jax.ms,
    'Ours over JAX': ours.ms / jax.ms,
  });
}
printTable(`CPU time of a step of ${ROWS} rows with Adam, beside JAX ${version}`, rows);
