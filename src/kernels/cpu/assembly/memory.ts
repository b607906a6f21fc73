// AssemblyScript. The kernel allocates nothing: `../machine.ts` lays out the memory, and
// `../plan.ts` describes the arrays that depend on the reference points.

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

/** Four i32: the first and past-the-last column and row of the points that were reached. */
export const box: usize = memory.data(16, 16);
/** The same for the points outside which `result` is zero. */
export const resultBox: usize = memory.data(16, 16);
/** Where the caller lists the numbers above as f64, in the order that `configure` reads them. */
export const header: usize = memory.data(256, 16);

let cursor: usize = 0;

function next(): f64 {
  cursor += 8;
  return load<f64>(cursor - 8);
}

/** To be called when the header is written, and all scratch arrays are zero. */
export function configure(): void {
  cursor = header;
  columns = <i32>next();
  rows = <i32>next();
  extent = <f32>next();
  stepX = <f32>next();
  stepY = <f32>next();
  lineCount = <i32>next();
  chords = next() != 0;
  signed = next() != 0;
  reach = <f32>next();
  floor = <f32>next();
  layers = <i32>next();
  scales = <i32>next();
  perPoint = next() != 0;
  xs = <usize>next();
  ys = <usize>next();
  quads = <usize>next();
  nodes = <usize>next();
  // The list of scanlines starts after a -Infinity.
  lineYs = <usize>next() + 4;
  lineStarts = <usize>next();
  lineXs = <usize>next();
  linePoints = <usize>next();
  order = <usize>next();
  rates = <usize>next();
  squares = <usize>next();
  nearest = <usize>next();
  values = <usize>next();
  result = <usize>next();
  toggles = <usize>next();
  holes = <usize>next();
  insides = <usize>next();
  samples = <usize>next();
  v128.store(box, wholeBox());
  v128.store(resultBox, noBox());
}

export function wholeBox(): v128 {
  return i32x4(0, 0, columns, rows);
}

export function noBox(): v128 {
  return i32x4(columns, rows, 0, 0);
}

export function growBox(target: usize, other: v128): void {
  const old = v128.load(target);
  v128.store(target, i32x4.shuffle(i32x4.min_s(old, other), i32x4.max_s(old, other), 0, 1, 6, 7));
}

/** Fills an array with `each` numbers to a point, within a box, and up to 3 more after each run. */
export function fillBox(array: usize, each: i32, within: usize, value: f32): void {
  const left = load<i32>(within);
  const width = load<i32>(within, 8) - left;
  const top = load<i32>(within, 12);
  const filler = f32x4.splat(value);
  let row = load<i32>(within, 4);
  for (const height = width == columns ? top - row : 1; row < top; row += height) {
    let at = array + 4 * each * (row * columns + left);
    const end = at + 4 * each * width * height;
    for (; at + 48 < end; at += 64) {
      v128.store(at, filler);
      v128.store(at, filler, 16);
      v128.store(at, filler, 32);
      v128.store(at, filler, 48);
    }
    for (; at < end; at += 16) v128.store(at, filler);
  }
}
