// Runs the shaders of `gpu/` on WebGPU.
import * as tf from '@tensorflow/tfjs';
import { UNIFORM_TYPES, arrayLength, typeOf } from '../../../kernels/gpu/device.js';
import type { Device, Shader, Uniforms, Width } from '../../../kernels/gpu/device.js';

/** The part of tfjs's `WebGPUBackend` that is used here. */
interface WebGPUBackend {
  device: { limits: { maxStorageBufferBindingSize: number; maxBufferSize: number } };
  tensorMap: { get(id: object): { resource?: object | null; values?: Float32Array | null } };
  makeTensorInfo(shape: number[], dtype: string): tf.TensorInfo;
  uploadToGPU(id: object): void;
  runWebGPUProgram(
    program: object,
    inputs: tf.TensorInfo[],
    dtype: string,
    uniforms: { type: string; data: number[] }[],
    output: tf.TensorInfo,
  ): tf.TensorInfo;
}

const WORKGROUP = 64;

export class WebGPUDevice implements Device {
  private readonly backend = tf.backend() as unknown as WebGPUBackend;

  load(tensor: tf.Tensor): tf.Tensor {
    const length = this.lengthFor(tensor.size, 1);
    const { resource, values } = this.backend.tensorMap.get(tensor.dataId);
    if (resource || !values) return tensor;
    const padded = new Float32Array(length);
    padded.set(values);
    return tf.tensor1d(padded);
  }

  run(shader: Shader, inputs: tf.Tensor[], uniforms: Uniforms, shape?: number[]): tf.Tensor {
    const length = this.lengthFor(uniforms.count, shader.output);
    const info = this.backend.makeTensorInfo(shape ?? [length * shader.output], 'float32');
    const output = tf.engine().makeTensorFromTensorInfo(info);
    const fields = Object.entries(UNIFORM_TYPES);
    const program = {
      shaderKey: shader.code,
      variableNames: Object.keys(shader.inputs).map((name) => `${name}Buffer`),
      variableComponents: Object.values(shader.inputs),
      outputComponent: shader.output,
      // tfjs spreads a dispatch that is too long for one dimension over more.
      dispatchLayout: { x: [0] },
      dispatch: [Math.ceil(uniforms.count / WORKGROUP), 1, 1],
      workgroupSize: [WORKGROUP, 1, 1],
      uniforms: fields.map(([name, type]) => `${name} : ${type},`).join(' '),
      getUserCode: () => sourceOf(shader),
    };
    const values = fields.map(([name, type]) => ({
      type: type === 'f32' ? 'float32' : 'int32',
      data: [uniforms[name as keyof Uniforms]],
    }));
    const flatInputs = inputs.map(shapeless);
    this.backend.runWebGPUProgram(program, flatInputs, 'float32', values, shapeless(output));
    return output;
  }

  /** A buffer past the device's limit would throw nothing, and leave zeros. */
  private lengthFor(count: number, width: Width): number {
    const { maxStorageBufferBindingSize, maxBufferSize } = this.backend.device.limits;
    const bytes = Math.min(maxStorageBufferBindingSize, maxBufferSize);
    return arrayLength(count, Math.floor(bytes / (4 * width)));
  }
}

/** tfjs compiles anew when shapes compare differently, so it is shown the same one every time. */
function shapeless({ dataId, dtype }: tf.Tensor): tf.TensorInfo {
  return { dataId, dtype, shape: [4] };
}

function sourceOf({ inputs, code }: Shader): string {
  // A tensor that was cast to float32 may still have a buffer of integers.
  const readers = Object.entries(inputs).map(
    ([name, width]) =>
      `fn ${name}(i: i32) -> ${typeOf(width)} { return ${typeOf(width)}(${name}Buffer[i]); }`,
  );
  return `
    ${readers.join('\n')}
    ${code}
    fn main(index: i32) {
      if (index < uniforms.count) { result[index] = compute(index); }
    }`;
}
