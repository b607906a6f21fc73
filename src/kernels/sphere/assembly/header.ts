// `../kernel.ts` sets each of these by name. `../layout.ts` fills the first three arrays.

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
