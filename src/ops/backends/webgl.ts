// Fused WebGL kernels. Each fragment is one output value, and loops over its row's samples.
import * as tf from '@tensorflow/tfjs';
import { composedDistance } from '../composed/distance.js';
import { composedTiles } from '../composed/tiles.js';
import { FAR, GeoDistance, GeoTiles } from '../kernels.js';
import type { DistanceAttrs } from '../kernels.js';

/** The part of tfjs's `MathBackendWebGL` that is used here. */
interface WebGLBackend {
  runWebGLProgram(
    program: object,
    inputs: tf.Tensor[],
    dtype: string,
    uniforms: number[][],
  ): tf.TensorInfo;
}

/**
 * Runs `visit` for each chord from a to b, and sets `inside` if p is in a polygon. At the start of
 * a ring, the ring before it is settled: a shell sets `inPolygon`, and a hole may clear it.
 */
function forEachChord(visit: string): string {
  return `
    bool inside = false, inPolygon = false, inRing = false, isHole = false;
    vec2 b = vec2(0.0);
    for (int i = 0; i < count; i++) {
      int code = int(getSamples(row, i, 2) + 0.5);
      if (code == 0) continue;
      vec2 a = b;
      b = vec2(getSamples(row, i, 0), getSamples(row, i, 1));
      if (code != 3 && code != 6) a = b;
      vec2 e = b - a;
      if (code == 4 || code == 5) {
        if (inRing) inPolygon = !isHole;
        inRing = false;
        isHole = code == 5;
        if (!isHole) { inside = inside || inPolygon; inPolygon = false; }
      } else if (code == 6 && (a.y > p.y) != (b.y > p.y)) {
        if ((e.y * (p.x - a.x) > e.x * (p.y - a.y)) == (e.y > 0.0)) inRing = !inRing;
      }
      ${visit}
    }
    inside = inside || (inRing ? !isHole : inPolygon);`;
}

function distanceCode({ chords, signed, rate }: DistanceAttrs): string {
  const visit = `
    vec2 r = p - ${chords ? 'a' : 'b'};
    ${chords ? 'r -= e * clamp(dot(r, e / max(dot(e, e), 1e-30)), 0.0, 1.0);' : ''}
    least = min(least, dot(r, r));
    if (code >= 4) leastToRing = min(leastToRing, dot(r, r));`;
  const proximity = `
    float x = abs(value) * rate;
    float decay = x < 87.0 ? exp(-x) : 0.0;
    value = value < 0.0 ? 2.0 - decay : decay;
    if (value <= lowest) value = 0.0;`;
  return `
    vec2 p = vec2(getTargets(column, 0), getTargets(column, 1));
    float least = ${(FAR ** 2).toExponential()}, leastToRing = least;
    ${forEachChord(visit)}
    float value = inside ? ${signed ? '-sqrt(leastToRing)' : '0.0'} : sqrt(least);
    ${rate ? proximity : ''}
    setOutput(value);`;
}

const TILES_CODE = `
  vec2 low = vec2(getTargets(column, 0), getTargets(column, 1));
  vec2 high = vec2(getTargets(column, 2), getTargets(column, 3));
  vec2 p = 0.5 * (low + high);
  bool touches = false;
  ${forEachChord(`
    vec2 u = e.x * (vec2(low.y, high.y) - a.y), v = e.y * (vec2(low.x, high.x) - a.x);
    vec4 lows = vec4(min(a, b), min(u.x, u.y), min(v.x, v.y));
    vec4 highs = vec4(high, max(v.x, v.y), max(u.x, u.y));
    if (all(lessThanEqual(lows, highs)) && all(lessThanEqual(low, max(a, b)))) touches = true;`)}
  setOutput(float(touches || inside));`;

/** Sizes go in as uniforms, so that a new `n` or batch size does not compile a new shader. */
function run(
  code: string,
  samples: tf.Tensor3D,
  targets: tf.Tensor2D,
  rate = 0,
  floor = 0,
): tf.TensorInfo {
  const program = {
    variableNames: ['Samples', 'Targets'],
    outputShape: [samples.shape[0], targets.shape[0]],
    enableShapeUniforms: true,
    customUniforms: [
      { name: 'count', type: 'int' },
      { name: 'rate', type: 'float' },
      { name: 'lowest', type: 'float' },
    ],
    userCode: `void main() {
      ivec2 coords = getOutputCoords();
      int row = coords.x, column = coords.y;
      ${code}
    }`,
  };
  const uniforms = [[samples.shape[1]], [rate], [floor]];
  const backend = tf.backend() as unknown as WebGLBackend;
  return backend.runWebGLProgram(program, [samples, targets], 'float32', uniforms);
}

/** WebGL 1 cannot loop a varying number of times. */
function canLoop(): boolean {
  return tf.env().getNumber('WEBGL_VERSION') >= 2;
}

export const webglKernels: tf.KernelConfig[] = [
  {
    kernelName: GeoDistance,
    backendName: 'webgl',
    kernelFunc: (call) => {
      const { samples, points } = call.inputs as { samples: tf.Tensor3D; points: tf.Tensor2D };
      const attrs = call.attrs as DistanceAttrs;
      if (!canLoop()) return composedDistance(samples, points, attrs);
      return run(distanceCode(attrs), samples, points, attrs.rate, attrs.floor);
    },
  },
  {
    kernelName: GeoTiles,
    backendName: 'webgl',
    kernelFunc: (call) => {
      const { samples, tiles } = call.inputs as { samples: tf.Tensor3D; tiles: tf.Tensor2D };
      return canLoop() ? run(TILES_CODE, samples, tiles) : composedTiles(samples, tiles);
    },
  },
];
