import * as tf from '@tensorflow/tfjs';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import { type Heap, heapOf } from './heap.js';

export type Inputs = Record<string, tf.Tensor>;

/** One of our kernels. It returns nothing to leave a case to the backend's own. */
export type Kernel<Attrs = never> = (
  heap: Heap,
  inputs: Inputs,
  attrs: Attrs,
) => tf.TensorInfo | tf.TensorInfo[] | undefined;

/** Whether tensors are what our routines take: float32, and not empty. */
export function areFloats(...tensors: tf.Tensor[]): boolean {
  return tensors.every(({ dtype, size }) => dtype === 'float32' && size > 0);
}

/** For a kernel that on cpu takes any numbers, and gives float32. */
export function onFloats<Attrs>(kernel: Kernel<Attrs>): Kernel<Attrs> {
  return (heap, inputs, attrs) => {
    const others = Object.entries(inputs).filter(([, x]) => x && x.dtype !== 'float32');
    const floats = Object.fromEntries(others.map(([name, x]) => [name, tf.cast(x, 'float32')]));
    try {
      return kernel(heap, { ...inputs, ...floats }, attrs);
    } finally {
      tf.dispose(floats);
    }
  };
}

/** Puts a kernel in front of the wasm backend's own, if it has one. */
export function addKernel(kernelName: string, kernel: Kernel): void {
  const stock = tf.getKernel(kernelName, 'wasm') as tf.KernelConfig | undefined;
  const kernelFunc: tf.KernelFunc = (args) => {
    const heap = heapOf(args.backend as BackendWasm);
    const ours = heap.scope(() => kernel(heap, args.inputs as Inputs, args.attrs as never));
    const result = ours ?? stock?.kernelFunc(args);
    if (!result) throw new Error(`${kernelName} on the wasm backend takes float32 tensors`);
    return result;
  };
  if (stock) tf.unregisterKernel(kernelName, 'wasm');
  tf.registerKernel({ ...stock, kernelName, backendName: 'wasm', kernelFunc });
}
