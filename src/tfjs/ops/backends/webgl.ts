// Runs the shaders of `gpu/` on WebGL 2. They go straight to tfjs's context, and not through
// `runWebGLProgram`: that either compiles for every shape or, with shape uniforms, reuses a shader
// for shapes that it reads wrongly, when one of them has a dimension of 1.
import * as tf from '@tensorflow/tfjs';
import { GeoEncodingError } from '../../../errors.js';
import { UNIFORM_TYPES, arrayLength, typeOf } from '../../../kernels/gpu/device.js';
import type { Device, Shader, Uniforms, Width } from '../../../kernels/gpu/device.js';
import { toGlsl } from '../../../kernels/gpu/glsl.js';

type TextureData = ReturnType<tf.MathBackendWebGL['texData']['get']>;

interface Program {
  linked: ReturnType<tf.GPGPUContext['createProgram']>;
  locations: Map<string, WebGLUniformLocation | null>;
}

/** By the shader's code. */
const programs = new WeakMap<tf.GPGPUContext, Map<string, Program>>();

/**
 * Copies a tensor out of any of tfjs's layouts. A plain texture holds it in order from `start`. A
 * packed one has a texel for each 2 by 2 block of its last two dimensions.
 */
const FLATTEN: Shader = {
  inputs: {},
  output: 1,
  code: `
    uniform sampler2D source;
    uniform int start, isPacked, height, width;
    float compute(int index) {
      int texel = index + start, channel = 0;
      if (isPacked == 1) {
        int line = texel / width, x = texel % width, y = line % height;
        texel = (line / height * ((height + 1) / 2) + y / 2) * ((width + 1) / 2) + x / 2;
        channel = 2 * (y & 1) + (x & 1);
      }
      int across = textureSize(source, 0).x;
      return texelFetch(source, ivec2(texel % across, texel / across), 0)[channel];
    }`,
};

/** WebGL 1 cannot loop a varying number of times. */
export function isWebGL1(): boolean {
  return isWebGL() && tf.env().getNumber('WEBGL_VERSION') < 2;
}

/** With float16, tfjs rounds samples and weights to three digits before any kernel sees them. */
export function checkPrecision(): void {
  if (!isWebGL() || tf.env().getBool('WEBGL_RENDER_FLOAT32_ENABLED')) return;
  const cause = tf.env().getBool('WEBGL_RENDER_FLOAT32_CAPABLE')
    ? 'WEBGL_FORCE_F16_TEXTURES or WEBGL_RENDER_FLOAT32_ENABLED has set WebGL to float16'
    : "This device's WebGL has only float16";
  const message =
    `${cause}, which is too coarse for the coordinates in MPP and DIV layers. ` +
    "Call await tf.setBackend('wasm') or 'cpu' before you make samples or load the model";
  throw new GeoEncodingError('UNSUPPORTED_BACKEND', message);
}

function isWebGL(): boolean {
  return 'gpgpu' in tf.backend();
}

/** A work array is a texture whose sides are powers of two, so shaders index it without dividing. */
export class WebGLDevice implements Device {
  private readonly backend = tf.backend() as tf.MathBackendWebGL;
  private readonly gpgpu = this.backend.getGPGPUContext();

  load(tensor: tf.Tensor): tf.Tensor {
    const array = this.makeArray(tensor.size, 1);
    const { texture, values, isPacked, shape, slice } = this.dataOf(tensor);
    if (texture) {
      const [height, width] = [1, 1, ...shape].slice(-2);
      const layout = { start: slice?.flatOffset ?? 0, isPacked: isPacked ? 1 : 0, height, width };
      this.draw(FLATTEN, { source: tensor }, { count: tensor.size }, layout, array);
    } else if (values) {
      // A tensor that was cast to float32 may still hold integers.
      this.upload(
        values instanceof Float32Array ? values : Float32Array.from(values as Int32Array),
        array,
      );
    }
    return array;
  }

  run(shader: Shader, inputs: tf.Tensor[], uniforms: Uniforms, shape?: number[]): tf.Tensor {
    const output = shape ? this.makeTensor(shape) : this.makeArray(uniforms.count, shader.output);
    const names = Object.keys(shader.inputs);
    const textures = Object.fromEntries(names.map((name, i) => [`${name}Texture`, inputs[i]]));
    const shifts = names.map((name, i) => [`${name}Shift`, Math.log2(this.sizeOf(inputs[i])[1])]);
    this.draw(shader, textures, uniforms, Object.fromEntries(shifts), output);
    return output;
  }

