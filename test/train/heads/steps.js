import * as tf from '@tensorflow/tfjs';
import { resolveMPP } from '../../../dist/options/mpp.js';
import { assemble } from '../../../dist/train/models/assemble.js';

/** What an assembled model says, row by row, if its networks give these outputs. */
export async function throughSteps(head, outputs) {
  const width = head.outputs;
  const architecture = {
    ...{ grid: [1, 1, 1], isSparse: true, convolutions: [], isPooled: false, widths: [1] },
    ...{ activation: 'relu', extras: width, outputs: width },
  };
  // The hidden unit is 0, and the last layer hands the extras on.
  const kernel = Float32Array.from({ length: (1 + width) * width }, (_, i) =>
    Number(i >= width && (i - width) % (width + 1) === 0),
  );
  const layers = [
    { kernel: new Float32Array(1 + width), bias: new Float32Array(1) },
    { kernel, bias: new Float32Array(width) },
  ];
  const weights = { layers, centre: 0 };
  const grid = resolveMPP({ region: [0, 0, 1, 1], referencePoints: [[0, 0]], scale: 1 });
  const members = [0, 1].map(() => ({ architecture, weights }));
  const model = assemble({ candidate: { grid }, members, calibrated: head, preprocessor: {} }, {});
  const rows = outputs.length / width;
  const found = tf.tidy(() =>
    model.predict([tf.zeros([rows, 1, 3]), tf.tensor(outputs, [rows, width])]).arraySync(),
  );
  model.dispose();
  return found;
}
