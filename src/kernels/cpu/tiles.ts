import { orient2d } from 'robust-predicates';
import { HOLE, POINTS, SHELL } from '../../geometry/flat.js';
import type { FlatGeometry } from '../../geometry/flat.js';
import type { GridLines } from '../../grid/lines.js';
import type { Row } from './row.js';

/**
 * Marks the closed tiles that a geometry touches, exactly, by walking its edges through the grid.
 *
 * Places along an axis are counted in half steps: 2i is on line i, and 2i + 1 is strictly between
 * it and the next, so -1 is before the grid. Place p touches the tiles from (p - 1) >> 1 to p >> 1.
 * A tile that no edge touches is inside a ring if its lower left corner is, and the crossings of
 * the horizontal lines, which the walk finds anyway, tell that.
 */
export class TileKernel {
  private readonly xs: Float64Array;
  private readonly ys: Float64Array;
  private readonly nx: number;
  private readonly ny: number;
  /** Tiles for each unit of length. */
  private readonly perX: number;
  private readonly perY: number;
  private readonly row: Row;
  /** By tile: whether the current ring crosses the line just left of its lower left corner. */
  private readonly toggles: Uint8Array;
  /** By tile: the last polygon that had a hole there. */
  private readonly stamps: Float64Array;
  private polygon = 1;
  /** The columns and rows within which the current ring has toggled. */
  private left = 0;
  private right = 0;
  private low = 0;
  private high = 0;

  constructor({ xs, ys }: GridLines) {
    this.xs = xs;
    this.ys = ys;
    this.nx = xs.length - 1;
    this.ny = ys.length - 1;
    this.perX = this.nx / (xs[this.nx] - xs[0]);
    this.perY = this.ny / (ys[this.ny] - ys[0]);
    const size = this.nx * this.ny;
    this.row = { values: new Float32Array(size), columns: this.nx, box: new Int32Array(4) };
    this.toggles = new Uint8Array(size);
    this.stamps = new Float64Array(size);
  }

  run(flat: FlatGeometry): Row {
    const { nx, ny, row } = this;
    const { values, box } = row;
    for (let j = box[1]; j < box[3]; j++) {
      for (let i = j * nx + box[0], end = j * nx + box[2]; i < end; i++) values[i] = 0;
    }
    box[0] = nx;
    box[1] = ny;
    box[2] = box[3] = 0;
    // Last to first, so that a polygon's holes are stamped before its shell is filled.
    for (let path = flat.pathCount - 1; path >= 0; path--) {
      const kind = flat.kinds[path];
      this.left = nx;
      this.low = ny;
      this.right = this.high = 0;
      this.walk(flat.xy, 2 * flat.start(path), 2 * flat.ends[path], kind);
      for (let j = this.low; j < this.high; j++) this.sweep(j, kind === HOLE);
      if (kind === SHELL) this.polygon++;
    }
    return row;
  }

  private walk(xy: Float64Array, start: number, end: number, kind: number): void {
    const { xs, ys, perX, perY } = this;
    let column = 0;
    let row = 0;
    // The open cell of the last vertex. Most vertices stay in it, and change nothing.
    let left = Infinity;
    let right = Infinity;
    let bottom = Infinity;
    let top = Infinity;
    for (let at = start; at < end; at += 2) {
      const x = xy[at];
      const y = xy[at + 1];
      if (x > left && x < right && y > bottom && y < top) continue;
      const nextColumn = locate(xs, x, perX);
      const nextRow = locate(ys, y, perY);
      // An edge within one open row of tiles crosses no horizontal line.
      if (at === start || kind === POINTS) this.mark(nextColumn, nextColumn, nextRow);
      else if (row === nextRow && row & 1) this.mark(column, nextColumn, row);
      else this.walkEdge(xy, at - 2, column, row, nextColumn, nextRow, kind >= SHELL);
      column = nextColumn;
      row = nextRow;
      left = column < 0 ? -Infinity : xs[column >> 1];
      right = column > 2 * this.nx ? Infinity : xs[(column + 1) >> 1];
      bottom = row < 0 ? -Infinity : ys[row >> 1];
      top = row > 2 * this.ny ? Infinity : ys[(row + 1) >> 1];
    }
  }

