// Runs the shipped models on a backend of the user's choice.
import * as tf from '@tensorflow/tfjs';
import '@tensorflow/tfjs-backend-webgpu';
import type { MPPLayer } from 'tfjs-geo-encodings';
import type { Geometry } from 'tfjs-geo-encodings/geometry';
// This also registers the layers that the models' files name.
import { cardOf, inputsFor } from 'tfjs-geo-encodings/train';
import '../wasm.js';

export interface Letter {
  letter: string;
  probability: number;
}

const NAMES = ['box-and-area', 'building-shape'];
const models = new Map<string, tf.LayersModel>();
const modelOf = (name: string): tf.LayersModel => models.get(name) as tf.LayersModel;

export const isReadyOn = (backend: string): boolean =>
  models.size === NAMES.length && tf.getBackend() === backend;

/** Loads the models anew, since moving their weights off WebGPU would take a blocking read. */
export async function loadOn(backend: string): Promise<void> {
  for (const model of models.values()) model.dispose();
  models.clear();
  const starts = Boolean(tf.findBackendFactory(backend)) && (await tf.setBackend(backend));
  if (!starts) throw new Error(`this browser cannot run the ${backend} backend`);
  for (const name of NAMES) models.set(name, await tf.loadLayersModel(`models/${name}/model.json`));
}

async function valuesOf(predict: () => tf.Tensor | tf.Tensor[]): Promise<Float32Array> {
  const output = tf.tidy(predict) as tf.Tensor;
  try {
    return await output.data<'float32'>();
  } finally {
    output.dispose();
  }
}

/** `[x0, y0, x1, y1, area]`. */
export function estimateBox(shape: Geometry): Promise<Float32Array> {
  const model = modelOf('box-and-area');
  return valuesOf(() => model.predict((model.getLayer('encoding') as MPPLayer).densify([shape])));
}

export const knownLetters = (): string[] =>
  (cardOf(modelOf('building-shape')).classes ?? []).map(String);

/** Each letter with its probability, the likeliest first. */
export async function estimateLetters(shape: Geometry): Promise<Letter[]> {
  const model = modelOf('building-shape');
  const values = await valuesOf(() => model.predict(inputsFor(model, [shape])));
  const letters = knownLetters().map((letter, i) => ({ letter, probability: values[i] }));
  return letters.sort((a, b) => b.probability - a.probability);
}
