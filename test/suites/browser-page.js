import * as tf from '@tensorflow/tfjs';
import { setWasmPaths } from '@tensorflow/tfjs-backend-wasm';
import '@tensorflow/tfjs-backend-webgpu';
import { checks } from '../conformance/checks.js';
import { float16Checks, gpuChecks, lowLimitChecks } from '../conformance/gpu-checks.js';

setWasmPaths('/');

/** No flag lowers WebGPU's limits, so the device is made to report `limits`. */
window.start = async (backend, flags, limits) => {
  tf.env().setFlags({ ...tf.env().getFlags(), ...flags });
  if (!(await tf.setBackend(backend))) return null;
  for (const [name, value] of Object.entries(limits ?? {})) {
    const { device } = tf.backend();
    Object.defineProperty(device, 'limits', { value: device.limits });
    Object.defineProperty(device.limits, name, { value });
  }
  return tf.getBackend();
};

window.check = (name) => ({ ...checks, ...gpuChecks, ...lowLimitChecks, ...float16Checks })[name]();
