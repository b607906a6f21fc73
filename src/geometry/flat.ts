import { GeometryError } from '../errors.js';
import { LIMITS } from '../limits.js';

/** What a run of vertices is. A hole belongs to the last shell before it. */
export const POINTS = 0;
export const LINE = 1;
export const SHELL = 2;
export const HOLE = 3;
export type PathKind = typeof POINTS | typeof LINE | typeof SHELL | typeof HOLE;

const MAX_COORDINATE = LIMITS.coordinate;

/** False for NaN too. */
export function isCoordinate(value: number): boolean {
  return Math.abs(value) <= MAX_COORDINATE;
}

export function coordinateError(x: number, y: number, place: string): GeometryError {
  const expected = Number.isFinite(x) && Number.isFinite(y) ? 'at most 1e15 in size' : 'finite';
  const reason = `coordinates must be ${expected}, got (${x}, ${y})`;
  return new GeometryError('INVALID_COORDINATE', reason, place);
}

export function checkDepth(depth: number, place: string): void {
  if (depth > LIMITS.nesting) {
    const reason = `collections are nested more than ${LIMITS.nesting} deep`;
    throw new GeometryError('TOO_DEEP', reason, place);
  }
}

/** Making a buffer is slow, so there is none until the size that is first needed is known. */
const NO_ROOM = new Float64Array(0);

export const HOLE_WITHOUT_SHELL = 'a polygon with an empty shell cannot have holes';

/**
 * One geometry of any type as a list of paths over a flat vertex buffer, reused from row to row.
 * Path `i` holds the vertices from `start(i)` up to `ends[i]`. No path is empty, a line has at
 * least two vertices, and a ring ends with a repeat of its first.
 */
export class FlatGeometry {
  /** x0, y0, x1, y1, … */
  xy = NO_ROOM;
  vertexCount = 0;
  readonly kinds: PathKind[] = [];
  readonly ends: number[] = [];
  pathCount = 0;

  /** `maxVertices` is raised for geometry that is rebuilt from samples. */
  constructor(private readonly maxVertices: number = LIMITS.verticesPerGeometry) {}

  clear(): void {
    this.vertexCount = 0;
    this.pathCount = 0;
  }

  /** Takes the contents of another. */
  copy(other: FlatGeometry): this {
    this.clear();
    return this.append(other);
  }

  /** Adds the paths of another, or those from `firstPath` up to `endPath`. */
  append(other: FlatGeometry, firstPath: number = 0, endPath: number = other.pathCount): this {
    const from = other.start(firstPath);
    const count = (endPath === other.pathCount ? other.vertexCount : other.start(endPath)) - from;
    const xy = this.reserve(count);
    const first = this.vertexCount;
    for (let i = 0; i < 2 * count; i++) xy[2 * first + i] = other.xy[2 * from + i];
    for (let path = firstPath; path < endPath; path++) {
      this.kinds[this.pathCount] = other.kinds[path];
      this.ends[this.pathCount++] = first + other.ends[path] - from;
    }
    this.vertexCount += count;
    return this;
  }

  /** Drops the paths from `pathCount` on, and any vertices that are not yet in a path. */
  truncate(pathCount: number): void {
    this.vertexCount = this.start(pathCount);
    this.pathCount = pathCount;
  }

  start(path: number): number {
    return path === 0 ? 0 : this.ends[path - 1];
  }

  /** Makes room for `count` more vertices, and returns the buffer to write them to. */
  reserve(count: number): Float64Array {
    const needed = this.vertexCount + count;
    if (2 * needed > this.xy.length) this.grow(needed);
    return this.xy;
  }

  add(x: number, y: number): void {
    const xy = this.reserve(1);
    xy[2 * this.vertexCount] = x;
    xy[2 * this.vertexCount++ + 1] = y;
  }

  /** Makes a path of the vertices added since the last one. Returns false if there were none. */
  endPath(kind: PathKind): boolean {
    const first = this.start(this.pathCount);
    const last = this.vertexCount - 1;
    if (last < first) return false;
    if (kind >= SHELL) {
      const x = this.xy[2 * first];
      const y = this.xy[2 * first + 1];
      if (last === first || x !== this.xy[2 * last] || y !== this.xy[2 * last + 1]) this.add(x, y);
    }
    this.kinds[this.pathCount] = kind === LINE && last === first ? POINTS : kind;
    this.ends[this.pathCount++] = this.vertexCount;
    return true;
  }

  /** `[x0, y0, x1, y1]` around the vertices from `first` up to `end`. */
  bounds(first: number = 0, end: number = this.vertexCount): [number, number, number, number] {
    const { xy } = this;
    let x0 = Infinity;
    let y0 = Infinity;
    let x1 = -Infinity;
    let y1 = -Infinity;
    for (let i = 2 * first; i < 2 * end; i += 2) {
      if (xy[i] < x0) x0 = xy[i];
      if (xy[i] > x1) x1 = xy[i];
      if (xy[i + 1] < y0) y0 = xy[i + 1];
      if (xy[i + 1] > y1) y1 = xy[i + 1];
    }
    return [x0, y0, x1, y1];
  }

  private grow(needed: number): void {
    if (needed > this.maxVertices) {
      const reason = `the geometry has more than ${this.maxVertices} vertices`;
      throw new GeometryError('TOO_MANY_VERTICES', reason);
    }
    const xy = new Float64Array(
      2 * Math.min(Math.max(needed, this.xy.length, 32), this.maxVertices),
    );
    xy.set(this.xy.subarray(0, 2 * this.vertexCount));
    this.xy = xy;
  }
}
