import { OptionError } from '../../errors.js';

/** Numbers in a node. Its fields are listed in `assembly/search.ts`. */
const NODE_SIZE = 48;
/** A block of more quads than this is divided. */
const LEAF_QUADS = 16;
/** The fewest rows that `assembly/strips.ts` takes. */
const STRIP_ROWS = 3;

/** Quad columns from the first up to the third, in the runs from the second up to the fourth. */
type Block = [left: number, bottom: number, right: number, top: number];

/**
 * What the kernel needs to know of a set of reference points, worked out once.
 *
 * The points are laid out as `rows` runs of `columns`, so that neighbours in the layout are near in
 * space. A grid is in that order already. Four consecutive points are a quad, one SIMD vector; the
 * last quad of a run overlaps the one before. A tree divides the quads into ever smaller blocks.
 */
export class Plan {
  readonly columns: number;
  readonly rows: number;
  /** The point at each place in the layout, or null if that is the order given. */
  readonly order: Int32Array | null = null;
  readonly xs: Float32Array;
  readonly ys: Float32Array;
  /** The largest coordinate. */
  readonly extent: number;
  /** The steps of an even grid of at least four columns and three rows, or else 0. */
  readonly stepX: number = 0;
  readonly stepY: number = 0;
  /** The byte offset of each quad in `xs`, with every block's quads together. */
  readonly quads: Int32Array;
  readonly nodes: Int32Array;
  /** The scanlines' y, between -Infinity and Infinity, and where each starts in the next two. */
  readonly lineYs: Float32Array;
  readonly lineStarts: Int32Array;
  /** The x and the place in the layout of every point, sorted by y and then by x. */
  readonly lineXs: Float32Array;
  readonly linePoints: Int32Array;

  private quadCount = 0;
  private readonly nodeList: Int32Array[] = [];

  /** `points` is x0, y0, x1, y1, … */
  constructor(points: Float32Array) {
    const size = points.length / 2;
    this.extent = extentOf(points);
    const gridColumns = findColumns(points);
    if (gridColumns === 0) this.order = sortSpatially(points);
    this.columns = gridColumns >= 4 ? gridColumns : size;
    this.rows = size / this.columns;

    // Repeats of the last point fill a quad when there are fewer than four.
    this.xs = new Float32Array(Math.max(size, 4));
    this.ys = new Float32Array(this.xs.length);
    for (let i = 0; i < this.xs.length; i++) {
      const place = Math.min(i, size - 1);
      const point = this.order ? this.order[place] : place;
      this.xs[i] = points[2 * point];
      this.ys[i] = points[2 * point + 1];
    }

    const { columns, rows } = this;
    const stepX = findStep(this.xs, columns, 1, this.extent);
    const stepY = rows < STRIP_ROWS ? 0 : findStep(this.ys, rows, columns, this.extent);
    if (stepX && stepY) [this.stepX, this.stepY] = [stepX, stepY];

    const quadColumns = Math.ceil(this.columns / 4);
    this.quads = new Int32Array(quadColumns * this.rows);
    this.addNode([0, 0, quadColumns, this.rows]);
    this.nodes = new Int32Array(NODE_SIZE * this.nodeList.length);
    this.nodeList.splice(0).forEach((node, i) => this.nodes.set(node, NODE_SIZE * i));

    const { xs, ys } = this;
    this.linePoints = new Int32Array(size).map((_, i) => i);
    if (this.order) this.linePoints.sort((a, b) => ys[a] - ys[b] || xs[a] - xs[b]);
    this.lineXs = new Float32Array(size).map((_, i) => xs[this.linePoints[i]]);
    const starts: number[] = [];
    this.linePoints.forEach((point, i, all) => ys[point] !== ys[all[i - 1]] && starts.push(i));
    this.lineYs = new Float32Array([
      -Infinity,
      ...starts.map((i) => ys[this.linePoints[i]]),
      Infinity,
    ]);
    this.lineStarts = new Int32Array([...starts, size]);
  }

