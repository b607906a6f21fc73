import { createRequire } from 'node:module';
import * as tf from '@tensorflow/tfjs';
import { messageOf } from '../errors.js';
import { enableWasmTraining } from '../ops/wasm/index.js';

export interface BackendChoice {
  /** `'tensorflow'` is tfjs-node. */
  backend: 'tensorflow' | 'wasm' | 'cpu';
  /** Why, including what stopped each faster backend. */
  reason: string;
}

const require = createRequire(import.meta.url);

const PACKAGES = { tensorflow: '@tensorflow/tfjs-node', wasm: '@tensorflow/tfjs-backend-wasm' };

/** Switches tfjs to tfjs-node if that loads, and otherwise to wasm. It prints nothing itself. */
export async function useFastestBackend(): Promise<BackendChoice> {
  const problems: string[] = [];
  for (const backend of ['tensorflow', 'wasm'] as const) {
    const problem = await startBackend(backend);
    if (!problem)
      return { backend, reason: [...problems, `${PACKAGES[backend]} loaded`].join('; ') };
    problems.push(problem);
  }
  await startBackend('cpu');
  return { backend: 'cpu', reason: problems.join('; ') };
}

/** Loads a backend and switches to it. Returns what stopped that, or null. */
export async function startBackend(backend: BackendChoice['backend']): Promise<string | null> {
  const name = backend === 'cpu' ? '@tensorflow/tfjs-backend-cpu' : PACKAGES[backend];
  try {
    // The user may have loaded it already, perhaps as tfjs-node-gpu.
    if (!tf.findBackendFactory(backend)) require(name);
    if (backend === 'tensorflow') restoreUtil();
    if (!(await tf.setBackend(backend))) return `${name} failed to start`;
    if (backend === 'wasm') await enableWasmTraining();
    return null;
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    const isMissing = cause === `Cannot find module '${name}'`;
    return isMissing ? `${name} is not installed` : `${name} failed to load (${cause})`;
  }
}

/** tfjs-node 4.22 calls two functions of `util` that Node 23 removed. */
function restoreUtil(): void {
  const util = require('node:util') as Record<string, unknown>;
  util.isNullOrUndefined ??= (value: unknown): boolean => value === null || value === undefined;
  util.isArray ??= Array.isArray;
}
