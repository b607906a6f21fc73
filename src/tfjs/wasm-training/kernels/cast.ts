import type * as tf from '@tensorflow/tfjs';
import type { Kernel } from '../kernel.js';
import { identity } from './identity.js';

/** Most gradients cast float32 to float32, for which the backend's own makes a copy. */
export const cast: Kernel<tf.CastAttrs> = (heap, inputs, { dtype }) =>
  inputs.x.dtype === dtype ? identity(heap, inputs, {}) : undefined;
