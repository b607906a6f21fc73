import type { FlatGeometry } from '../../geometry/flat.js';
import type { PackedShapes } from '../../geometry/packed.js';
import type { RowFiller } from '../kernel.js';

/** A chunk has at most this many vertices and rows. Reading objects is quickest in long stretches. */
const CHUNK = 16384;
/** A shape of more vertices than this pays for a call of its own. */
const LONG_ROW = 1024;
/** No more vertices than this are copied more quickly by a loop than by a call. */
const SHORT_ROW = 40;

/** The arrays of a packer that has finished, since making them takes longer than a small batch. */
let spare: PackedShapes | undefined;

/** Gathers consecutive rows into chunks, since a call to the addon costs as much as a small shape. */
export class Packer implements RowFiller {
  private readonly chunk: PackedShapes = spare ?? {
    rowEnds: new Int32Array(CHUNK),
    pathEnds: new Int32Array(CHUNK),
    kinds: new Uint8Array(CHUNK),
    xy: new Float64Array(2 * CHUNK),
  };
  private first = 0;
  private rows = 0;
  private paths = 0;
  private vertices = 0;

  /** `encode` takes some packed rows, and what to add to their numbers to get those in the batch. */
  constructor(
    private readonly encode: (
      packed: PackedShapes,
      first: number,
      end: number,
      shift: number,
    ) => void,
  ) {
    spare = undefined;
  }

  add(flat: FlatGeometry, row: number): void {
    const { vertexCount, pathCount } = flat;
    if (vertexCount > LONG_ROW) return this.encodeAlone(flat, row);
    if (this.vertices + vertexCount > CHUNK || this.rows === CHUNK) this.flush();
    if (this.rows === 0) this.first = row;
    const { rowEnds, pathEnds, kinds, xy } = this.chunk;
    const { paths, vertices } = this;
    for (let path = 0; path < pathCount; path++) {
      pathEnds[paths + path] = vertices + flat.ends[path];
      kinds[paths + path] = flat.kinds[path];
    }
    const from = flat.xy;
    if (vertexCount > SHORT_ROW) xy.set(from.subarray(0, 2 * vertexCount), 2 * vertices);
    else {
      for (let i = 0, to = 2 * vertices; i < 2 * vertexCount; i += 2, to += 2) {
        xy[to] = from[i];
        xy[to + 1] = from[i + 1];
      }
    }
    this.vertices = vertices + vertexCount;
    rowEnds[this.rows++] = this.paths = paths + pathCount;
  }

  addPacked(packed: PackedShapes, first: number, end: number): void {
    this.flush();
    this.encode(packed, first, end, 0);
  }

  finish(): void {
    this.flush();
    spare = this.chunk;
  }

  private flush(): void {
    const { rows } = this;
    this.rows = this.paths = this.vertices = 0;
    if (rows > 0) this.encode(this.chunk, 0, rows, this.first);
  }

  /** A large shape's vertices are not copied. */
  private encodeAlone(flat: FlatGeometry, row: number): void {
    this.flush();
    const { pathCount, xy } = flat;
    const { rowEnds } = this.chunk;
    const pathEnds = pathCount > CHUNK ? new Int32Array(pathCount) : this.chunk.pathEnds;
    const kinds = pathCount > CHUNK ? new Uint8Array(pathCount) : this.chunk.kinds;
    for (let path = 0; path < pathCount; path++) {
      pathEnds[path] = flat.ends[path];
      kinds[path] = flat.kinds[path];
    }
    rowEnds[0] = pathCount;
    this.encode({ rowEnds, pathEnds, kinds, xy }, 0, 1, row);
  }
}
