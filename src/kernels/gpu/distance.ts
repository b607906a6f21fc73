import type { DistanceAttrs } from '../signatures.js';
import type { Shader } from './device.js';
import { nearestCode } from './nearest.js';
import { WALKED } from './runs.js';

const PROXIMITY = `
  let x: f32 = abs(value) * uniforms.rate;
  let decay: f32 = select(0.0, exp(-min(x, 87.0)), x < 87.0);
  value = select(decay, 2.0 - decay, value < 0.0);
  value = select(0.0, value, value > uniforms.lowest);`;

export function distanceShader(attrs: DistanceAttrs): Shader {
  return {
    inputs: { ...WALKED, points: 1 },
    output: 1,
    code: `
      ${nearestCode(attrs)}
      fn compute(index: i32) -> f32 {
        var value: f32 = findNearest(index);
        ${attrs.rate ? PROXIMITY : ''}
        return value;
      }`,
  };
}
