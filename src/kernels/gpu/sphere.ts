// Distance on the sphere, as `composed/sphere.ts` states it. A ball round each run of arcs lets a
// shader pass over most of a large shape and all of its padding.
import { EARTH_RADIUS } from '../../geometry/sphere.js';
import { SampleCode } from '../../samples/format.js';
import { FAR } from '../signatures.js';
import { ARCTANGENT, COSINE, LEFT_BIAS, NOWHERE, SINE, TINY } from '../sphere/maths.js';
import type { Shader } from './device.js';

const { PADDING, LINE_NEXT, SHELL_START, HOLE_START, RING_NEXT } = SampleCode;

/** The samples in a run. */
export const SPHERE_RUN = 64;
const RUNS = `((uniforms.n + ${SPHERE_RUN - 1}) / ${SPHERE_RUN})`;

const float = (value: number): string => `(${value.toExponential()})`;
const series = (terms: readonly number[]): string =>
  terms.map(float).reduce((sum, term) => `(${sum} * square + ${term})`);

const SWEEP = `
  fn angleOf(y: f32, x: f32) -> f32 {
    let ratio: f32 = min(abs(x), abs(y)) / max(max(abs(x), abs(y)), ${float(TINY)});
    let square: f32 = ratio * ratio;
    var angle: f32 = ratio * ${series(ARCTANGENT)};
    if (abs(y) > abs(x)) { angle = ${Math.PI / 2} - angle; }
    if (x < 0.0) { angle = ${Math.PI} - angle; }
    return select(angle, -angle, y < 0.0);
  }

  fn sweep(a: vec3f, b: vec3f, p: vec3f) -> f32 {
    return angleOf(dot(p, cross(a - p, b - p)), dot(a - p, b - p));
  }`;

/** Declares where `run` starts and stops in `vectors`. */
const RANGE = `
  let first: i32 = row * uniforms.n + run * ${SPHERE_RUN};
  let stop: i32 = min(first + ${SPHERE_RUN}, (row + 1) * uniforms.n);`;

/** Runs `visit` for each arc from a to b in the range. A lone sample has a = b. */
const forEachArc = (visit: string): string => `
  for (var i: i32 = first; i < stop; i++) {
    let code: i32 = i32(vectors(i).w + 0.5);
    if (code == ${PADDING}) { continue; }
    let b: vec3f = vectors(i).xyz;
    var a: vec3f = b;
    if (code == ${LINE_NEXT} || code == ${RING_NEXT}) { a = vectors(max(i - 1, 0)).xyz; }
    ${visit}
  }`;

/** Each sample as a unit vector and its code. */
export const VECTORS_SHADER: Shader = {
  inputs: { samples: 1 },
  output: 4,
  code: `
    fn sinCos(inDegrees: f32) -> vec2f {
      let quarters: f32 = floor(inDegrees / 90.0 + 0.5);
      let x: f32 = (inDegrees - 90.0 * quarters) * ${Math.PI / 180};
      let square: f32 = x * x;
      var both: vec2f = vec2f(x * ${series(SINE)}, ${series(COSINE)});
      if ((i32(quarters) & 1) == 1) { both = vec2f(both.y, -both.x); }
      return select(both, -both, (i32(quarters) & 2) == 2);
    }

    fn compute(index: i32) -> vec4f {
      let lon: vec2f = sinCos(samples(3 * index));
      let lat: vec2f = sinCos(samples(3 * index + 1));
      return vec4f(lat.y * lon.y, lat.y * lon.x, lat.x, samples(3 * index + 2));
    }`,
};

/**
 * Two elements for each run. The first is its ball, whose centre is a sample and whose radius is -1
 * for padding. In the second, x counts the rings' samples, y is 1 if the run is a stretch of one ring,
 * and z is then what it sweeps beyond the arc between its ends, for any point outside the ball.
 */