  /** Walks the edge that starts at `at`, from its lower end to its upper. */
  private walkEdge(
    xy: Float64Array,
    at: number,
    columnA: number,
    rowA: number,
    columnB: number,
    rowB: number,
    isRing: boolean,
  ): void {
    const rises = rowA <= rowB;
    const lower = rises ? at : at + 2;
    const upper = rises ? at + 2 : at;
    const lastRow = rises ? rowB : rowA;
    const lastColumn = rises ? columnB : columnA;
    const firstRow = rises ? rowA : rowB;
    let column = rises ? columnA : columnB;
    for (let row = firstRow; row < lastRow; row++) {
      // Where the edge passes through a line, the rows on either side mark its tiles.
      if ((row & 1) === 0) {
        if (isRing) this.toggle(column, row >> 1);
        if (row === firstRow) this.mark(column, column, row);
        continue;
      }
      // An edge whose ends are at one place stays there, and needs no arithmetic.
      const isKnown = row + 1 === lastRow || column === lastColumn;
      const next = isKnown ? lastColumn : this.crossing(xy, lower, upper, this.ys[(row + 1) >> 1]);
      this.mark(column, next, row);
      column = next;
    }
    this.mark(column, lastColumn, lastRow);
  }

  /** The place at which a rising edge crosses a height: estimated, and then decided exactly. */
  private crossing(xy: Float64Array, a: number, b: number, y: number): number {
    const { xs, nx } = this;
    const ax = xy[a];
    const ay = xy[a + 1];
    const bx = xy[b];
    const by = xy[b + 1];
    let line = Math.min(nx, locate(xs, ax + ((y - ay) / (by - ay)) * (bx - ax), this.perX) >> 1);
    // orient2d is positive for a point to the right of the edge. Find the last line that is not.
    while (line < nx && orient2d(ax, ay, bx, by, xs[line + 1], y) <= 0) line++;
    for (; line >= 0; line--) {
      const side = orient2d(ax, ay, bx, by, xs[line], y);
      if (side <= 0) return side === 0 ? 2 * line : 2 * line + 1;
    }
    return -1;
  }

  /** Marks the tiles touched at one vertical place, between two horizontal places. */
  private mark(columnA: number, columnB: number, row: number): void {
    const { values, box } = this.row;
    const left = Math.max(0, (Math.min(columnA, columnB) - 1) >> 1);
    const right = Math.min(this.nx, (Math.max(columnA, columnB) >> 1) + 1);
    const bottom = Math.max(0, (row - 1) >> 1);
    const top = Math.min(this.ny, (row >> 1) + 1);
    if (left >= right || bottom >= top) return;
    for (let j = bottom; j < top; j++) {
      for (let i = left; i < right; i++) values[j * this.nx + i] = 1;
    }
    if (left < box[0]) box[0] = left;
    if (bottom < box[1]) box[1] = bottom;
    if (right > box[2]) box[2] = right;
    if (top > box[3]) box[3] = top;
  }

  private toggle(column: number, line: number): void {
    const corner = (column >> 1) + 1;
    if (line >= this.ny) return;
    if (corner < this.nx) this.toggles[line * this.nx + corner] ^= 1;
    this.left = Math.min(this.left, corner);
    this.right = Math.max(this.right, Math.min(corner + 1, this.nx));
    this.low = Math.min(this.low, line);
    this.high = Math.max(this.high, line + 1);
  }

  private sweep(line: number, isHole: boolean): void {
    const { nx, toggles, stamps, polygon } = this;
    const { values } = this.row;
    for (let i = this.left, tile = line * nx + i, inside = 0; i < this.right; i++, tile++) {
      inside ^= toggles[tile];
      toggles[tile] = 0;
      if (inside === 0) continue;
      if (isHole) stamps[tile] = polygon;
      else if (values[tile] === 0 && stamps[tile] !== polygon)
        this.mark(2 * i + 1, 2 * i + 1, 2 * line + 1);
    }
  }
}

/** The place of a value among evenly spaced lines, in half steps. */
function locate(lines: Float64Array, value: number, perUnit: number): number {
  const last = lines.length - 1;
  if (value < lines[0]) return -1;
  if (value >= lines[last]) return value === lines[last] ? 2 * last : 2 * last + 1;
  let i = Math.min(last, ((value - lines[0]) * perUnit) | 0);
  while (lines[i] > value) i--;
  while (lines[i + 1] <= value) i++;
  return lines[i] === value ? 2 * i : 2 * i + 1;
}
