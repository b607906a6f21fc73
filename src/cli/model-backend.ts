import { OptionError } from '../errors.js';
import { checkChoice } from '../options/check.js';
import type { FlagTable, Flags } from './flags.js';

export const MODEL_BACKEND_FLAGS: FlagTable = {
  backend: { value: 'NAME', help: 'auto (default: tensorflow if it loads), wasm or tensorflow' },
};

/** tfjs advertises tfjs-node on the cpu backend, and TensorFlow lists the CPU's features. */
export async function silenceTfjs(): Promise<void> {
  process.env.TF_CPP_MIN_LOG_LEVEL ??= '2';
  (await import('@tensorflow/tfjs')).enableProdMode();
}

export async function startModelBackend(flags: Flags): Promise<void> {
  const backend = checkChoice('backend', flags.text('backend'), ['auto', 'wasm', 'tensorflow']);
  await silenceTfjs();
  const { startBackend, useFastestBackend } = await import('../tfjs/backend/fastest.js');
  if (backend === 'auto') return void (await useFastestBackend());
  const problem = await startBackend(backend);
  if (problem)
    throw new OptionError('INVALID_OPTION', `Backend ${backend} cannot be used: ${problem}`);
}
