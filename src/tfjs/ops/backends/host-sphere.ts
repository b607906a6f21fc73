// The sphere's fused kernels on cpu, wasm and tensorflow.
import * as tf from '@tensorflow/tfjs';
import { checkDegrees, checkSamples, sampleRow } from '../../../samples/format.js';
import { GeoSphereDistance, GeoSphereProximity } from '../../../kernels/signatures.js';
import { SphereKernel } from '../../../kernels/sphere/kernel.js';
import { stackRows } from '../../../encoders/stack.js';

type Inputs = { samples: tf.Tensor3D; points: tf.Tensor2D; rates?: tf.Tensor2D };

/** Enough for a model with several layers, each with its own reference points. */
const CACHED_KERNELS = 4;
/** The most recently used first. */
const cache: { key: Float32Array; kernel: SphereKernel }[] = [];

export function hostSphereKernels(backendName: string): tf.KernelConfig[] {
  return [GeoSphereDistance, GeoSphereProximity].map((kernelName) => ({
    kernelName,
    backendName,
    kernelFunc: ({ inputs, attrs }) => measure(inputs as Inputs, (attrs?.floor ?? 0) as number),
  }));
}

function measure({ samples, points, rates }: Inputs, floor: number): tf.Tensor {
  const scales = rates?.shape[1] ?? 1;
  const kernel = kernelFor(read(points), rates ? read(rates) : new Float32Array(0), scales, floor);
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

/** Layers make their tensors anew for each batch, so kernels are recognised by content. */
function kernelFor(
  points: Float32Array,
  rates: Float32Array,
  scales: number,
  floor: number,
): SphereKernel {
  const key = new Float32Array(3 + points.length + rates.length);
  key.set([points.length, scales, floor]);
  key.set(points, 3);
  key.set(rates, 3 + points.length);
  const index = cache.findIndex((entry) => tf.util.arraysEqual(entry.key, key));
  const [entry] =
    index < 0
      ? [{ key, kernel: new SphereKernel(points, rates.length ? { scales, rates, floor } : null) }]
      : cache.splice(index, 1);
  cache.length = Math.min(cache.unshift(entry), CACHED_KERNELS);
  return entry.kernel;
}