  private makeArray(count: number, width: Width): tf.Tensor {
    const side = 2 ** Math.floor(Math.log2(tf.env().getNumber('WEBGL_MAX_TEXTURE_SIZE')));
    const length = arrayLength(count, side ** 2);
    const across = 2 ** Math.ceil(Math.log2(length) / 2);
    // tfjs counts a packed texel as 2 by 2.
    const shape = [length / across, across].map((texels) => texels * Math.sqrt(width));
    return this.makeTensor(shape, { texShape: shape as [number, number], isPacked: width === 4 });
  }

  private makeTensor(shape: number[], layout?: Partial<TextureData>): tf.Tensor {
    const tensor = tf
      .engine()
      .makeTensorFromTensorInfo(this.backend.makeTensorInfo(shape, 'float32'));
    Object.assign(this.dataOf(tensor), layout);
    this.backend.uploadToGPU(tensor.dataId);
    return tensor;
  }

  private dataOf(tensor: tf.Tensor): TextureData {
    return this.backend.texData.get(tensor.dataId);
  }

  /** The height and width in texels. */
  private sizeOf(tensor: tf.Tensor): number[] {
    const { texShape, isPacked } = this.dataOf(tensor);
    return (texShape as number[]).map((side) => (isPacked ? side / 2 : side));
  }

  private upload(values: Float32Array, array: tf.Tensor): void {
    const gl = this.gpgpu.gl as WebGL2RenderingContext;
    const [, across] = this.sizeOf(array);
    const [lines, rest] = [Math.floor(values.length / across), values.length % across];
    const write = (y: number, width: number, height: number): void =>
      gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, y, width, height, gl.RED, gl.FLOAT, values, y * across);
    gl.bindTexture(gl.TEXTURE_2D, this.backend.getTexture(array.dataId));
    if (lines > 0) write(0, across, lines);
    if (rest > 0) write(lines, rest, 1);
    gl.bindTexture(gl.TEXTURE_2D, null);
  }

  private draw(
    shader: Shader,
    textures: Record<string, tf.Tensor>,
    uniforms: Partial<Uniforms>,
    integers: Record<string, number>,
    output: tf.Tensor,
  ): void {
    const { gpgpu, backend } = this;
    const { gl } = gpgpu;
    const { linked, locations } = this.programOf(shader);
    if (tf.env().getBool('ENGINE_COMPILE_ONLY')) return;
    const locate = (name: string): WebGLUniformLocation | null => {
      if (!locations.has(name)) locations.set(name, gl.getUniformLocation(linked, name));
      return locations.get(name) ?? null;
    };

    const [height, across] = this.sizeOf(output);
    gpgpu.setOutputMatrixTexture(backend.getTexture(output.dataId), height, across);
    gpgpu.setProgram(linked);
    gpgpu.bindVertexArray(linked.vao);
    Object.entries(textures).forEach(([name, { dataId }], unit) =>
      gpgpu.setInputMatrixTexture(backend.getTexture(dataId), locate(name) as object, unit),
    );
    for (const [name, value] of Object.entries({ ...integers, outputWidth: across })) {
      gl.uniform1i(locate(name), value);
    }
    for (const [name, value] of Object.entries(uniforms)) {
      const isFloat = UNIFORM_TYPES[name as keyof Uniforms] === 'f32';
      gl[isFloat ? 'uniform1f' : 'uniform1i'](locate(`uniforms.${name}`), value);
    }
    gpgpu.executeProgram();
  }

  private programOf(shader: Shader): Program {
    const { gpgpu } = this;
    const known = programs.get(gpgpu) ?? new Map<string, Program>();
    programs.set(gpgpu, known);
    let program = known.get(shader.code);
    if (!program) {
      const fragments = tf.webgl_util.createFragmentShader(gpgpu.gl, sourceOf(shader));
      program = { linked: gpgpu.createProgram(fragments), locations: new Map() };
      gpgpu.buildVao(program.linked);
      known.set(shader.code, program);
    }
    return program;
  }
}

function sourceOf({ inputs, output, code }: Shader): string {
  const fields = Object.entries(UNIFORM_TYPES).map(([name, type]) => `${type} ${name};`);
  const readers = Object.entries(inputs).map(
    ([name, width]) => `
      uniform sampler2D ${name}Texture;
      uniform int ${name}Shift;
      ${typeOf(width)} ${name}(int i) {
        ivec2 texel = ivec2(i & ((1 << ${name}Shift) - 1), i >> ${name}Shift);
        return texelFetch(${name}Texture, texel, 0)${width === 1 ? '.r' : ''};
      }`,
  );
  return toGlsl(`
    struct Uniforms { ${fields.join(' ')} };
    uniform Uniforms uniforms;
    uniform int outputWidth;
    out vec4 result;
    ${readers.join('')}
    ${code}
    void main() {
      int index = int(gl_FragCoord.y) * outputWidth + int(gl_FragCoord.x);
      result = vec4(0.0);
      if (index < uniforms.count) result${output === 1 ? '.r' : ''} = compute(index);
    }`);
}
