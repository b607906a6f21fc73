// Runs the shipped models on a backend of the user's choice.
import * as tf from '@tensorflow/tfjs';
import { setWasmPaths } from '@tensorflow/tfjs-backend-wasm';
import plain from '@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm.wasm';
import simd from '@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm';
import threaded from '@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-threaded-simd.wasm';
import '@tensorflow/tfjs-backend-webgpu';
// This also registers the layers that the models' files name.
import { cardOf, inputsFor } from 'tfjs-geo-encodings/train';

setWasmPaths({
  'tfjs-backend-wasm.wasm': plain,
  'tfjs-backend-wasm-simd.wasm': simd,
  'tfjs-backend-wasm-threaded-simd.wasm': threaded,
});

const NAMES = ['box-and-area', 'building-shape'];
const models = new Map();

export const isReadyOn = (backend) => models.size === NAMES.length && tf.getBackend() === backend;

/** Loads the models anew, since moving their weights off WebGPU would take a blocking read. */
export async function loadOn(backend) {
  for (const model of models.values()) model.dispose();
  models.clear();
  const starts = tf.findBackendFactory(backend) && (await tf.setBackend(backend));
  if (!starts) throw new Error(`this browser cannot run the ${backend} backend`);
  for (const name of NAMES) models.set(name, await tf.loadLayersModel(`models/${name}/model.json`));
}

async function valuesOf(predict) {
  const output = tf.tidy(predict);
  try {
    return await output.data();
  } finally {
    output.dispose();
  }
}

/** `[x0, y0, x1, y1, area]`. */
export function estimateBox(shape) {
  const model = models.get('box-and-area');
  return valuesOf(() => model.predict(model.getLayer('encoding').densify([shape])));
}

/** Each letter with its probability, the likeliest first. */
export async function estimateLetters(shape) {
  const model = models.get('building-shape');
  const values = await valuesOf(() => model.predict(inputsFor(model, [shape])));
  const letters = cardOf(model).classes.map((letter, i) => ({ letter, probability: values[i] }));
  return letters.sort((a, b) => b.probability - a.probability);
}
