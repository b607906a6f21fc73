import { createHash } from 'node:crypto';

/** The weights files that `saveModel` writes. It may remove them, and `loadModel` can check them. */
export const OWN_WEIGHTS = /^weights\.[0-9a-f]{16}\.bin$/;

export function nameOfWeights(bytes: Uint8Array): string {
  return `weights.${createHash('sha256').update(bytes).digest('hex').slice(0, 16)}.bin`;
}
