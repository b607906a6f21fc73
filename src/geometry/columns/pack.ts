// A column as `PackedShapes`.
import { GeometryError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { FlatGeometry, HOLE, LINE, POINTS, SHELL, isCoordinate } from '../flat.js';
import { readGeoJson } from '../geojson.js';
import type { PackedShapes } from '../packed.js';
import { isNull, startOf } from './chunk.js';
import type { ChunkRun, GeometryColumn } from './column.js';

/** So that every index into `xy` fits 32 bits. */
const MAX_VERTICES = 2 ** 28;

/** Null if a row is invalid, or there are too many vertices. */
export function packColumn(column: GeometryColumn): PackedShapes | null {
  const { runs, length } = column;
  const isNative = runs.every((run) => 'chunk' in run);
  return (isNative && packAsLaidOut(runs, length)) || packByRow(column);
}

/** Null unless the vertices keep the rules as they stand, with none to add or to leave out. */
function packAsLaidOut(runs: ChunkRun[], rows: number): PackedShapes | null {
  let [paths, vertices] = [0, 0];
  for (const run of runs) {
    const { type, validity } = run.chunk;
    if (validity.some((each, level) => each && level > 0)) return null;
    paths += countIn(run, pathLevelOf(run));
    vertices += countIn(run, type.depth);
  }
  if (vertices > MAX_VERTICES) return null;
  const ends = new Int32Array(rows + paths + Math.ceil(paths / 4));
  const packed: PackedShapes = {
    rowEnds: ends.subarray(0, rows),
    pathEnds: ends.subarray(rows, rows + paths),
    kinds: new Uint8Array(ends.buffer, 4 * (rows + paths), paths),
    xy: sharedVertices(runs, vertices) ?? copyVertices(runs, vertices),
  };
  let [row, path, vertex] = [0, 0, 0];
  for (const run of runs) {
    if (!listRows(run, packed, row, path) || !listPaths(run, packed, path, vertex)) return null;
    row += run.length;
    path += countIn(run, pathLevelOf(run));
    vertex += countIn(run, run.chunk.type.depth);
  }
  const mayBeTooLong = vertices > LIMITS.verticesPerGeometry;
  return areCoordinates(packed.xy) && !(mayBeTooLong && hasLongRow(packed)) ? packed : null;
}

/** Each point is a path of its own. */
function pathLevelOf({ chunk: { type } }: ChunkRun): number {
  return type.kind === POINTS ? type.depth : type.depth - 1;
}

function countIn({ chunk, first, length }: ChunkRun, level: number): number {
  return startOf(chunk, first + length, level) - startOf(chunk, first, level);
}

/** The caller's own, if they are pairs and each run's follow those of the last in one buffer. */
function sharedVertices(runs: ChunkRun[], vertices: number): Float64Array | null {
  if (runs.length === 0) return null;
  const { buffer } = runs[0].chunk.x;
  const byteOf = ({ chunk }: ChunkRun, row: number): number =>
    chunk.x.byteOffset + 16 * startOf(chunk, row);
  const start = byteOf(runs[0], runs[0].first);
  let end = start;
  for (const run of runs) {
    const { x, stride } = run.chunk;
    if (stride !== 2 || x.buffer !== buffer || byteOf(run, run.first) !== end) return null;
    end = byteOf(run, run.first + run.length);
  }
  return new Float64Array(buffer, start, 2 * vertices);
}

function copyVertices(runs: ChunkRun[], vertices: number): Float64Array {
  const xy = new Float64Array(2 * vertices);
  let at = 0;
  for (const { chunk, first, length } of runs) {
    const { x, y, stride } = chunk;
    const from = stride * startOf(chunk, first);
    const to = stride * startOf(chunk, first + length);
    if (stride === 2) {
      xy.set(x.subarray(from, to), at);
      at += to - from;
      continue;
    }
    for (let i = from; i < to; i += stride, at += 2) {
      xy[at] = x[i];
      xy[at + 1] = y[i];
    }
  }
  return xy;
}

/** False if a null row has paths. */
function listRows(run: ChunkRun, { rowEnds }: PackedShapes, row: number, path: number): boolean {
  const { chunk, first, length } = run;
  const level = pathLevelOf(run);
  const shift = path - startOf(chunk, first, level);
  if (level === 0) for (let i = 0; i < length; i++) rowEnds[row + i] = path + i + 1;
  else
    for (let i = 0; i < length; i++)
      rowEnds[row + i] = startOf(chunk, first + i + 1, level) + shift;
  const [validity] = chunk.validity;
  for (let i = 0; validity && i < length; i++) {
    const start = i > 0 ? rowEnds[row + i - 1] : path;
    if (rowEnds[row + i] > start && isNull(validity, first + i)) return false;
  }
  return true;
}

/** False if a path has fewer than two vertices and is no point, or a ring is open. */
function listPaths(run: ChunkRun, packed: PackedShapes, path: number, vertex: number): boolean {
  const { chunk, first, length } = run;
  const { pathEnds, kinds, xy } = packed;
  const level = pathLevelOf(run);
  const count = countIn(run, level);
  if (chunk.type.kind === POINTS) {
    kinds.fill(POINTS, path, path + count);
    for (let i = 0; i < count; i++) pathEnds[path + i] = vertex + i + 1;
    return true;
  }
  const offsets = chunk.offsets[level];
  const firstPath = startOf(chunk, first, level);
  const shift = vertex - offsets[firstPath];
  const isRing = chunk.type.kind === SHELL;
  for (let i = 0, start = vertex; i < count; i++) {
    const end = offsets[firstPath + i + 1] + shift;
    if (end - start < 2) return false;
    if (isRing && (xy[2 * start] !== xy[2 * end - 2] || xy[2 * start + 1] !== xy[2 * end - 1]))
      return false;
    pathEnds[path + i] = start = end;
  }
  kinds.fill(isRing ? HOLE : LINE, path, path + count);
  if (!isRing) return true;
  const rings = chunk.offsets[level - 1];
  const end = startOf(chunk, first + length, level - 1);
  for (let i = startOf(chunk, first, level - 1); i < end; i++) {
    if (rings[i] < rings[i + 1]) kinds[path + rings[i] - firstPath] = SHELL;
  }
  return true;
}

function areCoordinates(xy: Float64Array): boolean {
  // Sizes whose sum is within the limit are each within it, and adding them needs no branch.
  const whole = xy.length - (xy.length % 4);
  let [a, b, c, d] = [0, 0, 0, 0];
  for (let i = 0; i < whole; i += 4) {
    a += Math.abs(xy[i]);
    b += Math.abs(xy[i + 1]);
    c += Math.abs(xy[i + 2]);
    d += Math.abs(xy[i + 3]);
  }
  return xy.subarray(isCoordinate(a + b + c + d) ? whole : 0).every(isCoordinate);
}

function hasLongRow({ rowEnds, pathEnds }: PackedShapes): boolean {
  const endOf = (row: number): number => pathEnds[rowEnds[row] - 1] ?? 0;
  return rowEnds.some((_, row) => endOf(row) - endOf(row - 1) > LIMITS.verticesPerGeometry);
}

function packByRow(column: GeometryColumn): PackedShapes | null {
  const [flat, all] = [new FlatGeometry(), new FlatGeometry(MAX_VERTICES)];
  const rowEnds = new Int32Array(column.length);
  try {
    for (let row = 0; row < column.length; row++) {
      flat.clear();
      readGeoJson({ geometry: column.at(row) }, flat);
      rowEnds[row] = all.append(flat).pathCount;
    }
  } catch (error) {
    if (error instanceof GeometryError) return null;
    throw error;
  }
  const xy = all.xy.subarray(0, 2 * all.vertexCount);
  return { rowEnds, pathEnds: new Int32Array(all.ends), kinds: new Uint8Array(all.kinds), xy };
}
