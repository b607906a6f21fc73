/** Past this many scales, a value is below the smallest normal float32 and becomes 0. */
const UNDERFLOW = 87;

/** How distances become MPP values. */
export interface Decay {
  /** A reference point has a channel for each scale of each layer: the geometry, then its groups. */
  layers: number;
  scales: number;
  /** 1 / scale for each channel, or for each value of an encoding. */
  rates: ArrayLike<number>;
  floor: number;
}

/** Further than this many scales from a shape, every value is 0. */
export function scalesInReach(floor: number): number {
  return Math.min(UNDERFLOW, 1e-3 - Math.log(floor));
}

/** No reference point further than this from a shape can exceed the floor. */
export function reachOf({ rates, floor }: Decay, signed: boolean): number {
  let slowest = Infinity;
  for (let i = 0; i < rates.length; i++) slowest = Math.min(slowest, rates[i]);
  // Deep inside a signed polygon the floor says nothing of how far to look.
  return scalesInReach(signed ? 0 : floor) / slowest;
}
