// Sorts reference points into the quads and blocks that `assembly/records.ts` describes.
import { quickselect } from 'd3-array';
import { EARTH_RADIUS } from '../../geometry/sphere.js';
import { scalesInReach } from '../decay.js';
import type { Decay } from '../decay.js';

/** Added to chords, to cover float32's rounding. */
const MARGIN = 1e-6;
/** Longer than any chord. */
const EVERYWHERE = 3;
const [BLOCK, GROUP] = [16, 64];
/** The numbers in a quad, and in a group. */
const RECORD = 20;

export interface SphereLayout {
  groupCount: number;
  quads: Float32Array;
  groups: Float32Array;
  rates: Float32Array;
}

/** `points` are unit vectors: x, y, z, … Without a decay, every point reaches everywhere. */
export function layOut(points: Float32Array, decay: Decay | null): SphereLayout {
  const count = points.length / 3;
  const scales = decay?.scales ?? 0;
  const rateOf = (point: number, scale: number): number =>
    decay ? EARTH_RADIUS * decay.rates[(point * scales + scale) % decay.rates.length] : 0;
  const seen = scalesInReach(decay?.floor ?? 0);
  const reaches = new Float32Array(count).map((_, point) => {
    let angle = decay ? 0 : Infinity;
    for (let scale = 0; scale < scales; scale++)
      angle = Math.max(angle, seen / rateOf(point, scale));
    return angle < Math.PI ? 2 * Math.sin(angle / 2) + MARGIN : EVERYWHERE;
  });
  const order = new Int32Array(count).map((_, i) => i);
  sortNearby(order, (point, axis) => (axis < 3 ? points[3 * point + axis] : 2 * reaches[point]));

  const groupCount = Math.ceil(count / GROUP);
  const quads = new Float32Array((RECORD * GROUP * groupCount) / 4);
  const places = new Int32Array(quads.buffer);
  const rates = new Float32Array(GROUP * groupCount * scales);
  // The last block is filled with copies of the last point. A block of NaN is near nothing.
  const groups = new Float32Array(RECORD * groupCount).fill(NaN);
  for (let block = 0; block * BLOCK < count; block++) {
    const members = order.subarray(block * BLOCK, (block + 1) * BLOCK);
    for (let i = 0; i < BLOCK; i++) {
      const point = members[Math.min(i, members.length - 1)];
      const [quad, lane] = [4 * block + (i >> 2), i & 3];
      const at = RECORD * quad + lane;
      for (let axis = 0; axis < 3; axis++) quads[at + 4 * axis] = points[3 * point + axis];
      quads[at + 12] = reaches[point] ** 2;
      places[at + 16] = 4 * point * Math.max(1, scales);
      for (let scale = 0; scale < scales; scale++) {
        rates[4 * (quad * scales + scale) + lane] = -Math.LOG2E * rateOf(point, scale);
      }
    }
    const reach = members.reduce((most, point) => Math.max(most, reaches[point]), 0);
    [...ballAround(members, points), reach].forEach((value, field) => {
      groups[RECORD * (block >> 2) + 4 * field + (block & 3)] = value;
    });
  }
  return { groupCount, quads, groups, rates };
}

/** Halves along the widest of four axes, so that a block's points lie together and reach alike. */
function sortNearby(order: Int32Array, valueOf: (point: number, axis: number) => number): void {
  if (order.length <= 4) return;
  let [widest, most] = [0, 0];
  for (let axis = 0; axis < 4; axis++) {
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < order.length; i++) {
      const value = valueOf(order[i], axis);
      if (value < low) low = value;
      if (value > high) high = value;
    }
    if (high - low > most) [widest, most] = [axis, high - low];
  }
  const unit = order.length > BLOCK ? BLOCK : 4;
  const middle = unit * Math.ceil(order.length / unit / 2);
  const compare = (a: unknown, b: unknown): number =>
    valueOf(a as number, widest) - valueOf(b as number, widest);
  quickselect(order, middle, 0, order.length - 1, compare);
  sortNearby(order.subarray(0, middle), valueOf);
  sortNearby(order.subarray(middle), valueOf);
}

/** x, y, z and a radius. */
function ballAround(members: Int32Array, points: Float32Array): number[] {
  const [x, y, z] = [0, 1, 2].map(
    (axis) => members.reduce((sum, point) => sum + points[3 * point + axis], 0) / members.length,
  );
  const radius = members.reduce(
    (most, i) =>
      Math.max(most, Math.hypot(points[3 * i] - x, points[3 * i + 1] - y, points[3 * i + 2] - z)),
    0,
  );
  return [x, y, z, radius + MARGIN];
}
