// Fused WebGPU kernels. Each invocation is one output value, and loops over its row's samples.
import * as tf from '@tensorflow/tfjs';
import { FAR, GeoDistance, GeoTiles } from '../kernels.js';
import type { DistanceAttrs } from '../kernels.js';

/** The part of tfjs's `WebGPUBackend` that is used here. */
interface WebGPUBackend {
  runWebGPUProgram(
    program: object,
    inputs: tf.Tensor[],
    dtype: string,
    uniforms: { type: string; data: number[] }[],
  ): tf.TensorInfo;
}

const WORKGROUP = 64;

/** The same walk as in `webgl.ts`: `visit` sees each chord, and `inside` tells if p is in a polygon. */
function forEachChord(visit: string): string {
  return `
    var inside = false; var inPolygon = false; var inRing = false; var isHole = false;
    var b = vec2f(0.0);
    for (var at = 3 * row * uniforms.count; at < 3 * (row + 1) * uniforms.count; at += 3) {
      let code = i32(samples[at + 2] + 0.5);
      if (code == 0) { continue; }
      var a = b;
      b = vec2f(samples[at], samples[at + 1]);
      if (code != 3 && code != 6) { a = b; }
      let e = b - a;
      if (code == 4 || code == 5) {
        if (inRing) { inPolygon = !isHole; }
        inRing = false;
        isHole = code == 5;
        if (!isHole) { inside = inside || inPolygon; inPolygon = false; }
      } else if (code == 6 && ((a.y > p.y) != (b.y > p.y))) {
        if ((e.y * (p.x - a.x) > e.x * (p.y - a.y)) == (e.y > 0.0)) { inRing = !inRing; }
      }
      ${visit}
    }
    inside = inside || select(inPolygon, !isHole, inRing);`;
}

function distanceCode({ chords, signed, rate }: DistanceAttrs): string {
  const visit = `
    var r = p - ${chords ? 'a' : 'b'};
    ${chords ? 'r -= e * clamp(dot(r, e / max(dot(e, e), 1e-30)), 0.0, 1.0);' : ''}
    least = min(least, dot(r, r));
    if (code >= 4) { leastToRing = min(leastToRing, dot(r, r)); }`;
  const proximity = `
    let x = abs(value) * uniforms.rate;
    let decay = select(0.0, exp(-min(x, 87.0)), x < 87.0);
    value = select(decay, 2.0 - decay, value < 0.0);
    value = select(0.0, value, value > uniforms.lowest);`;
  return `
    let p = vec2f(targets[2 * column], targets[2 * column + 1]);
    var least = ${(FAR ** 2).toExponential()}; var leastToRing = least;
    ${forEachChord(visit)}
    var value = select(sqrt(least), ${signed ? '-sqrt(leastToRing)' : '0.0'}, inside);
    ${rate ? proximity : ''}
    setOutputAtIndex(index, value);`;
}

const TILES_CODE = `
  let low = vec2f(targets[4 * column], targets[4 * column + 1]);
  let high = vec2f(targets[4 * column + 2], targets[4 * column + 3]);
  let p = 0.5 * (low + high);
  var touches = false;
  ${forEachChord(`
    let u = e.x * (vec2f(low.y, high.y) - a.y);
    let v = e.y * (vec2f(low.x, high.x) - a.x);
    let lows = vec4f(min(a, b), min(u.x, u.y), min(v.x, v.y));
    let highs = vec4f(high, max(v.x, v.y), max(u.x, u.y));
    if (all(lows <= highs) && all(low <= max(a, b))) { touches = true; }`)}
  setOutputAtIndex(index, f32(touches || inside));`;

function run(
  code: string,
  samples: tf.Tensor3D,
  targets: tf.Tensor2D,
  rate = 0,
  floor = 0,
): tf.TensorInfo {
  const [rows, count] = samples.shape;
  const program = {
    variableNames: ['samples', 'targets'],
    outputShape: [rows, targets.shape[0]],
    shaderKey: `geo:${code}`,
    // tfjs spreads a dispatch that is too long for one dimension over more.
    dispatchLayout: { x: [0, 1] },
    dispatch: [Math.ceil((rows * targets.shape[0]) / WORKGROUP), 1, 1],
    workgroupSize: [WORKGROUP, 1, 1],
    size: true,
    uniforms: 'count : i32, rate : f32, lowest : f32,',
    getUserCode: () => `fn main(index : i32) {
      if (index >= uniforms.size) { return; }
      let row = index / uniforms.outShape[1];
      let column = index % uniforms.outShape[1];
      ${code}
    }`,
  };
  const backend = tf.backend() as unknown as WebGPUBackend;
  return backend.runWebGPUProgram(program, [samples, targets], 'float32', [
    { type: 'int32', data: [count] },
    { type: 'float32', data: [rate] },
    { type: 'float32', data: [floor] },
  ]);
}

export const webgpuKernels: tf.KernelConfig[] = [
  {
    kernelName: GeoDistance,
    backendName: 'webgpu',
    kernelFunc: ({ inputs, attrs }) => {
      const { rate, floor } = attrs as DistanceAttrs;
      const code = distanceCode(attrs as DistanceAttrs);
      return run(code, inputs.samples as tf.Tensor3D, inputs.points as tf.Tensor2D, rate, floor);
    },
  },
  {
    kernelName: GeoTiles,
    backendName: 'webgpu',
    kernelFunc: ({ inputs }) =>
      run(TILES_CODE, inputs.samples as tf.Tensor3D, inputs.tiles as tf.Tensor2D),
  },
];
