// Rows that must stay on one side of every split: repeats of one row, the user's groups, and blocks.
import type { ShapeList } from '../../geometry/shape-list.js';
import { METRES_PER_DEGREE } from '../../geometry/region.js';
import { hashShape } from '../../context/equal.js';

/** Without a block size, the rows are cut into this many strips, and each strip into as many blocks. */
const STRIPS = 7;

/** Joins rows into groups. Each row starts alone. */
export class Groups {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = Int32Array.from({ length: count }, (_, row) => row);
  }

  /** The group's lowest row. */
  of(row: number): number {
    const { parents } = this;
    while (parents[row] !== row) row = parents[row] = parents[parents[row]];
    return row;
  }

  join(a: number, b: number): void {
    const [one, other] = [this.of(a), this.of(b)];
    this.parents[Math.max(one, other)] = Math.min(one, other);
  }

  /** Joins the rows that have the same key, other than null. */
  joinBy(rows: Iterable<number>, keyOf: (row: number) => unknown): void {
    const firsts = new Map<unknown, number>();
    for (const row of rows) {
      const key = keyOf(row);
      if (firsts.has(key)) this.join(firsts.get(key) as number, row);
      else if (key !== null) firsts.set(key, row);
    }
  }

  /** The groups of some rows, in the order of their first rows. */
  list(rows: Iterable<number>): number[][] {
    return groupBy(rows, (row) => this.of(row));
  }
}

export function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** Gives for each row the first one that has the same geometry and the same key. */
export function findRepeats(shapes: ShapeList, keyOf: (row: number) => string): Int32Array {
  const firsts = Int32Array.from({ length: shapes.count }, (_, row) => row);
  const hashes = firsts.map((row) => hashShape(shapes.get(row)));
  const order = firsts.slice().sort((a, b) => hashes[a] - hashes[b] || a - b);
  for (let start = 0, end = 1; start < order.length; end++) {
    if (hashes[order[end]] === hashes[order[start]]) continue;
    const alike = end - start > 1 ? order.subarray(start, end) : [];
    for (const rows of groupBy(alike, (row) => `${shapes.get(row).bounds()} ${keyOf(row)}`)) {
      for (const row of rows) firsts[row] = rows[0];
    }
    start = end;
  }
  return firsts;
}

/** Joins the groups that lie in one block. A group lies where the centre of its first row's box does. */
export function groupByBlock(
  groups: Groups,
  shapes: ShapeList,
  rows: Int32Array,
  { blockSize, lonLat }: { blockSize: number | null; lonLat: boolean },
): void {
  const firsts = groups.list(rows).map(([row]) => row);
  const [xs, ys] = [new Float64Array(shapes.count), new Float64Array(shapes.count)];
  for (const row of firsts) {
    const [x0, y0, x1, y1] = shapes.get(row).bounds();
    [xs[row], ys[row]] = [(x0 + x1) / 2, (y0 + y1) / 2];
  }
  if (blockSize !== null) {
    const height = lonLat ? blockSize / METRES_PER_DEGREE : blockSize;
    return groups.joinBy(firsts, (row) => {
      const strip = Math.floor(ys[row] / height);
      const squeeze = lonLat ? Math.cos(((strip + 0.5) * height * Math.PI) / 180) : 1;
      return `${strip} ${Math.floor((xs[row] * squeeze) / height)}`;
    });
  }
  const cut = (part: number[], along: Float64Array): number[][] => {
    const sorted = Float64Array.from(part, (row) => along[row]).sort();
    const edges = Array.from(
      { length: STRIPS },
      (_, i) => sorted[Math.floor((i * part.length) / STRIPS)],
    );
    return groupBy(part, (row) => edges.filter((edge) => edge <= along[row]).length);
  };
  for (const block of cut(firsts, xs).flatMap((strip) => cut(strip, ys))) {
    for (const row of block) groups.join(block[0], row);
  }
}
