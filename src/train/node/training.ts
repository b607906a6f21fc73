// What `/train` imports as `#training-backend` in Node.
import * as tf from '@tensorflow/tfjs';
import { enableWasmTraining } from '../../tfjs/wasm-training/index.js';
import { Pool } from '../network/pool.js';
import { LocalTrainer } from '../network/trainer.js';
import { useFastestBackend } from '../../tfjs/backend/fastest.js';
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
