import * as tf from '@tensorflow/tfjs';
import { OptionError } from '../../errors.js';

/** Switches tfjs to its wasm backend, which must be loaded, and readies that for training. */
export async function enableWasmTraining(): Promise<void> {
  if (!tf.findBackendFactory('wasm') || !(await tf.setBackend('wasm'))) {
    const message = 'The wasm backend did not start. Load @tensorflow/tfjs-backend-wasm first';
    throw new OptionError('INVALID_ARGUMENT', message);
  }
}
