// A row's samples as arcs on the unit sphere, under a binary tree of balls.

/**
 * An arc ends at its sample, b. It holds b and the code; the tangent at b that points back along it,
 * and the sine of its length; and its plane's normal, and the cosine. A lone sample has a sine of 0.
 */
export const ARC_BYTES = 48;
export const SAMPLE_BYTES = 12;
/** The most arcs in a leaf. Node 1 is the root, and node n has the halves 2n and 2n + 1. */
export const LEAF = 8;
/** A ball with a larger radius is nearly a hemisphere, beyond which arcs may leave it. */
export const CONVEX: f32 = 1.3;

/** `SampleCode` in `src/samples/format.ts`. */
const LINE_NEXT: f32 = 3;
export const SHELL_START: f32 = 4;
export const HOLE_START: f32 = 5;
export const RING_NEXT: f32 = 6;

export let arcs: usize;
export let arcCount: i32;
export let balls: usize;
export let hasPolygons: bool;

/** Works in float64, from longitudes and latitudes. Returns the address after all that it wrote. */
export function buildArcs(first: usize, end: usize): usize {
  let at = (arcs = (end + 15) & ~15);
  let ax: f64 = 0;
  let ay: f64 = 0;
  let az: f64 = 0;
  hasPolygons = false;
  for (let sample = first; sample < end; sample += SAMPLE_BYTES) {
    const code = load<f32>(sample, 8);
    if (code == 0) continue;
    if (code == SHELL_START) hasPolygons = true;

    const degrees = f64x2.promote_low_f32x4(v128.load64_zero(sample));
    const halfTurns = f64x2.nearest(f64x2.mul(degrees, f64x2.splat(1.0 / 180)));
    const rest = f64x2.sub(degrees, f64x2.mul(halfTurns, f64x2.splat(180)));
    const angle = f64x2.mul(rest, f64x2.splat(Math.PI / 180));
    const square = f64x2.mul(angle, angle);
    const sign = i64x2.shl(i64x2.extend_low_i32x4_s(i32x4.trunc_sat_f64x2_s_zero(halfTurns)), 63);
    const sine = v128.xor(f64x2.mul(angle, series(square, SINE)), sign);
    const cosine = v128.xor(series(square, COSINE), sign);
    const x = f64x2.extract_lane(cosine, 1) * f64x2.extract_lane(cosine, 0);
    const y = f64x2.extract_lane(cosine, 1) * f64x2.extract_lane(sine, 0);
    const z = f64x2.extract_lane(sine, 1);
    v128.store(at, f32x4(<f32>x, <f32>y, <f32>z, code));

    const nx = y * az - z * ay;
    const ny = z * ax - x * az;
    const nz = x * ay - y * ax;
    const sin = code == LINE_NEXT || code == RING_NEXT ? sqrt(nx * nx + ny * ny + nz * nz) : 0;
    const k = sin > 1e-12 ? 1 / sin : 0;
    const tx = <f32>(k * (ny * z - nz * y));
    const ty = <f32>(k * (nz * x - nx * z));
    const tz = <f32>(k * (nx * y - ny * x));
    const cos = <f32>(ax * x + ay * y + az * z);
    v128.store(at, f32x4(tx, ty, tz, <f32>sin), 16);
    v128.store(at, f32x4(<f32>(k * nx), <f32>(k * ny), <f32>(k * nz), cos), 32);
    ax = x;
    ay = y;
    az = z;
    at += ARC_BYTES;
  }
  arcCount = <i32>((at - arcs) / ARC_BYTES);
  balls = at;
  if (arcCount > 0) buildTree(1, 0, arcCount);
  // The tree has fewer than 4 / LEAF nodes for each arc.
  return balls + 8 * arcCount + 32;
}

export function arcAt(index: i32): usize {
  return arcs + ARC_BYTES * index;
}

export function ballOf(node: i32): usize {
  return balls + 16 * node;
}

/** Writes a ball that holds some arcs. Its centre is on the sphere, so that it cuts out a cap. */
export function enclose(ball: usize, first: i32, end: i32): void {
  const code = load<f32>(arcAt(first), 12);
  const start = arcAt(code == LINE_NEXT || code == RING_NEXT ? first - 1 : first);
  const stop = arcAt(end);
  let low = v128.load(start);
  let high = low;
  for (let at = start; at < stop; at += ARC_BYTES) {
    low = f32x4.pmin(low, v128.load(at));
    high = f32x4.pmax(high, v128.load(at));
  }
  const middle = f32x4.add(low, high);
  const length = sqrt(squareOf(middle));
  const centre = length > 1e-3 ? f32x4.div(middle, f32x4.splat(length)) : v128.load(start);
  let most: f32 = 0;
  for (let at = start; at < stop; at += ARC_BYTES) {
    const square = squareOf(f32x4.sub(v128.load(at), centre));
    if (square > most) most = square;
  }
  // The margin covers float32's rounding, so that no close call drops an arc.
  const radius = sqrt(most) + 1e-6;
  v128.store(ball, f32x4.replace_lane(centre, 3, radius < CONVEX ? radius : 3));
}

function buildTree(node: i32, first: i32, end: i32): void {
  enclose(ballOf(node), first, end);
  if (end - first <= LEAF) return;
  buildTree(2 * node, first, (first + end) >> 1);
  buildTree(2 * node + 1, (first + end) >> 1, end);
}

function squareOf(vector: v128): f32 {
  const each = f32x4.mul(vector, vector);
  return f32x4.extract_lane(each, 0) + f32x4.extract_lane(each, 1) + f32x4.extract_lane(each, 2);
}

/** Taylor's series in the angle's square, highest power first. Up to a right angle they err by 1e-10. */
const SINE = memory.data<f64>([
  -1.0 / 1307674368000,
  1.0 / 6227020800,
  -1.0 / 39916800,
  1.0 / 362880,
  -1.0 / 5040,
  1.0 / 120,
  -1.0 / 6,
  1,
]);
const COSINE = memory.data<f64>([
  -1.0 / 87178291200,
  1.0 / 479001600,
  -1.0 / 3628800,
  1.0 / 40320,
  -1.0 / 720,
  1.0 / 24,
  -1.0 / 2,
  1,
]);

function series(square: v128, terms: usize): v128 {
  let sum = v128.load64_splat(terms);
  for (let at = terms + 8; at < terms + 64; at += 8) {
    sum = f64x2.add(f64x2.mul(sum, square), v128.load64_splat(at));
  }
  return sum;
}
