import util from 'node:util';
import * as tf from '@tensorflow/tfjs';
import { messageOf } from '../../errors.js';
import { enableWasmTraining } from '../wasm-training/index.js';
import { isLoadedByNode, loadBundledWasm, loadInstalled } from './packages.js';

export interface BackendChoice {
  /** `'tensorflow'` is tfjs-node. */
  backend: 'tensorflow' | 'wasm' | 'cpu';
  /** Why, including what stopped each faster backend. */
  reason: string;
}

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
    if (!(await load(backend, name))) return `${name} is not installed`;
    if (backend === 'tensorflow') restoreUtil();
    if (!(await tf.setBackend(backend))) return `${name} failed to start`;
    if (backend === 'wasm') await enableWasmTraining();
    return null;
  } catch (error) {
    return `${name} failed to load (${messageOf(error).split('\n')[0]})`;
  }
}

/** Returns whether the backend is to be had. */
async function load(backend: string, name: string): Promise<boolean> {
  // The user may have loaded it already, perhaps as tfjs-node-gpu.
  if (!tf.findBackendFactory(backend)) loadInstalled(name);
  if (backend === 'wasm' && !isLoadedByNode(name)) {
    const isUsersOwn = tf.findBackendFactory(backend) && isLoadedByNode('@tensorflow/tfjs');
    if (!isUsersOwn) await loadBundledWasm();
  }
  return Boolean(tf.findBackendFactory(backend));
}

/** tfjs-node 4.22 calls two functions of `util` that Node 23 removed. */
function restoreUtil(): void {
  const members: Record<string, unknown> = util;
  members.isNullOrUndefined ??= (value: unknown): boolean => value === null || value === undefined;
  members.isArray ??= Array.isArray;
}
