// Small networks that use each kind of layer, trained on cpu and on wasm. They also run in Chromium.
import * as tf from '@tensorflow/tfjs';
import { assertSameAsCpu, quarters } from './compare.js';

const { layers } = tf;
const relu = { activation: 'relu' };
const same = { padding: 'same', kernelSize: 3 };
const ROWS = 6;
const CLASSES = 3;

/** The shape of a row, and the layers that make it a vector. */
export const NETWORKS = {
  'dense, with dropout': [
    [13],
    () => [
      layers.dense({ units: 9, ...relu }),
      layers.dropout({ rate: 0.25, seed: 1 }),
      layers.dense({ units: 5, activation: 'tanh' }),
    ],
  ],
  'convolutions and pooling': [
    [9, 7, 3],
    () => [
      layers.conv2d({ filters: 5, ...same, ...relu }),
      layers.maxPooling2d({ poolSize: 2, padding: 'same' }),
      layers.conv2d({ filters: 9, strides: 2, ...same }),
      layers.averagePooling2d({ poolSize: 2, strides: 1 }),
      layers.globalMaxPooling2d({}),
    ],
  ],
  'depthwise, separable and transposed convolutions': [
    [5, 4, 3],
    () => [
      layers.depthwiseConv2d({ depthMultiplier: 2, ...same, ...relu }),
      layers.separableConv2d({ filters: 5, strides: 2, ...same }),
      layers.conv2dTranspose({ filters: 3, strides: 2, ...same, ...relu }),
      layers.globalAveragePooling2d({}),
    ],
  ],
  'channels first': [
    [2, 5, 6],
    () => [
      layers.conv2d({ filters: 3, dataFormat: 'channelsFirst', ...same, ...relu }),
      layers.maxPooling2d({ poolSize: 2, dataFormat: 'channelsFirst' }),
      layers.flatten(),
    ],
  ],
  'batch and layer normalisation': [
    [4, 5, 2],
    () => [
      layers.conv2d({ filters: 5, useBias: false, ...same }),
      layers.batchNormalization(),
      layers.leakyReLU(),
      layers.flatten(),
      layers.dense({ units: 7, ...relu }),
      layers.batchNormalization({ momentum: 0.5 }),
      layers.layerNormalization(),
    ],
  ],
  'an embedding and a sequence': [
    [7],
    () => [
      layers.embedding({ inputDim: 5, outputDim: 6 }),
      layers.conv1d({ filters: 5, ...same, ...relu }),
      layers.averagePooling1d({ poolSize: 2 }),
      layers.globalMaxPooling1d(),
    ],
  ],
};

/** Takes three steps from fixed weights. Gives the losses, the predictions and the weights. */
export async function train(name, optimizer, loss = 'categoricalCrossentropy') {
  const [inputShape, body] = NETWORKS[name];
  const last = layers.dense({ units: CLASSES, activation: 'softmax' });
  const model = tf.sequential({ layers: [layers.inputLayer({ inputShape }), ...body(), last] });
  model.trainableWeights.forEach((weight, i) => weight.write(quarters(weight.shape, 7 + i).div(4)));
  model.compile({ optimizer, loss });
  // From 0 to 4, which also suits the embedding.
  const x = quarters([ROWS, ...inputShape], 1).add(2);
  const classes = tf.range(0, ROWS).mod(CLASSES);
  const y = loss.startsWith('sparse') ? classes : tf.oneHot(classes.toInt(), CLASSES).toFloat();
  const losses = [];
  for (let step = 0; step < 3; step++) losses.push(await model.trainOnBatch(x, y));
  const results = [
    tf.tensor(losses),
    model.predict(x),
    ...model.getWeights().map((w) => w.clone()),
  ];
  model.dispose();
  optimizer.dispose();
  return results;
}

export function assertTrainsAsOnCpu(name, loss) {
  // With the usual epsilon, Adam makes a whole step of the rounding error in a gradient of zero.
  return assertSameAsCpu(() => train(name, tf.train.adam(0.02, 0.9, 0.999, 1e-2), loss), 1e-4);
}
