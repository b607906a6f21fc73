// The kernels that take samples alone, each as one shader.
import * as tf from '@tensorflow/tfjs';
import { CHANNEL_STEP } from '../../../samples/channels.js';
import { GeoMove, GeoPart, GeoPresence } from '../../kernels.js';
import type { Device, Shader } from './device.js';

type Inputs = { samples: tf.Tensor3D; changes: tf.Tensor3D };

const MOVE_SHADER: Shader = {
  inputs: { samples: 1, changes: 1 },
  output: 1,
  code: `
    fn compute(index: i32) -> f32 {
      let first: i32 = index - index % 3;
      let column: i32 = 12 * (index / (3 * uniforms.n)) + index % 3;
      return samples(first) * changes(column) + samples(first + 1) * changes(column + 3) +
        samples(first + 2) * changes(column + 6) + changes(column + 9);
    }`,
};

/** `targets` is the number of channels. */
const PART_SHADER: Shader = {
  inputs: { samples: 1 },
  output: 1,
  code: `
    fn compute(index: i32) -> f32 {
      let width: i32 = 3 * uniforms.n;
      let part: i32 = index / width;
      let at: i32 = part / uniforms.targets * width + index % width;
      let code: f32 = samples(at - at % 3 + 2) - f32(${CHANNEL_STEP} * (part % uniforms.targets));
      if (code <= 0.0 || code >= f32(${CHANNEL_STEP})) { return 0.0; }
      return select(samples(at), code, at % 3 == 2);
    }`,
};

const PRESENCE_SHADER: Shader = {
  inputs: { samples: 1 },
  output: 1,
  code: `
    fn compute(index: i32) -> f32 {
      for (var i: i32 = 0; i < uniforms.n; i++) {
        if (samples(3 * (index * uniforms.n + i) + 2) > 0.0) { return 1.0; }
      }
      return 0.0;
    }`,
};

export function sampleKernels(backendName: string, Gpu: new () => Device): tf.KernelConfig[] {
  const shaders = {
    [GeoMove]: MOVE_SHADER,
    [GeoPart]: PART_SHADER,
    [GeoPresence]: PRESENCE_SHADER,
  };
  return Object.entries(shaders).map(([kernelName, shader]) => ({
    kernelName,
    backendName,
    kernelFunc: ({ inputs, attrs }) =>
      tf.tidy(() => run(new Gpu(), shader, inputs as Inputs, Number(attrs?.channels ?? 1))),
  }));
}

function run(device: Device, shader: Shader, inputs: Inputs, channels: number): tf.Tensor {
  const [rows, n] = inputs.samples.shape;
  const arrays = Object.keys(shader.inputs).map((name) =>
    device.load(inputs[name as keyof Inputs]),
  );
  const uniforms = { rows, n, targets: channels, rate: 0, lowest: 0 };
  if (shader === PRESENCE_SHADER) {
    return device.run(shader, arrays, { ...uniforms, count: rows }, [rows, 1]);
  }
  // New samples stay in a work array, or the pool would keep one of each size. Ops can take it as it
  // is. A read would give its spare end too, so it must never leave a layer.
  const { dataId } = device.run(shader, arrays, { ...uniforms, count: 3 * rows * channels * n });
  tf.backend().incRef(dataId);
  const shape = [rows * channels, n, 3];
  return tf.engine().makeTensorFromTensorInfo({ dataId, shape, dtype: 'float32' });
}
