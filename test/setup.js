import * as tf from '@tensorflow/tfjs';
import '@tensorflow/tfjs-backend-wasm';
import 'tfjs-geo-encodings';

export const mochaHooks = {
  async beforeEach() {
    tf.env().set('GEO_FUSED_KERNELS', true);
    if (!(await tf.setBackend('wasm'))) throw new Error('The wasm backend did not start');
  },
};
