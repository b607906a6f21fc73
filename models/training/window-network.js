// A small convolutional network. Two shapes meet in some one place, so it looks at each 3 by 3
// window of the grid in the same way, and keeps the strongest answer to each of a few questions.
import * as tf from '@tensorflow/tfjs';

const SIDE = 3;
const UNITS = 48;
const QUESTIONS = 8;

/** `shape` is `[ny, nx, channels]`. */
export function windowNetwork(shape, outputs, seed) {
  const start = (offset) => ({
    kernelInitializer: tf.initializers.heUniform({ seed: 10 * seed + offset }),
  });
  const relu = { activation: 'relu' };
  // Both encodings are 1 on a shape. A new ReLU bends at 0, so this starts the bends at the outline.
  const shift = tf.layers.rescaling({ inputShape: shape, scale: 1, offset: -1 });
  const convolutions = [
    tf.layers.conv2d({ filters: UNITS, kernelSize: SIDE, ...relu, ...start(1) }),
    tf.layers.conv2d({ filters: UNITS, kernelSize: 1, ...relu, ...start(2) }),
    tf.layers.conv2d({ filters: QUESTIONS, kernelSize: 1, ...start(3) }),
  ];
  const head = [
    tf.layers.dense({ units: UNITS, ...relu, ...start(4) }),
    tf.layers.dense({ units: outputs, ...start(5) }),
  ];
  const pooling = tf.layers.globalMaxPooling2d({});
  const model = tf.sequential({ layers: [shift, ...convolutions, pooling, ...head] });
  return { model, learningRate: 0.01 };
}
