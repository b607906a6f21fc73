// Turns samples into edges. The codes are those of `src/samples/format.ts`.
import { chords, samples, stepY } from './header';

export const SAMPLE_BYTES: usize = 12;
export const LINE_NEXT: f32 = 3;
export const SHELL_START: f32 = 4;
export const HOLE_START: f32 = 5;
export const RING_NEXT: f32 = 6;

// An edge is its start at byte 0, its unit direction at byte 8, and these. A lone sample is an edge
// of no length.
export const LENGTH = 16;
/** The i32 index of the sample that ends it. */
export const SAMPLE = 20;
/** How far one row of an even grid is from the last, along the edge and across it. */
export const ALONG_STEP = 28;
export const ACROSS_STEP = 24;
export const EDGE_BYTES: usize = 32;
/** A shorter edge has no reliable direction, and is taken for a point. */
const SHORTEST: usize = memory.data<f32>([1e-15]);

/** The length of the longest edge that `buildEdges` made, and the highest code that it took. */
export let longest: f32 = 0;
export let highestCode: f32 = 0;

/**
 * Writes the edges whose last sample has a code from `low` to `high`, and returns the address after
 * them. Without `chords`, every sample stands alone.
 */
export function buildEdges(first: usize, end: usize, low: f32, high: f32, edge: usize): usize {
  const joins = chords;
  const step = f32x4.splat(stepY);
  // Floats that are not negative are in the order of their bits, and integers compare more quickly.
  const lowBits = reinterpret<u32>(low);
  const span = reinterpret<u32>(high) - lowBits;
  let most = f32x4.splat(0);
  let highest: u32 = 0;
  let index = <i32>((first - samples) / SAMPLE_BYTES);
  for (let at = first; at < end; at += SAMPLE_BYTES, index++) {
    const code = load<u32>(at, 8);
    if (code - lowBits > span) continue;
    highest = max(highest, code);
    let from = at;
    if (joins) {
      if (isJoined(code)) from -= SAMPLE_BYTES;
      // The edge that starts here covers this sample.
      else if (at + SAMPLE_BYTES < end && isJoined(load<u32>(at, 20))) continue;
    }
    const lengths = inline.always(storeEdge(edge, v128.load64_splat(from), v128.load64_splat(at)));
    most = f32x4.pmax(most, lengths);
    store<i32>(edge, index, SAMPLE);
    const steps = f32x4.mul(step, v128.load64_splat(edge, 8));
    v128.store64_lane(edge, steps, 0, ACROSS_STEP);
    edge += EDGE_BYTES;
  }
  longest = f32x4.extract_lane(most, 0);
  highestCode = reinterpret<f32>(highest);
  return edge;
}

function isJoined(code: u32): bool {
  return code == reinterpret<u32>(RING_NEXT) || code == reinterpret<u32>(LINE_NEXT);
}

/** Each end is x, y, x, y. Returns the length, four times. */
export function storeEdge(edge: usize, start: v128, end: v128): v128 {
  const vector = f32x4.sub(end, start);
  const squares = f32x4.mul(vector, vector);
  const lengths = f32x4.sqrt(f32x4.add(squares, f32x4.shuffle(squares, squares, 1, 0, 3, 2)));
  if (f32x4.extract_lane(lengths, 0) > load<f32>(SHORTEST)) {
    v128.store(edge, f32x4.shuffle(start, f32x4.div(vector, lengths), 0, 1, 4, 5));
    v128.store32_lane(edge, lengths, 0, LENGTH);
  } else {
    v128.store64_lane(edge, start, 0);
    store<f32>(edge, 1, 8);
    store<f32>(edge, 0, 12);
    store<f32>(edge, 0, LENGTH);
  }
  return lengths;
}

/** How far along an edge's line lie four offsets from its start. */
export function along(edge: usize, dx: v128, dy: v128): v128 {
  return f32x4.add(
    f32x4.mul(dx, v128.load32_splat(edge, 8)),
    f32x4.mul(dy, v128.load32_splat(edge, 12)),
  );
}

/** How far to the left of that line they lie. */
export function across(edge: usize, dx: v128, dy: v128): v128 {
  return f32x4.sub(
    f32x4.mul(dy, v128.load32_splat(edge, 8)),
    f32x4.mul(dx, v128.load32_splat(edge, 12)),
  );
}

/** Brings places along a line within an edge. The integer maximum is the same, and runs on more units. */
export function clamp(places: v128, length: v128): v128 {
  return i32x4.max_s(i32x4.min_s(places, length), i32x4.splat(0));
}

export function norm(x: v128, y: v128): v128 {
  return f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y));
}

/** The squared distances to an edge, from places along it and across it. */
export function squaresAt(places: v128, sides: v128, length: v128): v128 {
  return inline.always(norm(f32x4.sub(places, inline.always(clamp(places, length))), sides));
}

/** The squared distances from four points to an edge. */
export function squaresTo(edge: usize, x: v128, y: v128): v128 {
  const dx = f32x4.sub(x, v128.load32_splat(edge));
  const dy = f32x4.sub(y, v128.load32_splat(edge, 4));
  const places = inline.always(along(edge, dx, dy));
  const sides = inline.always(across(edge, dx, dy));
  return inline.always(squaresAt(places, sides, v128.load32_splat(edge, LENGTH)));
}
