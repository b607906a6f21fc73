import { randomLcg } from 'd3-random';
import type { Region } from '../geometry/region.js';
import type { AugmentConfig } from '../options/augment.js';

/** Takes x, y to `xx * x + xy * y + dx`, `yx * x + yy * y + dy`. */
export type Affine = [xx: number, xy: number, dx: number, yx: number, yy: number, dy: number];

/** Uniform numbers from 0 up to 1. Near seeds, such as 1 and 2, give unrelated streams. */
export function seededRandom(seed: number): () => number {
  let state = 0x9e3779b9;
  for (const character of String(seed)) {
    state = Math.imul(state ^ character.charCodeAt(0), 0x85ebca6b);
    state = Math.imul(state ^ (state >>> 15), 0xc2b2ae35);
  }
  return randomLcg((state >>> 0) / 2 ** 32);
}

/** Gives the function that draws each row's change, for samples in a window. */
export function augmenter(config: AugmentConfig, [x0, y0, x1, y1]: Region): () => Affine {
  const { turn, mirror, shift, scale, seed } = config;
  const random = seed === null ? Math.random : seededRandom(seed);
  const upTo = (most: number): number => (2 * random() - 1) * most;
  const [cx, cy] = [(x1 - x0) / 2, (y1 - y0) / 2];
  return () => {
    const quarters = turn === 'quarter' ? Math.floor(4 * random()) : upTo(turn / 90);
    const exact = turn === 'quarter' ? Math.round : (value: number): number => value;
    const zoom = Math.exp(upTo(Math.log1p(scale)));
    const cos = zoom * exact(Math.cos((quarters * Math.PI) / 2));
    const sin = zoom * exact(Math.sin((quarters * Math.PI) / 2));
    const flipX = mirror && random() < 0.5 ? -1 : 1;
    const flipY = mirror && random() < 0.5 ? -1 : 1;
    const [xx, xy, yx, yy] = [cos * flipX, -sin * flipY, sin * flipX, cos * flipY];
    const [dx, dy] = [cx - xx * cx - xy * cy, cy - yx * cx - yy * cy];
    return [xx, xy, dx + upTo(shift), yx, yy, dy + upTo(shift)];
  };
}

/** Copies samples to `target`, changed. */
export function moveSamples(samples: Float32Array, change: Affine, target: Float32Array): void {
  const [xx, xy, dx, yx, yy, dy] = change;
  for (let i = 0; i < samples.length; i += 3) {
    const x = samples[i];
    const y = samples[i + 1];
    target[i] = xx * x + xy * y + dx;
    target[i + 1] = yx * x + yy * y + dy;
    target[i + 2] = samples[i + 2];
  }
}
