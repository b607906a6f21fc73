// The shaders that take samples alone.
import { CHANNEL_STEP } from '../../samples/channels.js';
import type { Shader } from './device.js';

export const MOVE_SHADER: Shader = {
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
export const PART_SHADER: Shader = {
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

export const PRESENCE_SHADER: Shader = {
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
