// The ops take one geometry to a row, so a row with surroundings is first parted into its channels.
import * as tf from '@tensorflow/tfjs';
import { CHANNEL_STEP, ChannelSplitter } from '../samples/channels.js';
import { checkBatchSize } from '../samples/densify.js';
import { sampleRow } from '../samples/format.js';

/** The backends whose tensors can be read without waiting. */
const HOSTS = ['cpu', 'wasm', 'tensorflow'];

/** Runs an op from `[rows, n, 3]` to `[rows, size]` on each channel. Gives `[rows, size, channels]`. */
export function mapChannels(
  samples: tf.Tensor3D,
  channels: number,
  op: (samples: tf.Tensor3D) => tf.Tensor2D,
): tf.Tensor3D {
  const [rows] = samples.shape;
  if (channels === 1) return tf.expandDims(op(samples), 2);
  // The gradient of a copy is made outside the tape, so it cannot be differentiated again.
  const isCopied = HOSTS.includes(tf.getBackend()) && tf.engine().state.gradientDepth < 2;
  const parted = (isCopied ? copyApart : maskApart)(samples, channels);
  return tf.transpose(tf.reshape<tf.Rank.R3>(op(parted), [rows, channels, -1]), [0, 2, 1]);
}

/** Each channel gets a copy of the row, in which the samples of the others are padding. */
export function maskApart(samples: tf.Tensor3D, channels: number): tf.Tensor3D {
  const [rows, n] = samples.shape;
  checkBatchSize(rows * channels, n);
  const bases = Array.from({ length: channels }, (_, channel) => [[0, 0, CHANNEL_STEP * channel]]);
  const copies = tf.sub(tf.expandDims(samples, 1), tf.tensor4d([bases]));
  const codes = tf.slice(copies, [0, 0, 0, 2], [-1, -1, -1, 1]);
  const isOwn = tf.mul(tf.step(codes), tf.step(tf.sub(CHANNEL_STEP, codes)));
  return tf.reshape(tf.mul(copies, isOwn), [rows * channels, n, 3]);
}

/** Each channel gets only its own samples. */
function copyApart(samples: tf.Tensor3D, channels: number): tf.Tensor3D {
  const [rows, n] = samples.shape;
  const data = samples.dataSync<'float32'>();
  const splitter = new ChannelSplitter(channels);
  const parts: { from: number; plain: Float32Array }[] = [];
  for (let row = 0; row < rows; row++) {
    splitter.split(sampleRow(data, n, row), row);
    for (let channel = 0; channel < channels; channel++) {
      const from = 3 * n * row + splitter.starts[channel];
      parts.push({ from, plain: splitter.samplesOf(channel).slice() });
    }
  }
  const width = parts.reduce((most, { plain }) => Math.max(most, plain.length), 3);
  checkBatchSize(parts.length, width / 3);
  const parted = new Float32Array(parts.length * width);
  parts.forEach(({ plain }, i) => parted.set(plain, i * width));
  const gradFunc = (dy: tf.Tensor): tf.Tensor => {
    const [slopes, joined] = [dy.dataSync<'float32'>(), new Float32Array(samples.size)];
    parts.forEach(({ from, plain }, i) =>
      joined.set(slopes.subarray(i * width, i * width + plain.length), from),
    );
    return tf.tensor(joined, samples.shape);
  };
  const value = (): tf.Tensor3D => tf.tensor3d(parted, [parts.length, width / 3, 3]);
  return tf.customGrad(() => ({ value: value(), gradFunc }))(samples) as tf.Tensor3D;
}
