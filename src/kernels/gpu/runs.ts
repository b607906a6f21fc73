// Bounds round runs of a row's chords, which let a shader pass over most of a large shape and all
// of its padding. A run of level 0 is FAN samples, and a run of a higher level is FAN runs.
import { SampleCode } from '../../samples/format.js';
import { FAR } from '../signatures.js';
import type { Shader } from './device.js';

const { PADDING, LINE_NEXT, SHELL_START, HOLE_START, RING_NEXT } = SampleCode;

export const FAN = 16;
export const LEVELS = [0, 1, 2];

/** The inputs of a shader that walks runs. */
export const WALKED: Shader['inputs'] = { samples: 1, runs0: 4, runs1: 4, runs2: 4 };

/** The runs of one row at a level. */
export function countRuns(n: number, level: number): number {
  return Math.ceil(n / FAN ** (level + 1));
}

/** The same, in a shader. */
export function runsAt(level: number): string {
  return `((uniforms.n + ${FAN ** (level + 1) - 1}) >> ${Math.log2(FAN) * (level + 1)})`;
}

/** A run's first element: x0, y0, x1, y1. Bounds of nothing are inside out, and beyond reach. */
export function boundsOf(level: number, run: string): string {
  return `runs${level}(2 * (row * ${runsAt(level)} + ${run}))`;
}

/** Its second: x is 1 if a shell starts in it, and y is 1 if the last ring to start is a hole. */
export function startsOf(level: number, run: string): string {
  return `runs${level}(2 * (row * ${runsAt(level)} + ${run}) + 1)`;
}

/** The head of a loop of `run<level>` over the runs in `parent`, or over the row's. */
export function forEachRun(level: number, parent?: string): string {
  const run = `run${level}`;
  const end = parent ? `min((${parent} + 1) * ${FAN}, ${runsAt(level)})` : runsAt(level);
  return `for (var ${run}: i32 = ${parent ?? 0} * ${FAN}; ${run} < ${end}; ${run}++)`;
}

/** Runs `visit` for each chord from a to b in `run0`. b is sample i. A lone sample has a = b. */
export function forEachChord(visit: string): string {
  return `
    let first: i32 = run0 * ${FAN};
    let before: i32 = 3 * (row * uniforms.n + max(first - 1, 0));
    var b: vec2f = vec2f(samples(before), samples(before + 1));
    for (var i: i32 = first; i < min(first + ${FAN}, uniforms.n); i++) {
      let at: i32 = 3 * (row * uniforms.n + i);
      let code: i32 = i32(samples(at + 2) + 0.5);
      if (code == ${PADDING}) { continue; }
      var a: vec2f = b;
      b = vec2f(samples(at), samples(at + 1));
      if (code != ${LINE_NEXT} && code != ${RING_NEXT}) { a = b; }
      let e: vec2f = b - a;
      ${visit}
    }`;
}

/**
 * Runs `visit` for each `run0` of a row, in order, unless `matters` is false of the `bounds` of it
 * or of a run above it. `skip` is run in place of such a run.
 */
export function walk(matters: string, visit: string, skip?: (level: number) => string): string {
  return LEVELS.reduce(
    (inner, level) => `
      ${forEachRun(level, level + 1 < LEVELS.length ? `run${level + 1}` : undefined)} {
        let bounds: vec4f = ${boundsOf(level, `run${level}`)};
        if (${matters}) { ${inner} } else { ${skip?.(level) ?? ''} }
      }`,
    visit,
  );
}

/** Makes the runs of a level from the samples, or from the level below. */
export function runsShader(level: number): Shader {
  const below = level - 1;
  const fromSamples = `
    let run0: i32 = run;
    ${forEachChord(`
      bounds = vec4f(min(bounds.xy, min(a, b)), max(bounds.zw, max(a, b)));
      if (code == ${SHELL_START}) { starts = vec4f(1.0, 0.0, 0.0, 0.0); }
      if (code == ${HOLE_START}) { starts.y = 1.0; }`)}`;
  const fromRuns = (): string => `
    ${forEachRun(below, 'run')} {
      let part: vec4f = ${boundsOf(below, `run${below}`)};
      bounds = vec4f(min(bounds.xy, part.xy), max(bounds.zw, part.zw));
      let later: vec4f = ${startsOf(below, `run${below}`)};
      starts = select(max(starts, later), later, later.x > 0.0);
    }`;
  return {
    inputs: level === 0 ? { samples: 1 } : { [`runs${below}`]: 4 },
    output: 4,
    code: `
      fn compute(index: i32) -> vec4f {
        let row: i32 = (index >> 1) / ${runsAt(level)};
        let run: i32 = (index >> 1) - row * ${runsAt(level)};
        var bounds: vec4f = vec4f(1.0, 1.0, -1.0, -1.0) * ${FAR.toExponential()};
        var starts: vec4f = vec4f(0.0);
        ${level === 0 ? fromSamples : fromRuns()}
        return select(bounds, starts, (index & 1) == 1);
      }`,
  };
}
