// What `/train` imports as `#training-backend` in Node.
import * as tf from '@tensorflow/tfjs';
import { enableWasmTraining } from '../ops/wasm/index.js';
import { Pool } from '../train/network/pool.js';
import { LocalTrainer } from '../train/network/trainer.js';
import { useFastestBackend } from './fastest.js';
import { ThreadTrainer } from './thread-trainer.js';

/** Leaves tfjs's own `cpu` backend, on which a model is slow, and keeps any other. */
export async function useTrainingBackend(): Promise<void> {
  const backend = tf.getBackend() ?? 'cpu';
  if (backend === 'cpu') await useFastestBackend();
  if (backend === 'wasm') await enableWasmTraining();
}

export function openPool(threads: number): Pool {
  return new Pool(threads, () => (threads > 1 ? new ThreadTrainer() : new LocalTrainer()));
}
