// The fused kernels of WebGL and WebGPU, each as a chain of shaders.
import * as tf from '@tensorflow/tfjs';
import {
  GeoDistance,
  GeoDistanceGrad,
  GeoMove,
  GeoPart,
  GeoPresence,
  GeoSphereDistance,
  GeoTiles,
} from '../../../kernels/signatures.js';
import type { DistanceAttrs, GradientAttrs } from '../../../kernels/signatures.js';
import type { Device, Shader, Uniforms } from '../../../kernels/gpu/device.js';
import { distanceShader } from '../../../kernels/gpu/distance.js';
import {
  BY_POINTS_SHADER,
  BY_SAMPLES_SHADER,
  PULLERS_SHADER,
  pullsShader,
} from '../../../kernels/gpu/gradients.js';
import { LEVELS, countRuns, runsShader } from '../../../kernels/gpu/runs.js';
import { MOVE_SHADER, PART_SHADER, PRESENCE_SHADER } from '../../../kernels/gpu/samples.js';
import {
  BALLS_SHADER,
  SPHERE_DISTANCE_SHADER,
  SPHERE_RUN,
  VECTORS_SHADER,
} from '../../../kernels/gpu/sphere.js';
import { TILES_SHADER } from '../../../kernels/gpu/tiles.js';

type Inputs = { samples: tf.Tensor3D; points?: tf.Tensor2D; tiles?: tf.Tensor2D };
type Attrs = DistanceAttrs & GradientAttrs & { channels: number };

export function gpuKernels(backendName: string, Gpu: new () => Device): tf.KernelConfig[] {
  const kernels = {
    [GeoDistance]: distance,
    [GeoDistanceGrad]: distanceGrad,
    [GeoSphereDistance]: sphereDistance,
    [GeoTiles]: tiles,
    [GeoMove]: move,
    [GeoPart]: part,
    [GeoPresence]: presence,
  };
  return Object.entries(kernels).map(([kernelName, kernel]) => ({
    kernelName,
    backendName,
    kernelFunc: ({ inputs, attrs }) =>
      tf.tidy(() => kernel(new Chain(new Gpu(), inputs as Inputs, attrs as Attrs), attrs as Attrs)),
  }));
}

/** The arrays of one kernel call, by the names that shaders read them by. */
class Chain {
  readonly uniforms: Omit<Uniforms, 'count'>;
  private readonly arrays: Record<string, tf.Tensor> = {};

  constructor(
    private readonly device: Device,
    inputs: Inputs,
    { rate = 0, floor = 0, channels = 1 }: Partial<Attrs> = {},
  ) {
    const [rows, n] = inputs.samples.shape;
    const targets = (inputs.points ?? inputs.tiles)?.shape[0] ?? channels;
    this.uniforms = { rows, n, targets, rate, lowest: floor };
    for (const [name, tensor] of Object.entries(inputs)) this.arrays[name] = device.load(tensor);
  }

  /** For the shaders that walk a shape. */
  addRuns(): void {
    const { rows, n } = this.uniforms;
    for (const level of LEVELS) {
      this.add(`runs${level}`, runsShader(level), 2 * rows * countRuns(n, level));
    }
  }

  add(name: string, shader: Shader, count: number): void {
    this.arrays[name] = this.run(shader, count);
  }

  finish(shader: Shader, shape: number[]): tf.Tensor {
    return this.run(shader, tf.util.sizeFromShape(shape), shape);
  }

  /**
   * Leaves new samples in a work array, or the pool would keep one of each size. Ops can take the result
   * as it is. A read would give its spare end too, so it must never leave a layer.
   */
  finishSamples(shader: Shader, rows: number): tf.Tensor {
    const shape = [rows, this.uniforms.n, 3];
    const { dataId } = this.run(shader, tf.util.sizeFromShape(shape));
    tf.backend().incRef(dataId);
    return tf.engine().makeTensorFromTensorInfo({ dataId, shape, dtype: 'float32' });
  }

  private run(shader: Shader, count: number, shape?: number[]): tf.Tensor {
    const inputs = Object.keys(shader.inputs).map((name) => this.arrays[name]);
    return this.device.run(shader, inputs, { ...this.uniforms, count }, shape);
  }
}

function distance(chain: Chain, attrs: Attrs): tf.Tensor {
  const { rows, targets } = chain.uniforms;
  chain.addRuns();
  return chain.finish(distanceShader(attrs), [rows, targets]);
}

function distanceGrad(chain: Chain, attrs: Attrs): tf.Tensor {
  const { rows, n, targets } = chain.uniforms;
  chain.addRuns();
  chain.add('pulls', pullsShader(attrs), rows * targets);
  if (attrs.by === 'points') return chain.finish(BY_POINTS_SHADER, [targets, 2]);
  chain.add('pullers', PULLERS_SHADER, rows * countRuns(n, 0));
  return chain.finish(BY_SAMPLES_SHADER, [rows, n, 3]);
}

function sphereDistance(chain: Chain): tf.Tensor {
  const { rows, n, targets } = chain.uniforms;
  chain.add('vectors', VECTORS_SHADER, rows * n);
  chain.add('balls', BALLS_SHADER, 2 * rows * Math.ceil(n / SPHERE_RUN));
  return chain.finish(SPHERE_DISTANCE_SHADER, [rows, targets]);
}

function tiles(chain: Chain): tf.Tensor {
  const { rows, targets } = chain.uniforms;
  chain.addRuns();
  return chain.finish(TILES_SHADER, [rows, targets]);
}

function move(chain: Chain): tf.Tensor {
  return chain.finishSamples(MOVE_SHADER, chain.uniforms.rows);
}

function part(chain: Chain, { channels }: Attrs): tf.Tensor {
  return chain.finishSamples(PART_SHADER, chain.uniforms.rows * channels);
}

function presence(chain: Chain): tf.Tensor {
  return chain.finish(PRESENCE_SHADER, [chain.uniforms.rows, 1]);
}
