// The sphere's fused kernels on cpu, wasm and tensorflow.
import * as tf from '@tensorflow/tfjs';
import { checkDegrees, checkSamples, sampleRow } from '../../../samples/format.js';
import { GeoSphereDistance, GeoSphereProximity } from '../../../kernels/signatures.js';
import { activeKernel, makeKernel } from '../../../kernels/choice.js';
import type { Kernel } from '../../../kernels/kernel.js';
import { stackRows } from '../../../encoders/stack.js';
import { ContentCache } from './host-cache.js';

type Inputs = { samples: tf.Tensor3D; points: tf.Tensor2D; rates?: tf.Tensor2D };

const measurers = new ContentCache<Kernel>();

export function hostSphereKernels(backendName: string): tf.KernelConfig[] {
  return [GeoSphereDistance, GeoSphereProximity].map((kernelName) => ({
    kernelName,
    backendName,
    kernelFunc: ({ inputs, attrs }) => measure(inputs as Inputs, (attrs?.floor ?? 0) as number),
  }));
}

function measure({ samples, points, rates }: Inputs, floor: number): tf.Tensor {
  const scales = rates?.shape[1] ?? 1;
  const arrays = [read(points), rates ? read(rates) : new Float32Array(0)];
  const kernel = measurers.get([activeKernel(), scales, floor], arrays, (copies) =>
    makeKernel(copies[0], null, rates ? { layers: 1, scales, rates: copies[1], floor } : null),
  );
  const data = read(samples);
  const [rows, n] = samples.shape;
  return stackRows(rows, points.shape[0] * scales, (row) => {
    const found = sampleRow(data, n, row);
    checkSamples(found, row);
    checkDegrees(found, row);
    return kernel.run(found);
  });
}

function read(tensor: tf.Tensor): Float32Array {
  return tf.backend().readSync(tensor.dataId) as Float32Array;
}
