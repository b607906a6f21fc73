import { SampleCode } from '../../samples/format.js';
import { FAR, TINY_SQUARE } from '../signatures.js';
import type { Measure } from '../signatures.js';
import { INTERIOR } from './interior.js';
import { LEVELS, boundsOf, forEachChord, forEachRun, walk } from './runs.js';

const FAR_SQUARE = (FAR ** 2).toExponential();

/** Sets `guess` to a run of level 0, by going down into the nearest bounds at each level. */
const GUESS = LEVELS.map(
  (level) => `{
    let parent: i32 = guess;
    var best: f32 = 4.0 * ${FAR_SQUARE};
    ${forEachRun(level, level + 1 < LEVELS.length ? 'parent' : undefined)} {
      let gap: f32 = squareTo(${boundsOf(level, `run${level}`)}, p);
      if (gap < best) { best = gap; guess = run${level}; }
    }
  }`,
)
  .reverse()
  .join('');

/**
 * `findNearest` takes the index of a row and a point, and gives the distance. It leaves the nearest
 * chord's last sample in `nearestAt`, and its t and r, as the composed version names them.
 */
export function nearestCode({ chords, signed }: Measure): string {
  const measure = forEachChord(`
    var t: f32 = 1.0;
    var r: vec2f = p - b;
    if (${chords} && dot(e, e) > 0.0) {
      t = clamp(dot(p - a, e / max(dot(e, e), ${TINY_SQUARE})), 0.0, 1.0);
      r = p - a - t * e;
    }
    if (dot(r, r) < least && (code >= ${SampleCode.SHELL_START} || !ringsOnly)) {
      least = dot(r, r);
      nearestAt = i;
      nearestT = t;
      nearestR = r;
    }`);
  return `
    ${INTERIOR}
    var<private> least: f32 = ${FAR_SQUARE};
    var<private> nearestAt: i32 = -1;
    var<private> nearestT: f32 = 1.0;
    var<private> nearestR: vec2f = vec2f(0.0);

    fn squareTo(bounds: vec4f, p: vec2f) -> f32 {
      let gap: vec2f = max(max(bounds.xy - p, p - bounds.zw), vec2f(0.0));
      return dot(gap, gap);
    }

    fn measureRun(row: i32, run0: i32, p: vec2f, ringsOnly: bool) { ${measure} }

    fn findNearest(index: i32) -> f32 {
      let row: i32 = index / uniforms.targets;
      let column: i32 = index - row * uniforms.targets;
      let p: vec2f = vec2f(points(2 * column), points(2 * column + 1));
      let inside: bool = isInside(row, p);
      if (inside && ${!signed}) { return 0.0; }
      var guess: i32 = 0;
      ${GUESS}
      measureRun(row, guess, p, inside);
      ${walk('squareTo(bounds, p) < least', 'if (run0 != guess) { measureRun(row, run0, p, inside); }')}
      return select(sqrt(least), -sqrt(least), inside);
    }`;
}