export const BALLS_SHADER: Shader = {
  inputs: { vectors: 4 },
  output: 4,
  code: `
    ${SWEEP}
    fn compute(index: i32) -> vec4f {
      let row: i32 = (index >> 1) / ${RUNS};
      let run: i32 = (index >> 1) - row * ${RUNS};
      ${RANGE}
      var centre: vec3f = vec3f(0.0);
      var hasCentre: bool = false;
      ${forEachArc('if (!hasCentre || 2 * i <= first + stop) { centre = b; hasCentre = true; }')}
      var radius: f32 = -1.0;
      var rings: vec4f = vec4f(0.0, 1.0, 0.0, 0.0);
      ${forEachArc(`
        radius = max(radius, max(length(a - centre), length(b - centre)));
        if (code >= ${SHELL_START}) { rings.x += 1.0; }
        if (code != ${RING_NEXT}) { rings.y = 0.0; }
        rings.z += sweep(a, b, -centre);`)}
      if (i32(rings.x + 0.5) < stop - first) { rings.y = 0.0; }
      rings.z -= sweep(vectors(max(first - 1, 0)).xyz, vectors(stop - 1).xyz, -centre);
      // Arcs may leave a ball that is nearly a hemisphere.
      return select(vec4f(centre, select(radius, 3.0, radius > 1.3)), rings, (index & 1) == 1);
    }`,
};

export const SPHERE_DISTANCE_SHADER: Shader = {
  inputs: { vectors: 4, balls: 4, points: 1 },
  output: 1,
  code: `
    ${SWEEP}
    var<private> swept: f32 = 0.0;
    var<private> isHole: bool = false;
    var<private> inPolygon: bool = false;

    fn closeRing() {
      let turns: f32 = floor(swept * ${0.5 / Math.PI} + ${0.5 + LEFT_BIAS});
      if ((i32(turns) & 1) == 1) { inPolygon = !isHole; }
      swept = 0.0;
    }

    fn isInside(row: i32, p: vec3f) -> bool {
      for (var run: i32 = 0; run < ${RUNS}; run++) {
        let ball: vec4f = balls(2 * (row * ${RUNS} + run));
        let rings: vec4f = balls(2 * (row * ${RUNS} + run) + 1);
        if (rings.x < 0.5) { continue; }
        ${RANGE}
        if (rings.y > 0.5 && length(p - ball.xyz) > ball.w + 1e-5) {
          swept += rings.z + sweep(vectors(max(first - 1, 0)).xyz, vectors(stop - 1).xyz, p);
          continue;
        }
        ${forEachArc(`
          if (code == ${RING_NEXT}) { swept += sweep(a, b, p); }
          if (code == ${SHELL_START} || code == ${HOLE_START}) {
            closeRing();
            isHole = code == ${HOLE_START};
            if (inPolygon && !isHole) { return true; }
          }`)}
      }
      closeRing();
      return inPolygon;
    }

    fn halfTangentSquare(a: vec3f, b: vec3f, p: vec3f) -> f32 {
      let d: vec3f = p - b;
      let normal: vec3f = cross(b, a - b);
      let sine: f32 = length(normal);
      let n: vec3f = normal / max(sine, ${float(TINY)});
      let u: f32 = dot(d, cross(n, b));
      let w: f32 = 1.0 - 0.5 * dot(d, d);
      if (u > 0.0 && u * dot(a, b) < w * sine) {
        let tangent: f32 = dot(d, n) / (1.0 + sqrt(u * u + w * w));
        return tangent * tangent;
      }
      return dot(d, d) / max(dot(p + b, p + b), ${float(TINY)});
    }

    fn compute(index: i32) -> f32 {
      let row: i32 = index / uniforms.targets;
      let k: i32 = 3 * (index - row * uniforms.targets);
      let p: vec3f = vec3f(points(k), points(k + 1), points(k + 2));
      if (isInside(row, p)) { return 0.0; }
      var bound: f32 = 3.0;
      for (var run: i32 = 0; run < ${RUNS}; run++) {
        let ball: vec4f = balls(2 * (row * ${RUNS} + run));
        if (ball.w >= 0.0) { bound = min(bound, length(p - ball.xyz)); }
      }
      var least: f32 = ${float(NOWHERE)};
      for (var run: i32 = 0; run < ${RUNS}; run++) {
        let ball: vec4f = balls(2 * (row * ${RUNS} + run));
        if (ball.w < 0.0 || length(p - ball.xyz) - ball.w > bound + 1e-5) { continue; }
        ${RANGE}
        ${forEachArc('least = min(least, halfTangentSquare(a, b, p));')}
      }
      if (least > ${float(NOWHERE / 2)}) { return ${float(FAR)}; }
      return ${float(2 * EARTH_RADIUS)} * angleOf(sqrt(least), 1.0);
    }`,
};
