import type { Shader } from './device.js';
import { INTERIOR } from './interior.js';
import { WALKED, forEachChord, walk } from './runs.js';

/** A chord misses a tile only if they lie apart along x, along y, or across the chord. */
const TOUCH = forEachChord(`
  let u: vec2f = e.x * (tile.yw - a.y);
  let v: vec2f = e.y * (tile.xz - a.x);
  let isAcross: bool = min(u.x, u.y) <= max(v.x, v.y) && min(v.x, v.y) <= max(u.x, u.y);
  if (isAcross && meet(tile, vec4f(min(a, b), max(a, b)))) { touches = true; }`);

export const TILES_SHADER: Shader = {
  inputs: { ...WALKED, tiles: 1 },
  output: 1,
  code: `
    ${INTERIOR}
    fn meet(a: vec4f, b: vec4f) -> bool {
      return a.x <= b.z && b.x <= a.z && a.y <= b.w && b.y <= a.w;
    }

    fn compute(index: i32) -> f32 {
      let row: i32 = index / uniforms.targets;
      let k: i32 = 4 * (index - row * uniforms.targets);
      let tile: vec4f = vec4f(tiles(k), tiles(k + 1), tiles(k + 2), tiles(k + 3));
      var touches: bool = false;
      ${walk('!touches && meet(tile, bounds)', TOUCH)}
      return f32(touches || isInside(row, 0.5 * (tile.xy + tile.zw)));
    }`,
};
