/** The most items in a leaf. */
export const LEAF = 8;

/**
 * A k-d tree over points or boxes in three dimensions. The root is node 1, the children of node n
 * are 2n and 2n + 1, and the nodes from `firstLeaf` on are leaves.
 */
export class BoxTree {
  readonly firstLeaf: number;
  /** The items' numbers, leaf by leaf. A node holds those from `starts[node]` up to `ends[node]`. */
  readonly order: Int32Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** By node: the least x, y and z, then the greatest. */
  readonly boxes: Float64Array;

  /** An item is 3 numbers if it is a point, and 6 if it is a box. */
  constructor(
    items: Float64Array,
    count: number,
    private readonly stride: 3 | 6,
  ) {
    this.firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(count / LEAF)));
    this.order = new Int32Array(count);
    for (let i = 0; i < count; i++) this.order[i] = i;
    this.starts = new Int32Array(2 * this.firstLeaf);
    this.ends = new Int32Array(2 * this.firstLeaf);
    this.boxes = new Float64Array(12 * this.firstLeaf);
    this.build(items, new Float64Array(count), 1, 0, count);
  }

  /** The squared distance from a point to a node's box. */
  squareTo(node: number, x: number, y: number, z: number): number {
    const { boxes } = this;
    const at = 6 * node;
    const dx = gap(boxes[at] - x, x - boxes[at + 3]);
    const dy = gap(boxes[at + 1] - y, y - boxes[at + 4]);
    const dz = gap(boxes[at + 2] - z, z - boxes[at + 5]);
    return dx * dx + dy * dy + dz * dz;
  }

  private build(
    items: Float64Array,
    keys: Float64Array,
    node: number,
    start: number,
    end: number,
  ): void {
    const { order, boxes, stride } = this;
    this.starts[node] = start;
    this.ends[node] = end;
    let widest = 0;
    for (let axis = 0, most = -1; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i++) {
        const at = stride * order[i] + axis;
        if (items[at] < low) low = items[at];
        if (items[at + stride - 3] > high) high = items[at + stride - 3];
      }
      boxes[6 * node + axis] = low;
      boxes[6 * node + axis + 3] = high;
      if (high - low > most) [most, widest] = [high - low, axis];
    }
    if (node >= this.firstLeaf) return;
    for (let i = start; i < end; i++) {
      const at = stride * order[i] + widest;
      keys[i] = items[at] + items[at + stride - 3];
    }
    const middle = (start + end) >> 1;
    select(keys, order, start, end - 1, middle);
    this.build(items, keys, 2 * node, start, middle);
    this.build(items, keys, 2 * node + 1, middle, end);
  }
}

/** Whichever of two numbers is positive, or 0, found without a branch. At most one may be. */
function gap(below: number, above: number): number {
  return (below + Math.abs(below) + (above + Math.abs(above))) / 2;
}

/** Quickselect. Equal keys go by their items' numbers, so that a heap of copies is split in order. */
function select(
  keys: Float64Array,
  order: Int32Array,
  left: number,
  right: number,
  rank: number,
): void {
  for (let state = 1; left < right;) {
    // A scattered pivot, since sorted input is common.
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    const pivot = left + ((state >>> 4) % (right - left + 1));
    const key = keys[pivot];
    const item = order[pivot];
    let i = left;
    let j = right;
    while (i <= j) {
      while (keys[i] < key || (keys[i] === key && order[i] < item)) i++;
      while (keys[j] > key || (keys[j] === key && order[j] > item)) j--;
      if (i > j) break;
      const movedKey = keys[i];
      const movedItem = order[i];
      keys[i] = keys[j];
      order[i++] = order[j];
      keys[j] = movedKey;
      order[j--] = movedItem;
    }
    if (rank <= j) right = j;
    else if (rank >= i) left = i;
    else return;
  }
}

/** The squared distance between the boxes at `a[i]` and `b[j]`. */
export function squareBetweenBoxes(a: Float64Array, i: number, b: Float64Array, j: number): number {
  const dx = gap(a[i] - b[j + 3], b[j] - a[i + 3]);
  const dy = gap(a[i + 1] - b[j + 4], b[j + 1] - a[i + 4]);
  const dz = gap(a[i + 2] - b[j + 5], b[j + 2] - a[i + 5]);
  return dx * dx + dy * dy + dz * dz;
}

/** The squared distance between their farthest corners. */
export function squareAcrossBoxes(a: Float64Array, i: number, b: Float64Array, j: number): number {
  const dx = Math.max(a[i + 3] - b[j], b[j + 3] - a[i]);
  const dy = Math.max(a[i + 4] - b[j + 1], b[j + 4] - a[i + 1]);
  const dz = Math.max(a[i + 5] - b[j + 2], b[j + 5] - a[i + 2]);
  return dx * dx + dy * dy + dz * dz;
}
