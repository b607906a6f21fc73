// Imported as `#training-backend` everywhere but in Node.
import * as tf from '@tensorflow/tfjs';
import { enableWasmTraining } from '../ops/wasm/index.js';

/** Keeps the page's backend, and gives wasm the kernels that it lacks. */
export async function useTrainingBackend(): Promise<void> {
  await tf.ready();
  if (tf.getBackend() === 'wasm') await enableWasmTraining();
}
