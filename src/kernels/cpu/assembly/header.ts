// AssemblyScript. The kernel allocates nothing: `../machine.ts` lays out the memory and sets each of
// these by name, and `../plan.ts` describes the arrays that depend on the reference points.
/* eslint-disable prefer-const */

/** The reference points are `rows` runs of `columns`. Arrays by point are in that order. */
export let columns: i32 = 0;
export let rows: i32 = 0;
/** The largest coordinate of any reference point. It sets the size of rounding errors. */
export let extent: f32 = 0;
/** The steps of an even grid, or 0 for other points. */
export let stepX: f32 = 0;
export let stepY: f32 = 0;
export let lineCount: i32 = 0;

/** For these see `KernelTask` in `../machine.ts`. */
export let chords = false;
export let signed = false;
export let reach: f32 = 0;
export let floor: f32 = 0;
export let layers: i32 = 0;
export let scales: i32 = 0;
export let perPoint = false;

export let xs: usize = 0;
export let ys: usize = 0;
export let quads: usize = 0;
export let nodes: usize = 0;
/** The first scanline's y, which has -Infinity before it. */
export let lineYs: usize = 0;
export let lineStarts: usize = 0;
export let lineXs: usize = 0;
export let linePoints: usize = 0;
/** 0 if the points are in the order given. */
export let order: usize = 0;
export let rates: usize = 0;

/** f32 by point: the squared distance, negative inside a signed polygon, huge if out of reach. */
export let squares: usize = 0;
/** i32 by point: the sample that ends the nearest edge. It is scratch unless tracking. */
export let nearest: usize = 0;
/** f32 by point: one channel's results. */
export let values: usize = 0;
/** f32 by value: the encoding. It is `values` itself unless channels or points must be rearranged. */
export let result: usize = 0;
/** Bits by place on the scanlines: see `interior.ts`. */
export let toggles: usize = 0;
export let holes: usize = 0;
export let insides: usize = 0;
/** The row's samples. The memory after them is scratch. */
export let samples: usize = 0;
