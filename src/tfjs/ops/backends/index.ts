// Registers the fused kernels. tfjs accepts a kernel for a backend that is not loaded yet, or ever.
import * as tf from '@tensorflow/tfjs';
import { gpuKernels } from './gpu.js';
import { hostKernels } from './host.js';
import { hostSphereKernels } from './host-sphere.js';
import { WebGLDevice } from './webgl.js';
import { WebGPUDevice } from './webgpu.js';

const onHost = ['cpu', 'wasm', 'tensorflow'].flatMap((name) => [
  ...hostKernels(name),
  ...hostSphereKernels(name),
]);
const onGpu = [...gpuKernels('webgl', WebGLDevice), ...gpuKernels('webgpu', WebGPUDevice)];
for (const kernel of [...onHost, ...onGpu]) tf.registerKernel(kernel);
