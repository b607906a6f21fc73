// Imported as `#training-backend` everywhere but in Node.
import * as tf from '@tensorflow/tfjs';
import { enableWasmTraining } from '../tfjs/wasm-training/index.js';
import { Pool } from './network/pool.js';
import { LocalTrainer } from './network/trainer.js';

/** Keeps the page's backend, and gives wasm the kernels that it lacks. */
export async function useTrainingBackend(): Promise<void> {
  await tf.ready();
  if (tf.getBackend() === 'wasm') await enableWasmTraining();
}

/** A bundle has no file for a worker to run, so there is one thread, whatever is asked for. */
export const openPool: (threads: number) => Pool = () => new Pool(1, () => new LocalTrainer());
