import { createRequire } from 'node:module';
import * as tf from '@tensorflow/tfjs';
import { messageOf } from '../errors.js';

export interface BackendChoice {
  /** `'tensorflow'` is tfjs-node. */
  backend: 'tensorflow' | 'wasm' | 'cpu';
  /** Why, including what stopped each faster backend. */
  reason: string;
}

const require = createRequire(import.meta.url);

/** Switches tfjs to tfjs-node if that loads, and otherwise to wasm. It prints nothing itself. */
export async function useFastestBackend(): Promise<BackendChoice> {
  const problems: string[] = [];
  const candidates = [
    ['tensorflow', '@tensorflow/tfjs-node'],
    ['wasm', '@tensorflow/tfjs-backend-wasm'],
  ] as const;
  for (const [backend, name] of candidates) {
    try {
      // The user may have loaded it already, perhaps as tfjs-node-gpu.
      if (!tf.findBackendFactory(backend)) require(name);
      if (backend === 'tensorflow') restoreUtil();
      if (await tf.setBackend(backend)) {
        return { backend, reason: [...problems, `${name} loaded`].join('; ') };
      }
      problems.push(`${name} failed to start`);
    } catch (error) {
      const [cause] = messageOf(error).split('\n');
      const isMissing = cause === `Cannot find module '${name}'`;
      problems.push(isMissing ? `${name} is not installed` : `${name} failed to load (${cause})`);
    }
  }
  await tf.setBackend('cpu');
  return { backend: 'cpu', reason: problems.join('; ') };
}

/** tfjs-node 4.22 calls two functions of `util` that Node 23 removed. */
function restoreUtil(): void {
  const util = require('node:util') as Record<string, unknown>;
  util.isNullOrUndefined ??= (value: unknown): boolean => value === null || value === undefined;
  util.isArray ??= Array.isArray;
}
