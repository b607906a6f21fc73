// Where the arrays are. `../layout.ts` fills the first three, and chooses every address.

/** Four reference points: a vector each of x, y, z, the square of the reach, and the byte in `result`. */
export const QUAD_BYTES = 80;
/** Four blocks of four quads: a vector each of their balls' x, y, z and radius, and their reach. */
export const GROUP_BYTES = 80;

export let groupCount: i32;
/** The values of one point. With none, the result is distances in radians times `radius`. */
export let scales: i32;
export let floor: f32;
export let radius: f32;
export let quads: usize;
export let groups: usize;
/** For each quad, a vector for each scale: the power of 2 for one radian. */
export let rates: usize;
/** For each quad, a mask of the points that a polygon holds. */
export let held: usize;
/** The numbers of the quads within reach, and a vector for each: squared chords, and then angles. */
export let found: usize;
export let measures: usize;
export let result: usize;
export let resultBytes: usize;
export let samples: usize;

// prettier-ignore
export function configure(
  groupCount_: i32, scales_: i32, floor_: f32, radius_: f32, resultBytes_: usize, quads_: usize,
  groups_: usize, rates_: usize, held_: usize, found_: usize, measures_: usize, result_: usize,
  samples_: usize,
): void {
  groupCount = groupCount_; scales = scales_; floor = floor_; radius = radius_;
  resultBytes = resultBytes_; quads = quads_; groups = groups_; rates = rates_; held = held_;
  found = found_; measures = measures_; result = result_; samples = samples_;
}
