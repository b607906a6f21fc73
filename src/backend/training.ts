// What `/train` imports as `#training-backend` in Node.
import * as tf from '@tensorflow/tfjs';
import { enableWasmTraining } from '../ops/wasm/index.js';
import { useFastestBackend } from './fastest.js';

/** Leaves tfjs's own `cpu` backend, on which a run would take hours, and keeps any other. */
export async function useTrainingBackend(): Promise<void> {
  const backend = tf.getBackend() ?? 'cpu';
  if (backend === 'cpu') await useFastestBackend();
  if (backend === 'wasm') await enableWasmTraining();
}
