// Turns samples into edges. The codes are those of `src/samples/format.ts`.

export const SAMPLE_BYTES: usize = 12;
export const LINE_NEXT: f32 = 3;
export const SHELL_START: f32 = 4;
export const HOLE_START: f32 = 5;
export const RING_NEXT: f32 = 6;

/**
 * An edge is its start a, its vector e and u = e / |e|², as f32, and at byte 24 the i32 index of
 * the sample that ends it. A lone sample is an edge with e = u = 0. For the last field see `runs.ts`.
 */
export const EDGE_BYTES: usize = 32;

/** The squared length of the longest edge that `buildEdges` made. */
export let longestSquare: f32 = 0;

/**
 * Writes the edges whose last sample has a code from `low` to `high`, and returns the address after
 * them. Without `chords`, every sample stands alone.
 */
export function buildEdges(
  samples: usize,
  count: i32,
  chords: bool,
  low: f32,
  high: f32,
  edge: usize,
): usize {
  let longest: f32 = 0;
  for (let i = 0, at = samples; i < count; i++, at += SAMPLE_BYTES) {
    const code = load<f32>(at, 8);
    if (code < low || code > high) continue;
    let x = load<f32>(at);
    let y = load<f32>(at, 4);
    let ex: f32 = 0;
    let ey: f32 = 0;
    if (chords) {
      if (code == RING_NEXT || code == LINE_NEXT) {
        ex = x - (x = load<f32>(at - SAMPLE_BYTES));
        ey = y - (y = load<f32>(at - SAMPLE_BYTES, 4));
        const square = ex * ex + ey * ey;
        if (square > longest) longest = square;
      } else if (i + 1 < count) {
        // The edge that starts here covers this sample.
        const next = load<f32>(at + SAMPLE_BYTES, 8);
        if (next == RING_NEXT || next == LINE_NEXT) continue;
      }
    }
    inline.always(storeEdge(edge, x, y, ex, ey));
    store<i32>(edge, i, 24);
    edge += EDGE_BYTES;
  }
  longestSquare = longest;
  return edge;
}

export function storeEdge(edge: usize, x: f32, y: f32, ex: f32, ey: f32): void {
  const square = ex * ex + ey * ey;
  const inverse: f32 = square > 1e-30 ? 1 / square : 0;
  store<f32>(edge, x);
  store<f32>(edge, y, 4);
  store<f32>(edge, ex, 8);
  store<f32>(edge, ey, 12);
  store<f32>(edge, ex * inverse, 16);
  store<f32>(edge, ey * inverse, 20);
}

/** How far along an edge, from 0 to 1, the nearest points to four offsets from its start lie. */
export function along(edge: usize, dx: v128, dy: v128): v128 {
  const t = f32x4.add(
    f32x4.mul(dx, v128.load32_splat(edge, 16)),
    f32x4.mul(dy, v128.load32_splat(edge, 20)),
  );
  return f32x4.pmin(f32x4.pmax(t, f32x4.splat(0)), f32x4.splat(1));
}

export function norm(x: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y));
}

/** The squared distances from four points to an edge. */
export function squaresTo(edge: usize, x: v128, y: v128): v128 {
  const dx = f32x4.sub(x, v128.load32_splat(edge));
  const dy = f32x4.sub(y, v128.load32_splat(edge, 4));
  const t = inline.always(along(edge, dx, dy));
  return inline.always(
    norm(
      f32x4.sub(dx, f32x4.mul(t, v128.load32_splat(edge, 8))),
      f32x4.sub(dy, f32x4.mul(t, v128.load32_splat(edge, 12))),
    ),
  );
}
