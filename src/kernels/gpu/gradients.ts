// The backward pass. WebGL cannot scatter, so each point and each sample gathers what pulls on it.
import { FAR, TINY_SQUARE } from '../signatures.js';
import type { Measure } from '../signatures.js';
import type { Shader } from './device.js';
import { nearestCode } from './nearest.js';
import { FAN, WALKED, boundsOf, runsAt } from './runs.js';

/**
 * For each row and point: the gradient by the point (x, y), the nearest chord's t (z), and its last
 * sample (w), which is -1 if the distance has no slope.
 */
export function pullsShader(attrs: Measure): Shader {
  return {
    inputs: { ...WALKED, points: 1, dy: 1 },
    output: 4,
    code: `
      ${nearestCode(attrs)}
      fn compute(index: i32) -> vec4f {
        let value: f32 = findNearest(index);
        if (least <= ${TINY_SQUARE} || least >= ${(FAR ** 2 / 2).toExponential()}) {
          return vec4f(0.0, 0.0, 0.0, -1.0);
        }
        return vec4f(dy(index) * (nearestR / value), nearestT, f32(nearestAt));
      }`,
  };
}

export const BY_POINTS_SHADER: Shader = {
  inputs: { pulls: 4 },
  output: 1,
  code: `
    fn compute(index: i32) -> f32 {
      var sum: vec2f = vec2f(0.0);
      for (var row: i32 = 0; row < uniforms.rows; row++) {
        sum += pulls(row * uniforms.targets + (index >> 1)).xy;
      }
      return select(sum.x, sum.y, (index & 1) == 1);
    }`,
};

/** For each run of level 0, the range of points, from x up to y, that holds all that pull on it. */
export const PULLERS_SHADER: Shader = {
  inputs: { runs0: 4, pulls: 4 },
  output: 4,
  code: `
    fn compute(index: i32) -> vec4f {
      let row: i32 = index / ${runsAt(0)};
      let run: i32 = index - row * ${runsAt(0)};
      let bounds: vec4f = ${boundsOf(0, 'run')};
      var span: vec2f = vec2f(f32(uniforms.targets), 0.0);
      for (var k: i32 = 0; k < uniforms.targets && bounds.x <= bounds.z; k++) {
        // The next run's first chord starts in this one.
        let place: i32 = i32(pulls(row * uniforms.targets + k).w) - run * ${FAN};
        if (place >= 0 && place <= ${FAN}) { span = vec2f(min(span.x, f32(k)), f32(k + 1)); }
      }
      return vec4f(span, 0.0, 0.0);
    }`,
};

export const BY_SAMPLES_SHADER: Shader = {
  inputs: { pulls: 4, pullers: 4 },
  output: 1,
  code: `
    fn compute(index: i32) -> f32 {
      let axis: i32 = index % 3;
      if (axis == 2) { return 0.0; }
      let row: i32 = index / (3 * uniforms.n);
      let i: i32 = index / 3 - row * uniforms.n;
      let span: vec4f = pullers(row * ${runsAt(0)} + i / ${FAN});
      var sum: vec2f = vec2f(0.0);
      for (var k: i32 = i32(span.x); k < i32(span.y); k++) {
        let pull: vec4f = pulls(row * uniforms.targets + k);
        if (i32(pull.w) == i) { sum -= pull.xy * pull.z; }
        if (i32(pull.w) == i + 1) { sum -= pull.xy * (1.0 - pull.z); }
      }
      return select(sum.x, sum.y, axis == 1);
    }`,
};
