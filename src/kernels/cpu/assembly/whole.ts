// Measures all of an even grid against a few edges, with no search.
//
// A point's nearest place on an edge is an end, unless the point is in the slab that stands square on
// the edge. The squared distance to a vertex is the sum of a column's part and a row's, which is cheap,
// and the slab of a short edge holds few points. Only long edges are measured from every point.
import { EDGE_BYTES, LENGTH, SAMPLE, SAMPLE_BYTES } from './edges';
import { wholeBox } from './boxes';
import { columns, lineYs, rows, samples, squares, stepX, stepY, xs } from './header';
import { SLAB_BYTES, listSlab, measureSlabs } from './slabs';
import { measureBlock } from './strips';

/** For vertices' parts: it fits the fastest cache, and the room that `../machine.ts` leaves. */
const TABLE_BYTES: usize = 16384;
/** `slabs.ts` numbers columns, rows and edges with a byte each. */
const MOST = 255;

/**
 * Lowers `squares` and returns true, unless a search would be quicker. The edges are followed by free
 * memory. Costs are in processor cycles, roughly. They choose the method, and change no value.
 */
export function measureWhole(first: usize, end: usize): bool {
  if (rows < 4 || max(rows, columns) > MOST) return false;
  const quads = <f32>(rows * ((columns + 3) >> 2));
  const count = <f32>((end - first) / EDGE_BYTES);
  const ofLong: f32 = 2.75 * quads;
  const ofShort: f32 = 0.55 * quads + 40 + <f32>rows;
  const perLength: f32 = (3 * <f32>(rows + columns)) / min(stepX, stepY);
  const ofSearch: f32 =
    min<f32>(50, 3 + 2 * count) * min(quads, sqrt<f32>(500 * quads)) + 180 * count;
  let left = ofSearch;
  if (left < count * min(ofLong, ofShort)) return false;
  if (left < count * ofLong) {
    for (let edge = first; edge < end; edge += EDGE_BYTES) {
      const cost = ofShort + perLength * load<f32>(edge, LENGTH);
      left -= cost < ofLong ? cost : ofLong;
    }
    if (left < 0) return false;
  }
  measureEdges(first, end, max<f32>(ofLong - ofShort, 0) / perLength);
  return true;
}

/** An edge is short if its length is at most `limit`. */
function measureEdges(first: usize, end: usize, limit: f32): void {
  const list = end;
  const table = (list + (end - first) / 8 + 15) & ~15;
  const entry: usize = 4 * (((columns + 3) & ~3) + ((rows + 3) & ~3));
  const heights = lineYs;
  const hits = table + TABLE_BYTES;
  let listEnd = list;
  let hitsEnd = hits;
  let base = first;
  let tableEnd = table;
  let previous: u64 = -1;
  for (let edge = first; edge < end; edge += EDGE_BYTES) {
    const start = previous;
    const tip = samples + SAMPLE_BYTES * load<usize>(edge, SAMPLE);
    previous = load<u64>(tip);
    const length = load<f32>(edge, LENGTH);
    if (length > limit) {
      store<usize>(listEnd, edge);
      listEnd += 4;
      continue;
    }
    if (tableEnd + 2 * entry > hits) {
      measureVertices(table, tableEnd, entry);
      tableEnd = table;
    }
    tableEnd = inline.always(addVertex(tip, heights, tableEnd));
    if (length == 0) continue;
    if (load<u64>(edge) != start) tableEnd = addVertex(edge, heights, tableEnd);
    if (edge - base > EDGE_BYTES * MOST || hitsEnd - hits > SLAB_BYTES) {
      measureSlabs(hits, hitsEnd, base, heights);
      hitsEnd = hits;
      base = edge;
    }
    hitsEnd = listSlab(edge, <i32>((edge - base) / EDGE_BYTES), heights, hitsEnd);
  }
  measureSlabs(hits, hitsEnd, base, heights);
  if (tableEnd > table) measureVertices(table, tableEnd, entry);
  if (listEnd > list) measureBlock(wholeBox(), list, listEnd);
}

/** Writes the squares from a vertex to each column, and then to each row. */
function addVertex(vertex: usize, heights: usize, to: usize): usize {
  const x = v128.load32_splat(vertex);
  const y = v128.load32_splat(vertex, 4);
  for (let at = xs, end = at + 4 * columns; at < end; at += 16, to += 16) {
    const dx = f32x4.sub(v128.load(at), x);
    v128.store(to, f32x4.mul(dx, dx));
  }
  for (let at = heights, end = at + 4 * rows; at < end; at += 16, to += 16) {
    const dy = f32x4.sub(v128.load(at), y);
    v128.store(to, f32x4.mul(dy, dy));
  }
  return to;
}

/** Takes patches of two quads by four rows. The last ones overlap those before. */
function measureVertices(table: usize, end: usize, entry: usize): void {
  const stride: usize = 4 * columns;
  const lastQuad = stride - 16;
  const lastRow = rows - 4;
  const heights = table + ((stride + 15) & ~15);
  const bytes = end - table;
  for (let next = 0; next < rows; next += 4) {
    const row = min(next, lastRow);
    const out = squares + <usize>row * stride;
    for (let quad: usize = 0; quad < stride; quad += 32) {
      const a = min(quad, lastQuad);
      const b = min(quad + 16, lastQuad);
      let a0 = v128.load(out + a);
      let b0 = v128.load(out + b);
      let a1 = v128.load(out + a + stride);
      let b1 = v128.load(out + b + stride);
      let a2 = v128.load(out + a + 2 * stride);
      let b2 = v128.load(out + b + 2 * stride);
      let a3 = v128.load(out + a + 3 * stride);
      let b3 = v128.load(out + b + 3 * stride);
      let atA = table + a;
      let atB = table + b;
      let atY = heights + 4 * row;
      const stop = atY + bytes;
      do {
        const xa = v128.load(atA);
        const xb = v128.load(atB);
        let y = v128.load32_splat(atY);
        a0 = i32x4.min_s(a0, f32x4.add(xa, y));
        b0 = i32x4.min_s(b0, f32x4.add(xb, y));
        y = v128.load32_splat(atY, 4);
        a1 = i32x4.min_s(a1, f32x4.add(xa, y));
        b1 = i32x4.min_s(b1, f32x4.add(xb, y));
        y = v128.load32_splat(atY, 8);
        a2 = i32x4.min_s(a2, f32x4.add(xa, y));
        b2 = i32x4.min_s(b2, f32x4.add(xb, y));
        y = v128.load32_splat(atY, 12);
        a3 = i32x4.min_s(a3, f32x4.add(xa, y));
        b3 = i32x4.min_s(b3, f32x4.add(xb, y));
        atA += entry;
        atB += entry;
        atY += entry;
      } while (atY < stop);
      v128.store(out + a, a0);
      v128.store(out + b, b0);
      v128.store(out + a + stride, a1);
      v128.store(out + b + stride, b1);
      v128.store(out + a + 2 * stride, a2);
      v128.store(out + b + 2 * stride, b2);
      v128.store(out + a + 3 * stride, a3);
      v128.store(out + b + 3 * stride, b3);
    }
  }
}
