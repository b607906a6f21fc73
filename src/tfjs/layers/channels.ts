// The ops take one geometry to a row, so a row with surroundings is first parted into its channels.
import * as tf from '@tensorflow/tfjs';
import { geoPart } from '../ops/samples.js';
import { ChannelSplitter } from '../../samples/channels.js';
import { checkBatchSize } from '../../samples/densify.js';
import { sampleRow } from '../../samples/format.js';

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

function maskApart(samples: tf.Tensor3D, channels: number): tf.Tensor3D {
  checkBatchSize(samples.shape[0] * channels, samples.shape[1]);
  return geoPart(samples, channels);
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
