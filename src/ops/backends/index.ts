// Registers the fused kernels. tfjs accepts a kernel for a backend that is not loaded yet, or ever.
import * as tf from '@tensorflow/tfjs';
import { hostKernels } from './host.js';
import { webglKernels } from './webgl.js';
import { webgpuKernels } from './webgpu.js';

const onHost = ['cpu', 'wasm', 'tensorflow'].flatMap(hostKernels);
for (const kernel of [...onHost, ...webglKernels, ...webgpuKernels]) tf.registerKernel(kernel);
