import type { OnInvalid } from '../geometry/rows.js';
import { checkChoice, checkCount, checkFlag, checkKeys, checkLength, optional } from './check.js';

export interface EncodeOptions {
  /** `'raise'` (the default) throws. `'warn'` and `'ignore'` give a row of zeros. */
  onInvalid?: OnInvalid;
}

export interface DensifyOptions extends EncodeOptions {
  /** The largest gap between consecutive samples. */
  spacing?: number | null;
  /** Fixes `n`. A geometry that needs more samples is an error. */
  maxSamples?: number | null;
}

export interface EncodeSetsOptions extends EncodeOptions {
  /** Fixes the number of shapes in a row. A larger set is an error. */
  maxShapes?: number | null;
  /** Centres, fits and aligns each set as a whole. By default, as the encoder or the layer says. */
  shareFrame?: boolean | null;
}

export interface DensifySetsOptions extends DensifyOptions, EncodeSetsOptions {}

export const DENSIFY_KEYS = ['onInvalid', 'spacing', 'maxSamples'];
export const SETS_KEYS = ['maxShapes', 'shareFrame'];

/** Checks the options of one call, of which only `known` may be present. */
export function resolveBatch(
  options: DensifySetsOptions,
  known: readonly string[],
): Required<DensifySetsOptions> {
  checkKeys(options, known);
  return {
    onInvalid: checkChoice('onInvalid', options.onInvalid, ['raise', 'warn', 'ignore']),
    spacing: optional(checkLength, 'spacing', options.spacing),
    maxSamples: optional(checkCount, 'maxSamples', options.maxSamples),
    maxShapes: optional(checkCount, 'maxShapes', options.maxShapes),
    shareFrame: optional(checkFlag, 'shareFrame', options.shareFrame),
  };
}
