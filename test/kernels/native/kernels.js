// These tests import no tfjs, so that they are quick under emulation and the sanitizers too.
import { activeKernel, availableKernels, useKernel } from '../../../dist/kernels/choice.js';

/** There are none without a compiler. The suites `kernels` and `addon` insist on them. */
export const NATIVE = availableKernels().filter((name) => name !== 'wasm');

export function withKernel(name, work) {
  const before = activeKernel();
  useKernel(name);
  try {
    return work();
  } finally {
    useKernel(before);
  }
}
