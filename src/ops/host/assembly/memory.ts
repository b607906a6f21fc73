// AssemblyScript. The kernel allocates nothing: `../machine.ts` lays out the memory, and
// `../plan.ts` describes the arrays that depend on the reference points.

/** The reference points are `rows` runs of `columns`. Arrays by point are in that order. */
export let columns: i32 = 0;
export let rows: i32 = 0;
/** The largest coordinate of any reference point. It sets the size of rounding errors. */
export let extent: f32 = 0;

export let xs: usize = 0;
export let ys: usize = 0;
export let quads: usize = 0;
export let nodes: usize = 0;
export let lineCount: i32 = 0;
export let lineYs: usize = 0;
export let lineStarts: usize = 0;
export let lineXs: usize = 0;
export let linePoints: usize = 0;

/** f32 by point: the squared distance, negative inside a signed polygon, huge if out of reach. */
export let squares: usize = 0;
/** i32 by point: the sample that ends the nearest edge. Kept only when tracking. */
export let nearest: usize = 0;
/** f32 by point: the result. */
export let values: usize = 0;
/** u8 and i32 by place on the scanlines: see `interior.ts`. */
export let toggles: usize = 0;
export let stamps: usize = 0;

/** Four i32: the first and past-the-last column and row of the points that were reached. */
export const box: usize = memory.data(16, 16);
/** Where the caller lists the numbers above, in the order that `configure` reads them. */
export const header: usize = memory.data(80, 16);

function field(index: i32): i32 {
  return load<i32>(header + 4 * index);
}

export function configure(largestCoordinate: f32): void {
  extent = largestCoordinate;
  columns = field(0);
  rows = field(1);
  lineCount = field(2);
  xs = field(3);
  ys = field(4);
  quads = field(5);
  nodes = field(6);
  lineYs = field(7);
  lineStarts = field(8);
  lineXs = field(9);
  linePoints = field(10);
  squares = field(11);
  nearest = field(12);
  values = field(13);
  toggles = field(14);
  stamps = field(15);
  // Bytes of 0x7f make a float32 of 3.4e38. Three more points pad the last quad.
  memory.fill(squares, 0x7f, 4 * (columns * rows + 3));
  emptyBox();
}

export function emptyBox(): void {
  v128.store(box, i32x4(columns, rows, 0, 0));
}

export function growBox(left: i32, bottom: i32, right: i32, top: i32): void {
  store<i32>(box, min(load<i32>(box), left));
  store<i32>(box, min(load<i32>(box, 4), bottom), 4);
  store<i32>(box, max(load<i32>(box, 8), right), 8);
  store<i32>(box, max(load<i32>(box, 12), top), 12);
}

/** Sets every byte of an array by point, within a box. */
export function fillBox(array: usize, within: usize, byte: u8): void {
  const left = load<i32>(within);
  const bottom = load<i32>(within, 4);
  const width = load<i32>(within, 8) - left;
  const top = load<i32>(within, 12);
  if (width == columns) {
    memory.fill(array + 4 * bottom * columns, byte, 4 * (top - bottom) * columns);
    return;
  }
  for (let row = bottom; row < top; row++) {
    memory.fill(array + 4 * (row * columns + left), byte, 4 * width);
  }
}