  /** Divides a block in up to four, and returns the new node's index. */
  private addNode(block: Block): number {
    const node = new Int32Array(NODE_SIZE);
    const floats = new Float32Array(node.buffer);
    const index = this.nodeList.push(node) - 1;
    const parts = halve(block).flatMap(halve);
    parts.forEach((part, lane) => {
      const [left, bottom, right, top] = part;
      const first = this.quadCount;
      const isLeaf = (right - left) * (top - bottom) <= LEAF_QUADS;
      const child = isLeaf ? this.addQuads(part) : this.addNode(part);
      const box = [this.firstColumn(left), bottom, Math.min(4 * right, this.columns), top];
      const bounds = this.boundQuads(first);
      bounds.forEach((value, field) => (floats[4 * field + lane] = value));
      floats[44 + lane] = Math.hypot(bounds[2] - bounds[0], bounds[3] - bounds[1]) / 2;
      [first, this.quadCount, child, ...box].forEach(
        (value, i) => (node[16 + 4 * i + lane] = value),
      );
    });
    return index;
  }

  /** Returns 0, for no child. */
  private addQuads([left, bottom, right, top]: Block): number {
    for (let row = bottom; row < top; row++) {
      for (let quad = left; quad < right; quad++) {
        this.quads[this.quadCount++] = 4 * (row * this.columns + this.firstColumn(quad));
      }
    }
    return 0;
  }

  private firstColumn(quad: number): number {
    return Math.max(0, Math.min(4 * quad, this.columns - 4));
  }

  /** The box around the quads from `first` to the latest. */
  private boundQuads(first: number): number[] {
    let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let quad = first; quad < this.quadCount; quad++) {
      for (let i = this.quads[quad] / 4, end = i + 4; i < end; i++) {
        x0 = Math.min(x0, this.xs[i]);
        y0 = Math.min(y0, this.ys[i]);
        x1 = Math.max(x1, this.xs[i]);
        y1 = Math.max(y1, this.ys[i]);
      }
    }
    return [x0, y0, x1, y1];
  }
}

/** The largest coordinate. It throws if that is more than the kernels can take. */
export function extentOf(points: Float32Array): number {
  const extent = points.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (extent < 1e16) return extent;
  const message = `Reference points must be finite, got ${extent}. Has training diverged?`;
  throw new OptionError('INVALID_ARGUMENT', message);
}

/** Cuts across the side with more points. */
function halve([left, bottom, right, top]: Block): Block[] {
  const [width, height] = [right - left, top - bottom];
  const isLow = height < 2 * STRIP_ROWS;
  if (width === 1 && isLow) return [[left, bottom, right, top]];
  const acrossX = width > 1 && 4 * width >= height;
  const cut = acrossX ? left + (width >> 1) : bottom + (height >> 1);
  return acrossX
    ? [
        [left, bottom, cut, top],
        [cut, bottom, right, top],
      ]
    : [
        [left, bottom, right, cut],
        [left, cut, right, top],
      ];
}

/** The step between every `stride`th value, if it is even but for rounding, else 0. */
function findStep(values: Float32Array, count: number, stride: number, extent: number): number {
  const step = (values[(count - 1) * stride] - values[0]) / (count - 1);
  for (let i = 0; i < count; i++) {
    if (!(Math.abs(values[i * stride] - values[0] - i * step) <= 2 ** -23 * extent)) return 0;
  }
  return step;
}

/** The points in a row, if they form a grid from the lower left with x running fastest, else 0. */
export function findColumns(points: Float32Array): number {
  const size = points.length / 2;
  let columns = 1;
  while (columns < size && points[2 * columns + 1] === points[1]) columns++;
  for (let i = 1; i < size; i++) {
    const [x, y, lastX, lastY] = [
      points[2 * i],
      points[2 * i + 1],
      points[2 * i - 2],
      points[2 * i - 1],
    ];
    const inOrder = i % columns === 0 ? y > lastY : y === lastY && x > lastX;
    if (!inOrder || x !== points[2 * (i % columns)]) return 0;
  }
  return size % columns === 0 ? columns : 0;
}

/** Orders points as a k-d tree would, with the cuts where `halve` makes them in a single run. */
function sortSpatially(points: Float32Array): Int32Array {
  const order = new Int32Array(points.length / 2).map((_, i) => i);
  const sort = (part: Int32Array): void => {
    if (part.length <= 4) return;
    const spread = (axis: number): number =>
      part.reduce((most, i) => Math.max(most, points[2 * i + axis]), -Infinity) -
      part.reduce((least, i) => Math.min(least, points[2 * i + axis]), Infinity);
    const axis = spread(0) >= spread(1) ? 0 : 1;
    part.sort((a, b) => points[2 * a + axis] - points[2 * b + axis]);
    const cut = 4 * (Math.ceil(part.length / 4) >> 1);
    sort(part.subarray(0, cut));
    sort(part.subarray(cut));
  };
  sort(order);
  return order;
}
