// What work costs on WebGL and WebGPU, beside time.
import * as tf from '@tensorflow/tfjs';

/** Counts at the browser's own API, so it sees tfjs's shaders and ours alike. */
export async function countCompiles(task) {
  const backend = tf.backend();
  const [owner, method] = backend.gpgpu
    ? [backend.gpgpu.gl, 'linkProgram']
    : [backend.device, 'createShaderModule'];
  const original = owner[method];
  let count = 0;
  owner[method] = (...args) => (count++, original.apply(owner, args));
  try {
    await task();
  } finally {
    owner[method] = original;
  }
  return count;
}

/** All the textures or buffers that the backend holds, in use or free. */
export function pooledBytes() {
  const memory = tf.memory();
  return memory.numBytesInGPUAllocated ?? memory.numBytesAllocatedInGPU;
}
