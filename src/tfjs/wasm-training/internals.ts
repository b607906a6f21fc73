// What our kernels rely on in tfjs beyond its documented API.
import * as tf from '@tensorflow/tfjs';
import type { BackendWasm } from '@tensorflow/tfjs-backend-wasm';
import { OptionError, messageOf } from '../../errors.js';
import { broadcast } from './broadcast.js';
import { heapOf } from './heap.js';

const MEMBERS = {
  backend: ['getMemoryOffset', 'incRef', 'makeOutput', 'typedArrayFromHeap', 'wasm'],
  wasm: ['_free', '_malloc', 'HEAPF32'],
  engine: ['makeTensorFromTensorInfo', 'registeredVariables', 'runKernel'],
  backend_util: [
    'applyActivation',
    'assertAndGetBroadcastShape',
    'computeConv2DInfo',
    'computePool2DInfo',
  ],
};

/** Throws unless our routines can run in this backend's memory. */
export function checkInternals(backend: BackendWasm): void {
  const problem = findMissing(backend) ?? trySum(backend);
  if (problem === undefined) return;
  const advice = 'Use version 4.22 of both tfjs and its wasm backend, or another backend';
  const message = `Training on wasm cannot start with tfjs ${tf.version_core}: ${problem}. ${advice}`;
  throw new OptionError('UNSUPPORTED_VERSION', message);
}

function findMissing(backend: BackendWasm): string | undefined {
  const owners = {
    backend,
    wasm: backend.wasm,
    engine: tf.engine(),
    backend_util: tf.backend_util,
  };
  for (const [name, owner] of Object.entries(owners)) {
    const missing = MEMBERS[name as keyof typeof owners].find((key) => !Object(owner)[key]);
    if (missing) return `it lacks ${name}.${missing}`;
  }
  return undefined;
}

/** Reads a tensor of the backend's, and writes one, as every kernel does. */
function trySum(backend: BackendWasm): string | undefined {
  try {
    const heap = heapOf(backend);
    const sum = tf.tidy(() => {
      const x = tf.tensor([1, 2, 3]);
      const info = heap.scope(() => broadcast(heap, 'add', x.shape, [x, 10])) as tf.TensorInfo;
      return tf.engine().makeTensorFromTensorInfo(info).dataSync().join();
    });
    return sum === '11,12,13' ? undefined : `a trial sum gave ${sum}`;
  } catch (error) {
    return `a trial sum failed (${messageOf(error)})`;
  }
}
